"""The report of an air-base study."""

from itertools import compress

from goldenhour.dispatch.geo import Point, distances_km
from goldenhour.dispatch.sites import Centre
from goldenhour_host.planning.calls.log import calls_by_hour
from goldenhour_host.planning.report import log_sections
from goldenhour_host.planning.report.charts import cumulative
from goldenhour_host.planning.report.maps import Map
from goldenhour_host.planning.report.page import notes_section, page, section, table_section, tiles
from goldenhour_host.planning.report.site_tables import (
    REACH_LABELS,
    air_rule,
    air_verdict,
    coverage_table,
    ranking_table,
)
from goldenhour_host.planning.report.tables import Table, amount, percent
from goldenhour_host.planning.siting.air import REACHES, AirStudy
from goldenhour_host.planning.siting.study import Layout

_COLOURS = ("s3", "s0", "bad")
_LISTED = 9


def air_report(study: AirStudy) -> str:
    sections = [_tiles(study), _map(study), table_section(coverage_table(study), air_rule(study))]
    sections += [table_section(ranking_table(study)), _distribution(study), _still_beyond(study)]
    if calls_by_hour(study.log.calls) is not None:
        sections.append(log_sections.calls_by_hour_section(study.log))
    if study.log.columns:
        sections += log_sections.reading_sections(study.log, study.log.notes)
    else:
        sections.append(notes_section(study.log.notes, wide=True))
    return page("air bases", f"The golden hour in {study.region.name}", air_verdict(study), sections)


def _tiles(study: AirStudy) -> str:
    before, after = study.shares(study.before), study.shares(study.after)
    of = "of the weight" if (study.weight != 1).any() else "of places"
    shown = [(label, before[reach]) for reach, label in REACH_LABELS.items()]
    shown.append(("Still not, after the change", after["neither"]))
    return tiles(
        (label, percent(part["weight_share"]), f"{of}; {percent(part['area_share'])} of the area")
        for label, part in shown
    )


def _map(study: AirStudy) -> str:
    south, west, north, east = study.region.bounds
    points = [place.point for place in study.places if place.point]
    drawing = Map([Point(south, west), Point(north, east), *points], study.region)
    before, after = study.before, study.after
    layers = [(colour, after.cells == index, after.places == index) for index, colour in enumerate(_COLOURS)]
    gained_cells, gained_places = before.cells != after.cells, before.places != after.places
    for colour, cells, places in layers:
        drawing.wash(study.grid, cells & ~gained_cells, colour)
        drawing.dots(compress(points, places & ~gained_places), colour, size=4)
    drawing.wash(study.grid, gained_cells, "gold")
    drawing.dots(compress(points, gained_places), "gold", size=4)
    for centre in study.centres:
        if centre.kind == "air":
            drawing.pin(centre.point, "s0", f"Air base: {centre.name}", badge="H", label=centre.name)
        else:
            drawing.pin(centre.point, "s3", centre.name)
    for base in study.new:
        drawing.pin(base.point, "gold", f"New air base: {base.name}", badge="H", label=base.name)
    keys = dict(zip(REACH_LABELS.values(), _COLOURS, strict=True)) | {"Gained by a new air base": "gold"}
    caption = f"H is an air base, a large dot a ground centre and a small dot a place. {drawing.credit}"
    return section("Map", drawing.drawn("A map of what is within the golden hour", keys), caption, wide=True)


def _distribution(study: AirStudy) -> str:
    if not study.centres:
        return ""
    after, before = _to_hospital("After", study, study.centres + study.new), _to_hospital("Today", study, study.centres)
    curves = {one.label: (colour, one.share_within) for colour, one in (("s0", after), ("s1", before))}
    limit_min = study.region.settings.golden_hour.limit_min
    chart = cumulative(curves, 2 * limit_min, "Minutes from the call to hospital", limit_min)
    return section("Time to hospital", chart, "By the quicker vehicle, in straight lines.")


def _to_hospital(label: str, study: AirStudy, centres: list[Centre]) -> Layout:
    hour, travel = study.region.settings.golden_hour, study.region.settings.travel
    km = distances_km([centre.point for centre in centres], [place.point for place in study.places if place.point])
    kmh = [[travel.helicopter_kmh if centre.kind == "air" else travel.ambulance_kmh] for centre in centres]
    minutes = hour.reaction_min + hour.on_scene_min + (2 * 60 * km / kmh).min(axis=0)
    return Layout(label, len(centres), minutes, study.weight)


def _still_beyond(study: AirStudy) -> str:
    beyond = sorted(compress(study.places, study.after.places == REACHES.index("neither")), key=lambda p: -p.weight)
    weighted = bool((study.weight != 1).any())
    rows = [
        [place.name or f"Row {place.row}", f"{place.point.lat:.4f}, {place.point.lon:.4f}", amount(place.weight)]
        for place in beyond[:_LISTED]
        if place.point
    ]
    header = ["Place", "Position", "Weight"][: 2 + weighted]
    table = Table("Still not within the hour", header, [row[: len(header)] for row in rows])
    return table_section(table, f"And {len(beyond) - _LISTED:,} more." if len(beyond) > _LISTED else "")
