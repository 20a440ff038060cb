"""A plan as a Gantt chart, a row for each vehicle: in the terminal, or as an SVG picture."""

import math
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

import click
from rich.cells import cell_len, set_cell_size

from goldenhour.dispatch.cpst.problem import Problem
from goldenhour.dispatch.cpst.timing import TimedTrip, Timetable
from goldenhour.formats.wording import printable


class _Activity(NamedTuple):
    name: str
    mark: str
    ink: str
    fill: str


class _Bar(NamedTuple):
    start_min: float
    end_min: float
    activity: _Activity
    label: str


_FETCHING = _Activity("to a casualty", "-", "reset", "#d5d9de")
_CARRYING = _Activity("to hospital", ">", "blue", "#8fb8de")
_STABILISING = {
    1: _Activity("stabilising severity 1", "1", "green", "#9bd3ae"),
    2: _Activity("severity 2", "2", "yellow", "#f7c948"),
    3: _Activity("severity 3", "3", "red", "#ee6c5d"),
}
_LEGEND = (_FETCHING, *_STABILISING.values(), _CARRYING)
_PLOT_PX, _ROW_PX, _TOP_PX, _LETTER_PX = 1100, 26, 76, 7


def _bars(trips: list[TimedTrip], severity: dict[str, int]) -> Iterator[_Bar]:
    for trip in trips:
        clock = trip.start_min
        for stop in trip.stops:
            yield _Bar(clock, stop.reached_min, _FETCHING, stop.casualty)
            yield _Bar(stop.reached_min, stop.stabilised_min, _STABILISING[severity[stop.casualty]], stop.casualty)
            clock = stop.stabilised_min
        yield _Bar(clock, trip.admitted_min, _CARRYING, trip.hospital)


def _rows(problem: Problem, times: Timetable) -> tuple[list[tuple[str, list[_Bar]]], float]:
    """Each vehicle's name and bars, and the last minute of all."""
    severity = {casualty.id: casualty.severity for casualty in problem.casualties}
    rows = [(printable(vehicle), list(_bars(trips, severity))) for vehicle, trips in times.trips.items()]
    return rows, max([1.0, *(bars[-1].end_min for _, bars in rows if bars)])


def _ticks(last_min: float, most: int) -> range:
    least = last_min / max(most, 1)
    step = next((step for step in (1, 5, 10, 15, 30) if step >= least), 60 * math.ceil(least / 60))
    return range(0, int(last_min) + 1, step)


def gantt_lines(problem: Problem, times: Timetable, width: int) -> Iterator[str]:
    rows, last_min = _rows(problem, times)
    margin = min(max([len("minute"), *(cell_len(name) for name, _ in rows)]), 20)
    cells = max(width - margin - 2, 20)
    for name, bars in rows:
        minutes = ((cell + 0.5) * last_min / cells for cell in range(cells))
        doing = (next((bar.activity for bar in bars if bar.start_min <= at < bar.end_min), None) for at in minutes)
        drawn = "".join(_marks(activity, len(list(run))) for activity, run in groupby(doing))
        yield f"{set_cell_size(name, margin)} {drawn}".rstrip()
    axis = ""
    for minute in _ticks(last_min, cells // 10):
        if (cell := round(minute / last_min * cells)) + len(str(minute)) < cells:
            axis = f"{axis:{cell}}|{minute}"
    yield f"{'minute':{margin}} {axis}"
    yield "  ".join(f"{_marks(activity, 1)} {activity.name}" for activity in _LEGEND)
    yield ""


def _marks(activity: _Activity | None, count: int) -> str:
    return click.style(activity.mark * count, fg=activity.ink) if activity else " " * count


def gantt_svg(problem: Problem, times: Timetable) -> str:
    rows, last_min = _rows(problem, times)
    left = 24 + _LETTER_PX * max([len("minute"), *(cell_len(name) for name, _ in rows)])
    width, bottom, scale = left + _PLOT_PX + 24, _TOP_PX + _ROW_PX * len(rows), _PLOT_PX / last_min
    svg = Element("svg", xmlns="http://www.w3.org/2000/svg", viewBox=f"0 0 {width} {bottom + 30}", role="img")
    svg.attrib |= {"font-family": "sans-serif", "font-size": "11"}
    title = printable(f"{problem.name}: priority × minute of {problem.objective} {times.objective:,.2f}")
    SubElement(svg, "title").text = title
    _box(svg, 0, 0, width, bottom + 30, "#fff")
    _text(svg, 12, 26, title).set("font-size", "16")
    for index, activity in enumerate(_LEGEND):
        _box(svg, 12 + 170 * index, 42, 14, 14, activity.fill)
        _text(svg, 32 + 170 * index, 53, activity.name)
    _text(svg, 12, bottom + 18, "minute")
    for minute in _ticks(last_min, 20):
        _box(svg, left + minute * scale, _TOP_PX - 6, 1, bottom - _TOP_PX + 10, "#e8eaed")
        _text(svg, left + minute * scale, bottom + 18, str(minute), "middle")
    for index, (name, bars) in enumerate(rows):
        _text(svg, 12, _TOP_PX + _ROW_PX * index + 14, name)
        for bar in bars:
            _draw(svg, bar, left + bar.start_min * scale, _TOP_PX + _ROW_PX * index, scale)
    return tostring(svg, encoding="unicode") + "\n"


def _draw(svg: Element, bar: _Bar, x: float, y: float, scale: float) -> None:
    width, label = (bar.end_min - bar.start_min) * scale, printable(bar.label)
    box = _box(svg, x, y, width, _ROW_PX - 6, bar.activity.fill)
    box.attrib |= {"stroke": "#fff", "stroke-width": "0.5"}
    SubElement(box, "title").text = f"{label}: {bar.activity.name}, minute {bar.start_min:.1f} to {bar.end_min:.1f}"
    if bar.activity is not _FETCHING and width > _LETTER_PX * cell_len(label) + 2:
        _text(svg, x + width / 2, y + 14, label, "middle").set("pointer-events", "none")


def _box(svg: Element, x: float, y: float, width: float, height: float, fill: str) -> Element:
    return SubElement(svg, "rect", x=f"{x:.1f}", y=f"{y:.1f}", width=f"{width:.1f}", height=f"{height:.1f}", fill=fill)


def _text(svg: Element, x: float, y: float, words: str, anchor: str = "start") -> Element:
    text = SubElement(svg, "text", {"x": f"{x:.1f}", "y": f"{y:.1f}", "text-anchor": anchor})
    text.text = words
    return text
