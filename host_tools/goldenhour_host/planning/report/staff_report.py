"""The report of a staffing study."""

import math

import numpy as np

from goldenhour.dispatch.geo import Point
from goldenhour.region.model import Region
from goldenhour_host.planning.arrays import Floats, weighted_quantile
from goldenhour_host.planning.report import log_sections, staff_tables
from goldenhour_host.planning.report.charts import cumulative, hourly_bars, round_step, scatter_with_line
from goldenhour_host.planning.report.maps import Map
from goldenhour_host.planning.report.page import circle, page, path, polyline, section, svg, table_section, text, tiles
from goldenhour_host.planning.report.tables import figure, percent
from goldenhour_host.planning.staffing.service import Station
from goldenhour_host.planning.staffing.study import StaffStudy

_PANEL = 260
_PANELS_ACROSS = 4
_MOST_SPOKES = 24


def staff_report(study: StaffStudy, region: Region | None) -> str:
    outcomes, crews = staff_tables.outcomes(study), study.headline.overall.crews
    sections = [_tiles(study), _map(study, region), table_section(staff_tables.responses_table(study), wide=True)]
    sections += [_distribution(study), _calls_by_hour(study)]
    for title, outcome in outcomes.items():
        sections.append(
            table_section(staff_tables.crews_table(title, outcome), staff_tables.runs_note(study), wide=True)
        )
    if study.roster:
        caption = "The fewest that meet the service level in every hour."
        sections.append(table_section(staff_tables.roster_grid(study, study.roster), caption, wide=True))
    if varied := study.sensitivity:
        points = [(variant.busy, float(sum(variant.crews))) for variant in varied.variants]
        chart = scatter_with_line(points, varied.intercept, varied.slope, "Busy crews")
        sections.append(section("Crews against load", chart, staff_tables.line_text(varied)))
        caption = f"The fewest crews, and in brackets the share that does not wait if there are still {crews}."
        sections.append(table_section(staff_tables.sensitivity_grid(varied), caption))
    if study.log:
        load = [staff_tables.load_text(study.fleet_load)] if study.fleet_load else []
        sections += log_sections.reading_sections(study.log, [*load, *study.log.notes])
    return page("crew numbers", f"Crews for {study.service.name}", staff_tables.staff_verdict(study), sections)


def _tiles(study: StaffStudy) -> str:
    shown = study.headline.overall
    response = f"{shown.response_min.mean:.1f} min" if shown.response_min else "overloaded"
    busy = (
        f"{study.fleet_load.busy:.2f} in the log"
        if study.fleet_load
        else f"{shown.busy.mean / shown.crews:.0%} of them"
    )
    return tiles(
        [
            ("Crews", str(shown.crews), f"fewest needed {study.fewest.overall.crews}" if study.given else "the fewest"),
            ("Busy on average", figure(shown.busy.mean), busy),
            ("Calls that do not wait", percent(shown.no_wait.mean), f"Erlang C {percent(shown.erlang_c_no_wait)}"),
            ("Mean response", response, f"{percent(study.headline.share_within(8))} within 8 min"),
        ]
    )


def _map(study: StaffStudy, region: Region | None) -> str:
    stations = study.service.stations
    calls = [call.point for call in study.log.calls if call.point] if study.log else []
    pins = [(one.point, base) for one, base in zip(stations, study.headline.bases, strict=True) if one.point]
    caption = "The figure on a base is its crews."
    if not pins and calls and study.log:
        caption += " The bases' positions are not known, so each is drawn in the middle of its calls."
        for base in study.headline.bases:
            theirs = [call.point for call in study.log.calls if call.point and call.base == base.name] or calls
            pins.append((Point(*np.median(theirs, axis=0).tolist()), base))
    if not pins:
        return _travel_map(study)
    drawing = Map([*calls, *(point for point, _ in pins)], region)
    drawing.dots(calls, "faint")
    for point, base in pins:
        drawing.pin(
            point, "s0", f"{base.name}: {base.crews} crews", str(base.crews), base.name if len(pins) < 25 else ""
        )
    keys = {**({"Calls": "faint"} if calls else {}), "Base": "s0"}
    return section("Map", drawing.drawn("A map of the bases", keys), f"{caption} {drawing.credit}", wide=True)


def _travel_map(study: StaffStudy) -> str:
    """Without positions, minutes take the place of kilometres."""
    spokes = [_spokes(station) for station in study.service.stations]
    ring_min = round_step(max(float(travel.max()) for travel, _ in spokes) / 3)
    scale = (_PANEL / 2 - 22) / (3 * ring_min)
    shapes = []
    for index, (base, (travel, rate)) in enumerate(zip(study.headline.bases, spokes, strict=True)):
        x, y = (index % _PANELS_ACROSS + 0.5) * _PANEL, index // _PANELS_ACROSS * (_PANEL + 20) + _PANEL / 2
        shapes += [circle(x, y, scale * ring * ring_min + 10, "spoke") for ring in (1, 2, 3)]
        for spoke, (minutes, calls) in enumerate(zip(travel, rate, strict=True)):
            angle, length = 2 * math.pi * (spoke + 0.3) / len(travel), scale * minutes + 10
            end = x + length * math.sin(angle), y - length * math.cos(angle)
            radius = 2 + 22 * math.sqrt(calls / study.service.calls_per_min)
            shapes += [path(polyline([(x, y), end]), "spoke"), circle(*end, radius, "pin faint", f"{minutes:.1f} min")]
        shapes += [circle(x, y, 10, "pin s0"), text(x, y + 3.7, str(base.crews), kind="badge")]
        shapes.append(text(x, y + _PANEL / 2 + 8, base.name, kind="label"))
    height = math.ceil(len(spokes) / _PANELS_ACROSS) * (_PANEL + 20)
    caption = (
        f"The bases have no positions, so this map is in minutes of travel, with a ring every {ring_min:g}. "
        "A base shows its crews, and a district's size its calls; directions mean nothing."
    )
    return section(
        "Map", svg(_PANEL * _PANELS_ACROSS, height, "Each base and its districts", shapes, "map"), caption, wide=True
    )


def _spokes(station: Station) -> tuple[Floats, Floats]:
    """Minutes and calls a minute: of each district, or of equal parts of a log's many journeys."""
    travel, share = np.nan_to_num(station.travel_min), station.share
    if len(travel) > _MOST_SPOKES:
        parts = (np.arange(_MOST_SPOKES) + 0.5) / _MOST_SPOKES
        travel, share = np.array([weighted_quantile(travel, share, part) for part in parts]), np.ones(_MOST_SPOKES)
    return travel, station.calls_per_min * share / float(share.sum())


def _distribution(study: StaffStudy) -> str:
    outcomes = staff_tables.outcomes(study)
    curves = {label: ("s0" if one is study.fewest else "s1", one.share_within) for label, one in outcomes.items()}
    responses = study.fewest.responses_min
    chart = cumulative(curves, float(np.quantile(responses, 0.99)) if responses.size else 1, "Minutes")
    return section("Response-time distribution", chart, "The share of calls reached within each time of the call.")


def _calls_by_hour(study: StaffStudy) -> str:
    service = study.service
    bars = hourly_bars((60 * service.calls_per_min * service.profile).tolist(), "Calls an hour, by hour of day")
    even = " Nothing says how the rate varies, so it is even." if service.hourly is None else ""
    return section("Calls by hour", bars, f"Calls an hour that take a crew.{even}")
