"""What every report says of the log behind it."""

import calendar
import time

from goldenhour_host.planning.calls.log import CallLog, calls_by_hour, period
from goldenhour_host.planning.report.charts import hourly_bars, named_bars
from goldenhour_host.planning.report.page import notes_section, section, table_section
from goldenhour_host.planning.report.tables import columns_note, rows_table
from goldenhour_host.planning.siting.delhi import by_district


def calls_by_hour_section(log: CallLog) -> str:
    by_hour = calls_by_hour(log.calls)
    if by_hour is None:
        return _calls_by_weekday_section(log)
    return section("Calls by hour", hourly_bars(by_hour.tolist(), "Calls by hour of day"), f"{period(log.calls)}.")


def _calls_by_weekday_section(log: CallLog) -> str:
    by_day = dict.fromkeys(calendar.day_name, 0.0)
    for call in log.calls:
        if call.called_s is not None:
            by_day[calendar.day_name[time.gmtime(call.called_s).tm_wday]] += call.weight
    if not any(by_day.values()):
        return section("Calls by hour", "", "The log does not say when its calls came.")
    caption = f"{period(log.calls)}. The log has no times of day, so there are no calls by hour."
    return section("Calls by weekday", named_bars(by_day, "Calls by weekday"), caption)


def calls_by_district_section(log: CallLog) -> str:
    districts = {name: sum(call.weight for call in calls) for name, calls in by_district(log.calls).items()}
    return section("Calls by district", named_bars(districts, "Calls by district")) if len(districts) > 1 else ""


def reading_sections(log: CallLog, notes: list[str]) -> list[str]:
    return [table_section(rows_table(log.account(), log.skips)), notes_section([*notes, *columns_note(log.account())])]
