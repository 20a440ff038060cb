"""Where a receiver was, and when."""

from msgspec import Struct

from goldenhour.dispatch.geo import Point

KMH_PER_KNOT = 1.852


class Fix(Struct, frozen=True):
    time: float | None
    """Unix seconds; None until the receiver has given a date."""
    lat: float
    lon: float
    speed_kmh: float | None = None
    course_deg: float | None = None
    rollover_corrected: bool = False

    @property
    def point(self) -> Point:
        return Point(self.lat, self.lon)
