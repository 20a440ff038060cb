"""A staffing study as JSON, CSV and GeoJSON."""

from pathlib import Path

from goldenhour.errors import InputError
from goldenhour.formats.csv_writer import csv_text
from goldenhour_host.planning.files import geojson_text
from goldenhour_host.planning.staffing.figures import Figures
from goldenhour_host.planning.staffing.study import StaffStudy

RESPONSE_LIMITS_MIN = (8, 10, 16, 22)


def staff_json(study: StaffStudy) -> dict[str, object]:
    shown, roster = study.headline, study.roster
    return {
        **_figures(shown.overall),
        "name": study.service.name,
        "crews": shown.crews,
        "response_within_min": {str(limit): shown.share_within(limit) for limit in RESPONSE_LIMITS_MIN},
        "bases": [_figures(base) for base in shown.bases],
        "fewest_crews": study.fewest.crews,
        "by_hour": roster and {"crews": roster.crews.tolist(), "no_wait": roster.no_wait.tolist()},
        "sensitivity": study.sensitivity,
        "fleet_load": study.fleet_load,
        "runs": study.runs,
        **(study.log.account() | {"notes": study.log.notes} if study.log else {}),
    }


def staff_file(study: StaffStudy, path: Path) -> str:
    rows = [_figures(base) for base in study.headline.bases]
    for index, row in enumerate(rows):
        row["fewest_crews"] = study.fewest.crews[index]
        if study.roster:
            row |= {f"crews_{hour:02}": int(crews) for hour, crews in enumerate(study.roster.crews[index])}
    if path.suffix.lower() == ".csv":
        rounded = [[round(value, 4) if isinstance(value, float) else value for value in row.values()] for row in rows]
        return csv_text(list(rows[0]), rounded)
    placed = [(station.point, row) for station, row in zip(study.service.stations, rows, strict=True) if station.point]
    if not placed:
        raise InputError(f"{path}: GeoJSON needs the bases' positions, from the scenario or from --existing")
    return geojson_text(placed)


def _figures(figures: Figures) -> dict[str, object]:
    response, turnaround = figures.response_min, figures.turnaround_min
    return {
        "name": figures.name,
        "crews": figures.crews,
        "busy": figures.busy.mean,
        "busy_ci95": figures.busy.margin,
        "no_wait": figures.no_wait.mean,
        "no_wait_ci95": figures.no_wait.margin,
        "erlang_c_no_wait": figures.erlang_c_no_wait,
        "response_mean_min": response and response.mean,
        "response_ci95_min": response and response.margin,
        "turnaround_mean_min": turnaround and turnaround.mean,
    }
