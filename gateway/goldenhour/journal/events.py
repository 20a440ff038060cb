"""An event and a position, as stored and as sent."""

import random
from typing import Annotated

import msgspec
from msgspec import Meta, Struct

from goldenhour.dispatch.geo import Point
from goldenhour.dispatch.records import Id, UnixTime
from goldenhour.dispatch.terms import Latitude, Longitude

Seq = Annotated[int, Meta(ge=0, le=2**53)]

# No I, L, O or U, which are misheard and misread on the radio.
_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
id_source = random.Random()
"""Seeded only by simulations that must repeat exactly."""


def new_id(length: int = 12) -> str:
    """Random, so that ids made after a restore or on a new SD card meet none made before."""
    return "".join(id_source.choices(_ALPHABET, k=length))


class Event(Struct, frozen=True):
    seq: Seq
    id: Id
    time: UnixTime
    kind: Annotated[str, Meta(max_length=64)]
    data: msgspec.Raw


class Position(Struct, frozen=True, array_like=True):
    seq: Seq
    """Its place in the unit's track; 0 for a live position that is not kept."""
    time: UnixTime
    lat: Latitude
    lon: Longitude
    speed_kmh: float | None = None
    course_deg: float | None = None
    trip: Id | None = None

    @property
    def point(self) -> Point:
        return Point(self.lat, self.lon)
