"""Maps as inline SVG, drawn from the study's own points and whatever the region knows of the ground."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from goldenhour.dispatch.geo import KM_PER_DEGREE, Point
from goldenhour.region.basemap import basemap
from goldenhour.region.model import Region
from goldenhour_host.planning.arrays import Mask
from goldenhour_host.planning.report.charts import round_step
from goldenhour_host.planning.report.page import circle, legend, path, polyline, svg, text
from goldenhour_host.planning.siting.grid import Grid

_WIDTH, _MOST_HEIGHT, _MARGIN = 1040, 680, 36
_LEAST_SPAN_DEG = 0.01
_TOWNS_NAMED = 28


class Map:
    """North is up, and both directions have the scale of the middle latitude."""

    def __init__(self, points: Sequence[Point], region: Region | None = None) -> None:
        lats, lons = np.array(points).T
        east = (lons - lons[0] + 180) % 360 - 180
        self._middle = Point(float(lats.max() + lats.min()) / 2, float(lons[0] + (east.max() + east.min()) / 2))
        self._narrowing = max(math.cos(math.radians(self._middle.lat)), 0.05)
        tall, wide = (max(float(span), _LEAST_SPAN_DEG) for span in (np.ptp(lats), np.ptp(east) * self._narrowing))
        self._scale = min((_WIDTH - 2 * _MARGIN) / wide, (_MOST_HEIGHT - 2 * _MARGIN) / tall)
        self._height = max(tall * self._scale + 2 * _MARGIN, 320)
        self._shapes: list[str] = []
        self._towns: list[tuple[Point, str]] = []
        self._labels: list[str] = []
        self._label_boxes: list[tuple[float, float, float]] = []
        self.credit = ""
        if region:
            self._draw_ground(region)

    def at(self, point: Sequence[float]) -> tuple[float, float]:
        east = ((point[1] - self._middle.lon + 180) % 360 - 180) * self._narrowing
        return _WIDTH / 2 + east * self._scale, self._height / 2 - (point[0] - self._middle.lat) * self._scale

    def dots(self, points: Iterable[Point], colour: str, size: float = 3) -> None:
        """Points that fall together are drawn once, and larger."""
        counts = Counter((2 * round(x / 2), 2 * round(y / 2)) for x, y in map(self.at, points))
        layers: dict[int, list[str]] = {}
        for (x, y), count in counts.items():
            layers.setdefault(min(int(math.log(count, 4)), 3), []).append(f"M{x} {y}h0")
        for growth, marks in sorted(layers.items()):
            self._shapes.append(
                f'<path class="dots {colour}" stroke-width="{size + 2 * growth}" d="{"".join(marks)}"/>'
            )

    def wash(self, grid: Grid, cells: Mask, colour: str) -> None:
        """Tints these cells, of those inside the grid."""
        chosen = np.zeros_like(grid.inside)
        chosen[grid.inside] = cells
        runs = []
        for row, south, north in zip(chosen, grid.lats, grid.lats[1:], strict=False):
            for west, east in grid.lons[np.flatnonzero(np.diff(row, prepend=False, append=False))].reshape(-1, 2):
                runs.append(polyline(map(self.at, [(south, west), (south, east), (north, east), (north, west)])))
        self._shapes.append(path("".join(runs), f"wash {colour}"))

    def pin(self, point: Point, colour: str, tooltip: str, badge: str = "", label: str = "") -> None:
        x, y = self.at(point)
        self._shapes.append(circle(x, y, 10 if badge else 6, f"pin {colour}", tooltip))
        self._label_boxes.append((x, y + 4, 8))
        if badge:
            self._shapes.append(text(x, y + 3.7, badge, kind="badge"))
        if label:
            self._label(x, y - 15, label, "label")
            self._towns = [town for town in self._towns if town[1] != label]

    def ring(self, point: Point, colour: str, tooltip: str) -> None:
        self._shapes.append(circle(*self.at(point), 6, f"ring {colour}", tooltip))

    def drawn(self, description: str, colours: Mapping[str, str]) -> str:
        for point, name in self._towns:
            x, y = self.at(point)
            self._label(x, y + 19, name, "town")
        km = round_step(70 * KM_PER_DEGREE / self._scale)
        bar = path(f"M16 {self._height - 20:.0f}v5h{km / KM_PER_DEGREE * self._scale:.1f}v-5", "scale")
        shapes = [*self._shapes, *self._labels, bar, text(16, self._height - 26, f"{km:g} km", "start", "town")]
        return svg(_WIDTH, self._height, description, shapes, "map") + legend(colours)

    def _label(self, x: float, y: float, words: str, kind: str) -> None:
        """Left out where it would lie on another."""
        half = 3.7 * len(words)
        if all(abs(x - at_x) > half + reach or abs(y - at_y) > 13 for at_x, at_y, reach in self._label_boxes):
            self._label_boxes.append((x, y, half))
            self._labels.append(text(x, y, words, kind=kind))

    def _draw_ground(self, region: Region) -> None:
        (lat, lon), tall, wide = (
            self._middle,
            self._height / 2 / self._scale,
            _WIDTH / 2 / self._scale / self._narrowing,
        )
        zoom = int(math.log2(self._scale * self._narrowing * 360 / 256))
        ground = basemap(region, (lat - tall, lon - wide, lat + tall, lon + wide), zoom)
        self._shapes.append(path("".join(polyline(map(self.at, ring)) + "Z" for ring in ground["outline"]), "land"))
        for area in ground["areas"]:
            kind = "water" if area["kind"] == "water" else "ground-cover"
            self._shapes.append(path(polyline(map(self.at, area["ring"])), kind))
        self._shapes.append(path("".join(polyline(map(self.at, line["path"])) for line in ground["lines"]), "road"))
        self._towns = [(Point(town["lat"], town["lon"]), town["name"]) for town in ground["labels"][:_TOWNS_NAMED]]
        self.credit = ground["credit"]
