"""A whole staffing study: the crews needed, what they achieve, and what today's achieve."""

from dataclasses import dataclass

from goldenhour.errors import InputError
from goldenhour.formats.wording import quoted
from goldenhour_host.planning.arrays import Floats, Indices
from goldenhour_host.planning.calls.log import CallLog
from goldenhour_host.planning.progress import Progress, quiet
from goldenhour_host.planning.staffing.figures import Performance, measure
from goldenhour_host.planning.staffing.from_log import FleetLoad
from goldenhour_host.planning.staffing.scenario import MAX_CREWS
from goldenhour_host.planning.staffing.search import CrewSearch
from goldenhour_host.planning.staffing.sensitivity import Sensitivity, study_sensitivity
from goldenhour_host.planning.staffing.service import Service
from goldenhour_host.planning.staffing.simulation import Runs, draw_calls


@dataclass(frozen=True, eq=False)
class Roster:
    crews: Indices
    """A row for each base, a column for each hour."""
    no_wait: Floats


@dataclass(eq=False)
class StaffStudy:
    service: Service
    runs: Runs
    fewest: Performance
    given: Performance | None
    """With the crews that the user named."""
    roster: Roster | None = None
    sensitivity: Sensitivity | None = None
    log: CallLog | None = None
    fleet_load: FleetLoad | None = None

    @property
    def headline(self) -> Performance:
        return self.given or self.fewest


def study_staff(
    service: Service, runs: Runs, crews: list[int] | None, *, sensitivity: bool = False, progress: Progress = quiet
) -> StaffStudy:
    _check(service, crews)
    progress(f"drawing {runs.calls:,} calls")
    drawn = draw_calls(service, runs)
    fewest = CrewSearch(service, drawn, by_hour=False).fewest(progress)[:, 0].tolist()
    study = StaffStudy(
        service, runs, measure(service, drawn, fewest), measure(service, drawn, crews) if crews else None
    )
    if service.hourly is not None:
        search = CrewSearch(service, drawn, by_hour=True)
        roster = search.fewest(lambda text: progress(f"by hour, {text}"))
        study.roster = Roster(roster, search.no_wait(roster))
    if sensitivity:
        study.sensitivity = study_sensitivity(service, runs, study.headline.crews, progress)
    return study


def _check(service: Service, crews: list[int] | None) -> None:
    if crews and len(crews) != len(service.stations):
        names = ", ".join(quoted(station.name) for station in service.stations)
        raise InputError(f"--crews needs a number for each of the {len(service.stations)} bases, in order: {names}")
    for station in service.stations:
        if service.load(station) > MAX_CREWS or station.calls_per_min > 1000:
            raise InputError(
                f"{service.name}: base {quoted(station.name)} has {station.calls_per_min:,.0f} calls a minute, which "
                f"keep {service.load(station):,.0f} crews busy. That is more than can be simulated: check the rate"
            )
        if station.calls_per_min < 1e-9:
            raise InputError(f"{service.name}: base {quoted(station.name)} has too few calls to simulate")
