"""A new hospital for a trip under way whose own has closed or has no bed for it."""

from collections import Counter
from typing import NamedTuple

from goldenhour.dispatch.forecast import approach
from goldenhour.dispatch.geo import distances_km
from goldenhour.dispatch.records import Unit
from goldenhour.dispatch.situation import Situation


class Redirection(NamedTuple):
    hospital: str | None
    """None where no other hospital would be better."""
    reason: str


def lacks_bed(situation: Situation, unit: Unit, beds_left: dict[str, list[int]]) -> bool:
    """`beds_left` counts this unit's own promise, as `Situation.beds_left()` gives it."""
    beds = beds_left.get((unit.trip and unit.trip.hospital) or "")
    stops = situation.stops(unit)
    return bool(stops) and (beds is None or any(beds[c.severity - 1] < 0 and not c.pin.over_capacity for c, _ in stops))


def redirect(situation: Situation, unit: Unit) -> Redirection:
    stops = situation.stops(unit)
    present = situation.hospitals.get((unit.trip and unit.trip.hospital) or "")
    trouble = "The trip has no hospital"
    if present:
        trouble = f"{present.name} has closed" if present.closed else f"{present.name} has no bed left"
    needs = Counter(casualty.severity for casualty, _ in stops)
    beds_left = situation.beds_left(besides=unit.id)
    with_beds = [name for name, beds in beds_left.items() if all(beds[s - 1] >= count for s, count in needs.items())]
    if with_beds:
        nearest = _nearest(situation, unit, with_beds)
        return Redirection(nearest, f"{trouble}; {situation.hospitals[nearest].name} is the nearest with a bed.")
    if beds_left and (present is None or present.closed):
        nearest = _nearest(situation, unit, list(beds_left))
        return Redirection(nearest, f"{trouble}; {situation.hospitals[nearest].name} takes the trip over capacity.")
    return Redirection(None, f"{trouble}, and no other hospital has a bed.")


def _nearest(situation: Situation, unit: Unit, names: list[str]) -> str:
    to_collect = [casualty for casualty, stage in situation.stops(unit) if stage != "aboard"]
    known = situation.whereabouts.get(unit.id)
    origin = known.point if known and not to_collect else approach(situation, unit, situation.stops(unit)[-1][0])[0]
    points = [situation.hospitals[name].point for name in names]
    minutes = situation.travel.minutes(unit.kind, [origin], points)[0]
    return min(zip(minutes, distances_km([origin], points)[0], names, strict=True))[2]
