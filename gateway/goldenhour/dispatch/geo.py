"""Points, distances and bearings on WGS-84."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from geographiclib.geodesic import Geodesic
from numpy.typing import NDArray

_EQUATOR_KM = 6378.137
_FLATTENING = 1 / 298.257223563


class Point(NamedTuple):
    lat: float
    lon: float


def distance_km(a: Point, b: Point) -> float:
    return float(Geodesic.WGS84.Inverse(*a, *b, Geodesic.DISTANCE)["s12"]) / 1000


def bearing_deg(a: Point, b: Point) -> float:
    """The true course on leaving `a` for `b`."""
    return float(Geodesic.WGS84.Inverse(*a, *b, Geodesic.AZIMUTH)["azi1"]) % 360


def moved(start: Point, course_deg: float, km: float) -> Point:
    end = Geodesic.WGS84.Direct(*start, course_deg, km * 1000)
    return Point(end["lat2"], end["lon2"])


def distances_km(origins: Sequence[Point], destinations: Sequence[Point]) -> NDArray[np.float64]:
    """Every origin to every destination: the chord through the ellipsoid, bent to an arc. Good to 0.01% at 1,000 km."""
    a, b = _earth_centred(origins), _earth_centred(destinations)
    chord = np.sqrt(sum((a[:, None, axis] - b[None, :, axis]) ** 2 for axis in range(3)))
    diameter = 2 * _EQUATOR_KM * (1 - _FLATTENING / 3)
    arc: NDArray[np.float64] = diameter * np.arcsin(np.minimum(chord / diameter, 1))
    return arc


def _earth_centred(points: Sequence[Point]) -> NDArray[np.float64]:
    lat, lon = (np.asarray(points, dtype=np.float64).reshape(-1, 2) * (math.pi / 180)).T
    eccentricity2 = _FLATTENING * (2 - _FLATTENING)
    normal = _EQUATOR_KM / np.sqrt(1 - eccentricity2 * np.sin(lat) ** 2)
    across = normal * np.cos(lat)
    return np.column_stack([across * np.cos(lon), across * np.sin(lon), normal * (1 - eccentricity2) * np.sin(lat)])
