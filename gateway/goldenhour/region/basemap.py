"""What the map draws for one view, bounded in size whatever the view."""

import math
from typing import Any

import numpy as np

from goldenhour.formats.coordinates import Bounds
from goldenhour.region.model import Region
from goldenhour.region.shapes import AREA_KINDS, LAYER_SPACING, LEVELS, UNITS_PER_DEGREE, Degrees, Layer, decode_path
from goldenhour.region.store import RegionStore, store_of
from goldenhour.region.towns import CITY, HAMLET, QUARTER, TOWN, VILLAGE, towns_of
from goldenhour.sentences.template import phrase

OSM_CREDIT = phrase("© OpenStreetMap contributors, ODbL")
MAX_SHAPES = 8000
MAX_POINTS = 60_000
MAX_LABELS = 120
_MAX_ZOOM = 22
_WIDEST_VIEW_PX = 8192
_LABEL_PX = (70, 22)
_LABEL_FROM_ZOOM = {CITY: 0, TOWN: 0, VILLAGE: 10, HAMLET: 13, QUARTER: 13}
_TRIM_ABOVE_POINTS = 50
_LINES_BOTTOM_UP = ("river", "rail", "street", "minor", "major", "motorway")


def basemap(region: Region, bounds: Bounds, zoom: int) -> dict[str, Any]:
    """`bounds` are south, west, north and east. Areas and lines come in drawing order, labels most important first."""
    bounds = _on_earth(bounds)
    zoom = _zoom_that_fits(bounds, zoom)
    store = store_of(region)
    shapes = _shapes(store, bounds, zoom) if store else []
    areas = [{"kind": kind, "ring": path} for kind, _, path in shapes if kind in AREA_KINDS]
    lines = [{"kind": kind, "name": name, "path": path} for kind, name, path in shapes if kind not in AREA_KINDS]
    return {
        "outline": [_rounded(_trimmed(np.array(ring), bounds), zoom) for ring in region.outline],
        "areas": sorted(areas, key=lambda area: AREA_KINDS.index(str(area["kind"]))),
        "lines": sorted(lines, key=lambda line: _LINES_BOTTOM_UP.index(str(line["kind"]))),
        "labels": _labels(region, bounds, zoom),
        "credit": OSM_CREDIT if store else _credit_without_file(region),
    }


def _credit_without_file(region: Region) -> str:
    return phrase("Towns: GeoNames, CC BY 4.0. Outline: Natural Earth") if region.id == "bulgaria" else ""


def _on_earth(bounds: Bounds) -> Bounds:
    south, west, north, east = np.clip(np.nan_to_num(bounds), [-90, -180, -90, -180], [90, 180, 90, 180]).tolist()
    return south, west, north, east


def _zoom_that_fits(bounds: Bounds, zoom: int) -> int:
    south, west, north, east = bounds
    span_deg = max(north - south, east - west, 1e-6)
    return max(0, min(zoom, _MAX_ZOOM, int(math.log2(_WIDEST_VIEW_PX * _pixel_deg(0) / span_deg))))


def _pixel_deg(zoom: int) -> float:
    return math.ldexp(360 / 256, -zoom)


def _shapes(store: RegionStore, bounds: Bounds, zoom: int) -> list[tuple[str, str, list[list[float]]]]:
    """Kind, name and path, most important first. A kind that does not fit is left out whole, never in patches."""
    level = next(level for level in reversed(LEVELS) if zoom >= level.min_zoom)
    shapes: list[tuple[str, str, list[list[float]]]] = []
    points = 0
    for layer in level.layers():
        found = _layer(store, layer, bounds, MAX_SHAPES - len(shapes))
        layer_points = sum(len(path) for _, path in found)
        if points + layer_points <= MAX_POINTS:
            points += layer_points
            shapes += [(layer.kind, name, _rounded(path, zoom)) for name, path in found]
    return shapes


def _layer(store: RegionStore, layer: Layer, bounds: Bounds, room: int) -> list[tuple[str, Degrees]]:
    height = layer.number * LAYER_SPACING
    rows = store.rows(
        "SELECT name, path FROM shape_boxes JOIN shapes USING (id) "
        "WHERE north >= ? AND east >= ? AND south <= ? AND west <= ? AND low <= ? AND high >= ? LIMIT ?",
        [*(round(degrees * UNITS_PER_DEGREE) for degrees in bounds), height, height, room + 1],
    )
    return [(name, _trimmed(decode_path(path), bounds)) for name, path in rows] if len(rows) <= room else []


def _trimmed(path: Degrees, bounds: Bounds) -> Degrees:
    """Drops the points that, with both their neighbours, lie beyond one edge. The view looks the same without them."""
    if len(path) <= _TRIM_ABOVE_POINTS:
        return path
    south, west, north, east = bounds
    for axis, sign, edge in ((0, -1, south), (1, -1, west), (0, 1, north), (1, 1, east)):
        beyond = sign * (path[:, axis] - edge) > 0
        path = path[np.concatenate([[True], ~(beyond[:-2] & beyond[1:-1] & beyond[2:]), [True]])]
    return path


def _rounded(path: Degrees, zoom: int) -> list[list[float]]:
    decimals = min(6, max(3, math.ceil(-math.log10(_pixel_deg(zoom) / 2))))
    points: list[list[float]] = path.round(decimals).tolist()
    return points


def _labels(region: Region, bounds: Bounds, zoom: int) -> list[dict[str, Any]]:
    south, west, north, east = bounds
    width_deg = _LABEL_PX[0] * _pixel_deg(zoom)
    height_deg = _LABEL_PX[1] * _pixel_deg(zoom) * math.cos(math.radians((south + north) / 2))
    labels: list[dict[str, Any]] = []
    for town in towns_of(region).all:
        if zoom < _LABEL_FROM_ZOOM[town.rank] or not (south <= town.lat <= north and west <= town.lon <= east):
            continue
        if all(abs(town.lat - at["lat"]) > height_deg or abs(town.lon - at["lon"]) > width_deg for at in labels):
            labels.append({"name": town.name, "lat": town.lat, "lon": town.lon, "rank": town.rank})
            if len(labels) == MAX_LABELS:
                break
    return labels
