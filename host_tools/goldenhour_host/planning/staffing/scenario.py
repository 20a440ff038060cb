"""A scenario file: a service's calls, districts, bases and times. The default times are Sofia's."""

from collections import Counter
from pathlib import Path
from typing import Annotated, Literal

from msgspec import Meta

from goldenhour.dispatch.settings import Section
from goldenhour.dispatch.terms import Latitude, Longitude, NonNegative
from goldenhour.errors import InputError
from goldenhour.formats.documents import read_toml
from goldenhour.formats.wording import did_you_mean, quoted

MAX_CREWS = 5000

Share = Annotated[float, Meta(ge=0, le=1)]
Level = Annotated[float, Meta(ge=0, lt=1)]
Minutes = Annotated[float, Meta(ge=0, le=10_000)]
Triangle = tuple[Minutes, Minutes, Minutes]
"""Least, most likely, most."""


class Times(Section, frozen=True):
    handling_min: Triangle = (0.8, 2, 2.5)
    travel_factor: Triangle = (0.95, 1, 1.1)
    treated_on_scene_share: Share = 0.768
    treatment_min: Triangle = (15, 25, 30)
    before_transport_min: Triangle = (10, 20, 25)
    hospital_and_back_min: Triangle = (31, 45, 65)

    def __post_init__(self) -> None:
        for name in self.__struct_fields__:
            value = getattr(self, name)
            if isinstance(value, tuple) and list(value) != sorted(value):
                raise ValueError(f"{name} must be in the order least, most likely, most")


class ServiceLevel(Section, frozen=True):
    overall: Level = 0.95
    each_base: Level = 0.94


class District(Section, frozen=True):
    base: str
    share: NonNegative
    travel_min: Minutes
    name: str = ""


class Base(Section, frozen=True):
    name: str
    lat: Latitude | None = None
    lon: Longitude | None = None
    crews: Annotated[int, Meta(ge=1, le=MAX_CREWS)] | None = None


class Scenario(Section, frozen=True):
    calls_per_min: Annotated[float, Meta(ge=1e-6, le=1000)]
    districts: Annotated[tuple[District, ...], Meta(min_length=1)]
    bases: Annotated[tuple[Base, ...], Meta(min_length=1)]
    version: Literal[1] = 1
    name: str = ""
    crew_share: Annotated[float, Meta(ge=1e-6, le=1)] = 1
    hourly: Annotated[tuple[NonNegative, ...], Meta(min_length=24, max_length=24)] | None = None
    times: Times = Times()
    service_level: ServiceLevel = ServiceLevel()


def example_path(name: str) -> Path:
    return Path(__file__).with_name(f"{name}.toml")


def read_scenario(path: Path) -> Scenario:
    scenario = read_toml(path, Scenario)
    names = Counter(base.name for base in scenario.bases)
    for index, district in enumerate(scenario.districts):
        if district.base not in names:
            hint = did_you_mean(district.base, names)
            raise InputError(f"{path}: districts[{index}].base: {quoted(district.base)} is not among the bases{hint}")
    for index, base in enumerate(scenario.bases):
        if fault := _fault(base, scenario, names[base.name]):
            raise InputError(f"{path}: bases[{index}]: {quoted(base.name)} {fault}")
    if scenario.hourly and not any(scenario.hourly):
        raise InputError(f"{path}: hourly: every figure is zero, so there would be no calls")
    return scenario


def _fault(base: Base, scenario: Scenario, namesakes: int) -> str:
    if namesakes > 1:
        return "is the name of more than one base"
    if not any(district.share for district in scenario.districts if district.base == base.name):
        return "has no district with calls"
    if (base.lat is None) != (base.lon is None):
        return "needs both lat and lon, or neither"
    if base.crews is None and any(other.crews for other in scenario.bases):
        return "has no crews, and other bases have"
    return ""
