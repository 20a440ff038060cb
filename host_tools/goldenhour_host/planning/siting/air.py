"""Which places are within the golden hour by ambulance, by helicopter or not at all, and where an air base helps."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from goldenhour.dispatch.geo import Point, distances_km
from goldenhour.dispatch.golden_hour import air_radius_km, ground_radius_km
from goldenhour.dispatch.sites import Centre
from goldenhour.errors import InputError
from goldenhour.region.model import Region
from goldenhour_host.planning.arrays import Floats, Indices, Mask
from goldenhour_host.planning.bases import with_free_name
from goldenhour_host.planning.calls.log import Call, CallLog
from goldenhour_host.planning.journeys import Journeys
from goldenhour_host.planning.location.max_cover import solve_max_cover
from goldenhour_host.planning.location.problem import Budget, Problem
from goldenhour_host.planning.siting.grid import Grid, grid_over
from goldenhour_host.planning.siting.places import Places

REACHES = ("ambulance", "helicopter", "neither")
_AMBULANCE, _HELICOPTER, _NEITHER = range(3)
_CELLS_BY_ROAD, _CELLS_BY_LINE = 5000, 60_000
_CANDIDATES = 400
_RANKED = 5


class Gain(NamedTuple):
    """What one more air base brings within the hour."""

    base: Centre
    weight: float
    area_share: float


class Coverage(NamedTuple):
    """Indices into REACHES."""

    places: Indices
    cells: Indices


@dataclass(frozen=True, eq=False)
class AirStudy:
    region: Region
    log: CallLog
    centres: list[Centre]
    places: list[Call]
    grid: Grid
    before: Coverage
    after: Coverage
    new: list[Centre]
    ranking: list[Gain]
    optimal: bool

    @property
    def weight(self) -> Floats:
        return np.array([place.weight for place in self.places], dtype=float)

    @property
    def gained(self) -> float:
        return float(self.weight[self.before.places != self.after.places].sum())

    def shares(self, coverage: Coverage) -> dict[str, dict[str, float]]:
        return {
            reach: {
                "places": int((coverage.places == index).sum()),
                "weight_share": float(self.weight[coverage.places == index].sum() / self.weight.sum()),
                "area_share": float(self.grid.share[coverage.cells == index].sum()),
            }
            for index, reach in enumerate(REACHES)
        }


def towns_as_log(region: Region) -> CallLog:
    if not region.towns:
        raise InputError(f"{region.name} lists no towns. Give a CSV file of places, with lat, lon and perhaps a weight")
    towns = [Call(row, town.point, name=town.name) for row, town in enumerate(region.towns, start=1)]
    return CallLog(f"the towns of {region.name}", towns)


def study_air(
    region: Region, log: CallLog, centres: list[Centre], candidates: list[Centre], count: int, budget: Budget
) -> AirStudy:
    """`count` is the number of new air bases. Fewer are chosen where fewer bring in all that can be."""
    places = [call for call in log.calls if call.point]
    points = [call.point for call in places if call.point]
    weight = np.array([place.weight for place in places], dtype=float)
    grid = grid_over(region, _CELLS_BY_ROAD if region.file else _CELLS_BY_LINE)
    budget.progress("finding what is within the hour")
    before = Coverage(_reach(points, centres, region), _reach(grid.points, centres, region))
    sites = [_as_air_base(site, centres) for site in candidates or _sites_among(places)]
    radius_km = air_radius_km(region.settings)
    beyond = np.flatnonzero(before.places == _NEITHER)
    km = distances_km([site.point for site in sites], [points[index] for index in beyond])
    ranking = _ranked(sites, (km < radius_km) @ weight[beyond], grid, before.cells == _NEITHER, radius_km)
    new, optimal = [gain.base for gain in ranking[:1]], True
    if count > 1 and beyond.size:
        problem = Problem(km, weight[beyond], np.zeros(len(sites), dtype=bool))
        solution = solve_max_cover(problem, min(count, len(sites)), np.nextafter(radius_km, 0), budget)
        new, optimal = [sites[site] for site in _needed(solution.sites, km < radius_km)] or new, solution.optimal
    new_points = [base.point for base in new]
    after = Coverage(
        _with_air(before.places, points, new_points, radius_km),
        _with_air(before.cells, grid.points, new_points, radius_km),
    )
    return AirStudy(region, log, centres, places, grid, before, after, new, ranking, optimal)


def _reach(points: list[Point], centres: list[Centre], region: Region) -> Indices:
    """The rule of `goldenhour decide`: there and back to the hospital beside the centre."""
    stations, air = ([centre.point for centre in centres if centre.kind == kind] for kind in ("ground", "air"))
    if region.file and stations:
        hour, journeys = region.settings.golden_hour, Journeys(region)
        drive_min = (journeys.minutes(stations, points) + journeys.minutes(points, stations).T).min(axis=0)
        by_ambulance = hour.reaction_min + hour.on_scene_min + drive_min <= hour.limit_min
    else:
        by_ambulance = _nearest_km(stations, points) < ground_radius_km(region.settings)
    return _with_air(np.where(by_ambulance, _AMBULANCE, _NEITHER), points, air, air_radius_km(region.settings))


def _with_air(reach: Indices, points: list[Point], bases: list[Point], radius_km: float) -> Indices:
    return np.where((reach == _NEITHER) & (_nearest_km(bases, points) < radius_km), _HELICOPTER, reach)


def _nearest_km(bases: list[Point], points: list[Point]) -> Floats:
    km: Floats = distances_km(bases, points).min(axis=0, initial=np.inf)
    return km


def _sites_among(places: list[Call]) -> list[Centre]:
    """Spread over the ground, since an air base is for where few people live."""
    names = {place.point: place.name for place in places}
    distinct = Places.of_calls(places).points
    points = Places(distinct, np.ones(len(distinct))).pooled(_CANDIDATES).points
    return [Centre(f"AIR{n}", names[point] or f"Air base {n}", *point) for n, point in enumerate(points, start=1)]


def _as_air_base(site: Centre, centres: list[Centre]) -> Centre:
    return with_free_name(Centre(site.id, site.name, site.lat, site.lon, "air"), centres)


def _ranked(sites: list[Centre], gains: Floats, grid: Grid, cells_beyond: Mask, radius_km: float) -> list[Gain]:
    """The best single sites, by weight and then by area, each well apart from those above it."""
    cells = np.flatnonzero(cells_beyond)
    reaches = distances_km([site.point for site in sites], [grid.points[cell] for cell in cells]) < radius_km
    areas = reaches @ grid.share[cells]
    ranking: list[Gain] = []
    for site in np.lexsort((-areas, -gains)):
        apart_km = _nearest_km([gain.base.point for gain in ranking], [sites[site].point])[0]
        if (gains[site] or areas[site]) and apart_km > radius_km / 2 and len(ranking) < _RANKED:
            ranking.append(Gain(sites[site], float(gains[site]), float(areas[site])))
    return ranking


def _needed(sites: Indices, reaches: Mask) -> Indices:
    for site in sites:
        others = sites[sites != site]
        if not (reaches[site] & ~reaches[others].any(axis=0)).any():
            sites = others
    return sites
