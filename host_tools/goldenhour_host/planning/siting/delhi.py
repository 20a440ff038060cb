"""The Delhi method: in each district, sort the calls by their coordinates, group them, and take each group's mean."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from goldenhour.dispatch.geo import Point
from goldenhour.errors import InputError
from goldenhour_host.planning.arrays import Floats
from goldenhour_host.planning.calls.log import Call
from goldenhour_host.planning.siting.places import Places

NO_DISTRICT = "No district"

_CALLS_A_BASE_A_MONTH = 8896 / 40
_FEWEST_GROUPS, _MOST_GROUPS = 3, 5


class Group(NamedTuple):
    district: str
    mean: Point
    places: Places


def ambulances_for(calls_a_month: float) -> int:
    return 2 if calls_a_month <= 150 else 4 if calls_a_month <= 250 else 5


def by_district(calls: list[Call]) -> dict[str, list[Call]]:
    """Whatever the letter case. A log without districts is one district, which has no name."""
    found: defaultdict[str, list[Call]] = defaultdict(list)
    for call in calls:
        found[call.district.casefold()].append(call)
    unnamed = NO_DISTRICT if len(found) > 1 else ""
    keys = sorted(found, key=lambda key: (len(key) if key.isdecimal() else 99, key))
    return {found[key][0].district or unnamed: found[key] for key in keys}


def delhi_groups(
    calls: list[Call], months: float, notes: list[str], *, bases: int | None = None, groups: int | None = None
) -> list[Group]:
    """`bases` in all, or `groups` in each district, or else three to five in each by its calls."""
    districts = {name: Places.of_calls(theirs) for name, theirs in by_district(calls).items()}
    if bases and bases < len(districts):
        notes.append(f"There are more districts ({len(districts)}) than bases, so the Delhi method takes them as one.")
        districts = {"": Places.of_calls(calls)}
    volumes = np.array([places.weight.sum() for places in districts.values()])
    room = np.array([len(places.points) for places in districts.values()], dtype=float)
    if bases and bases > room.sum():
        raise InputError(f"--bases {bases} is more than the {room.sum():.0f} places that the calls come from")
    usual = groups or np.clip(np.round(volumes / months / _CALLS_A_BASE_A_MONTH), _FEWEST_GROUPS, _MOST_GROUPS)
    counts = _apportioned(bases, volumes, room) if bases else np.minimum(usual, room)
    return [
        Group(name, _mean(part), part)
        for (name, places), count in zip(districts.items(), counts, strict=True)
        for part in _split(places, int(count))
    ]


def _apportioned(bases: int, volumes: Floats, room: Floats) -> Floats:
    """One each, and every further base to the district with most calls a base."""
    counts = np.ones(len(volumes))
    while counts.sum() < bases:
        counts[np.where(counts < room, volumes / counts, -1).argmax()] += 1
    return counts


def _split(places: Places, count: int) -> list[Places]:
    """Runs of the sorted places, with as nearly equal calls as keeping each place whole allows."""
    parts, start = [], 0
    for left in range(count, 0, -1):
        reached = np.cumsum(places.weight[start:])
        end = start + 1 + int(np.abs(reached[: len(reached) - left + 1] - reached[-1] / left).argmin())
        parts.append(Places(places.points[start:end], places.weight[start:end]))
        start = end
    return parts


def _mean(places: Places) -> Point:
    lat, lon = np.array(places.points).T
    east = np.average((lon - lon[0] + 180) % 360 - 180, weights=places.weight)
    mean_lon = (lon[0] + east + 180) % 360 - 180
    return Point(round(float(np.average(lat, weights=places.weight)), 7), round(float(mean_lon), 7))
