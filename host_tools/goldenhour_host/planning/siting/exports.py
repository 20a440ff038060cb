"""A siting study as JSON, CSV and GeoJSON."""

from collections.abc import Iterable
from pathlib import Path

from goldenhour.dispatch.geo import Point
from goldenhour.dispatch.sites import Centre
from goldenhour.formats.csv_writer import csv_text
from goldenhour_host.planning.bases import with_free_name
from goldenhour_host.planning.calls.log import calls_by_hour
from goldenhour_host.planning.files import geojson_text
from goldenhour_host.planning.siting.air import REACHES, AirStudy
from goldenhour_host.planning.siting.delhi import by_district
from goldenhour_host.planning.siting.study import ChosenBase, SiteStudy


def site_json(study: SiteStudy) -> dict[str, object]:
    answer: dict[str, object] = {
        "method": study.question.method,
        "bases": [_base(base) if study.log else base.id for base in study.bases],
        "objective": study.objective,
        "bound": study.solution and study.solution.bound,
        "optimal": study.solution and study.solution.optimal,
        **study.account,
        "within": study.within,
        "comparison": [{"label": one.label, "bases": one.bases, **one.figures(study.within)} for one in study.layouts],
        "notes": study.notes,
    }
    if study.log:
        by_hour, districts = calls_by_hour(study.log.calls), by_district(study.log.calls)
        answer["ambulances"] = sum(base.ambulances or 0 for base in study.bases)
        answer["calls_by_hour"] = None if by_hour is None else by_hour.tolist()
        answer["calls_by_district"] = {name: sum(c.weight for c in calls) for name, calls in districts.items() if name}
    return answer


def site_file(study: SiteStudy, path: Path) -> str:
    if study.log is None:
        return csv_text(("id", "weight", "mean_cost"), [(base.id, base.weight, base.mean_cost) for base in study.bases])
    if path.suffix.lower() == ".geojson":
        return geojson_text((base.point, _base(base)) for base in study.bases if base.point)
    # The file takes the place of a region's centres, so it must not lose the air bases.
    ground = [Centre(base.id, base.name, *base.point) for base in study.bases if base.point]
    return _centres_csv([*(with_free_name(centre, study.air_bases) for centre in ground), *study.air_bases])


def air_json(study: AirStudy) -> dict[str, object]:
    return {
        "method": "air",
        "bases": [_centre(base) for base in study.new],
        "objective": study.gained,
        "optimal": study.optimal,
        **study.log.account(),
        "before": study.shares(study.before),
        "after": study.shares(study.after),
        "ranking": [
            _centre(gain.base) | {"weight": gain.weight, "area_share": gain.area_share} for gain in study.ranking
        ],
        "places": [properties for _, properties in _places(study)],
        "notes": study.log.notes,
    }


def air_file(study: AirStudy, path: Path) -> str:
    centres = [*study.centres, *study.new]
    if path.suffix.lower() == ".csv":
        return _centres_csv(centres)
    return geojson_text([*((one.point, _centre(one) | {"new": one in study.new}) for one in centres), *_places(study)])


def _places(study: AirStudy) -> list[tuple[Point, dict[str, object]]]:
    return [
        (place.point, {"name": place.name, **place.point._asdict(), "before": REACHES[was], "after": REACHES[now]})
        for place, was, now in zip(study.places, study.before.places, study.after.places, strict=True)
        if place.point
    ]


def _centre(centre: Centre) -> dict[str, object]:
    return {"id": centre.id, "name": centre.name, "kind": centre.kind, "lat": centre.lat, "lon": centre.lon}


def _base(base: ChosenBase) -> dict[str, object]:
    return {
        "id": base.id,
        "name": base.name,
        **(base.point._asdict() if base.point else {}),
        "kept": base.kept,
        "district": base.district or None,
        "calls": base.weight,
        "mean_min": base.mean_cost,
        "ambulances": base.ambulances,
    }


def _centres_csv(centres: Iterable[Centre]) -> str:
    return csv_text(("id", "name", "kind", "lat", "lon"), [list(_centre(centre).values()) for centre in centres])
