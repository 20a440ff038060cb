"""Charts as inline SVG."""

import math
from collections.abc import Callable, Mapping, Sequence
from html import escape

import numpy as np

from goldenhour_host.planning.report.page import circle, legend, path, polyline, svg, text
from goldenhour_host.planning.report.tables import amount

_WIDTH, _HEIGHT = 500, 260
_LEFT, _RIGHT, _TOP, _BOTTOM = 48, 14, 12, 42

Curve = tuple[str, Callable[[float], float]]
"""A colour's class, and the share of calls within any limit."""


class _Plot:
    def __init__(self, x_most: float, y_most: float, x_title: str, y_suffix: str = "", x_step: float = 0) -> None:
        x_step, y_step = x_step or round_step(x_most / 8), round_step(y_most / 5)
        x_ticks, y_ticks = (
            [step * tick for tick in range(max(1, math.ceil(most / step - 1e-9)) + 1)]
            for most, step in ((x_most, x_step), (y_most, y_step))
        )
        self.x_most, self._y_most = x_ticks[-1], y_ticks[-1]
        self.shapes = [text((_LEFT + _WIDTH) / 2, _HEIGHT - 4, x_title)]
        self.shapes += [text(self.at(tick, 0)[0], _HEIGHT - _BOTTOM + 17, _tick(tick)) for tick in x_ticks]
        for tick in y_ticks:
            self.line([(0, tick), (self.x_most, tick)], "rule")
            self.shapes.append(text(_LEFT - 7, self.at(0, tick)[1] + 4, _tick(tick) + y_suffix, "end"))

    def at(self, x: float, y: float) -> tuple[float, float]:
        across, up = _WIDTH - _LEFT - _RIGHT, _HEIGHT - _TOP - _BOTTOM
        return _LEFT + across * x / self.x_most, _TOP + up * (1 - y / self._y_most)

    def line(self, points: Sequence[tuple[float, float]], kind: str) -> None:
        self.shapes.append(path(polyline(self.at(*point) for point in points), kind))

    def drawn(self, description: str) -> str:
        return svg(_WIDTH, _HEIGHT, description, self.shapes)


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, … at or above `least`."""
    power = 10.0 ** math.floor(math.log10(least or 1))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least * (1 - 1e-9))


def hourly_bars(values: Sequence[float], description: str) -> str:
    plot = _Plot(24, max(values), "Hour of day", x_step=3)
    for hour, value in enumerate(values):
        (left, top), (right, bottom) = plot.at(hour + 0.1, value), plot.at(hour + 0.9, 0)
        plot.shapes.append(_bar(left, top, right - left, bottom - top, f"{hour:02}:00, {amount(value)}"))
    return plot.drawn(description)


def named_bars(values: Mapping[str, float], description: str, most_bars: int = 14) -> str:
    """In the order given; or if there are too many, the largest, with the rest as one."""
    ranked = list(values.items())
    if len(ranked) > most_bars:
        ranked.sort(key=lambda item: -item[1])
        rest = ranked[most_bars - 1 :]
        ranked[most_bars - 1 :] = [(f"{len(rest)} others", sum(value for _, value in rest))]
    names = [name if len(name) <= 22 else f"{name[:21]}…" for name, _ in ranked]
    left, longest, shapes = 14 + 7.5 * max(map(len, names)), max(value for _, value in ranked) or 1, []
    for row, (name, (whole_name, value)) in enumerate(zip(names, ranked, strict=True)):
        top, length = 22 * row, (_WIDTH - left - 70) * value / longest
        shapes += [text(left - 8, top + 15, name, "end"), _bar(left, top + 3, length, 16, whole_name)]
        shapes.append(text(left + length + 6, top + 15, amount(value), "start"))
    return svg(_WIDTH, 22 * len(ranked), description, shapes)


def cumulative(curves: Mapping[str, Curve], x_most: float, x_title: str, limit: float | None = None) -> str:
    plot = _Plot(x_most, 100, x_title, "%")
    if limit is not None and limit <= plot.x_most:
        plot.line([(limit, 0), (limit, 100)], "limit")
    for colour, share_within in reversed(list(curves.values())):
        plot.line([(x, 100 * share_within(x)) for x in np.linspace(0, plot.x_most, 160).tolist()], f"curve {colour}")
    keys = legend({label: colour for label, (colour, _) in curves.items()})
    return plot.drawn(f"The share reached, by {x_title.lower()}") + keys


def scatter_with_line(points: Sequence[tuple[float, float]], intercept: float, slope: float, x_title: str) -> str:
    xs, ys = zip(*points, strict=True)
    plot = _Plot(max(xs), max(*ys, intercept + slope * max(xs)), x_title)
    plot.line([(x, intercept + slope * x) for x in (min(xs), max(xs))], "curve s1")
    plot.shapes += [circle(*plot.at(x, y), 4.5, "pin s0", f"{x:.2f} busy, {y:g} crews") for x, y in points]
    return plot.drawn(f"Crews against {x_title.lower()}")


def _tick(value: float) -> str:
    return f"{value / 1000:,g}k" if value >= 10_000 else f"{value:,g}"


def _bar(x: float, y: float, width: float, height: float, tooltip: str) -> str:
    return (
        f'<rect class="solid s0" x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" rx="2">'
        f"<title>{escape(tooltip)}</title></rect>"
    )
