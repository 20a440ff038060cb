"""What the rules need to know about getting from one place to another."""

from collections.abc import Sequence
from typing import Annotated, NamedTuple, Protocol

import numpy as np
from msgspec import Meta, Struct
from numpy.typing import NDArray

from goldenhour.dispatch.geo import Point
from goldenhour.dispatch.sites import Site
from goldenhour.dispatch.terms import VehicleKind


class Conditions(Struct, frozen=True, omit_defaults=True):
    """Set by control, obeyed by every planner."""

    road_factor: Annotated[float, Meta(ge=0.01, le=2)] = 1.0
    """The share of normal speed at which all roads run."""
    closures: tuple[Site, ...] = ()
    """Each closes, both ways, the stretch of road nearest to it."""
    helicopters_grounded: bool = False


class Landing(NamedTuple):
    point: Point
    zone: str | None
    """The landing zone's name; None where the helicopter lands beside the casualty."""
    walk_min: float


class Route(NamedTuple):
    metres: float
    minutes: float
    path: list[Point]
    by_road: bool


class Travel(Protocol):
    @property
    def conditions(self) -> Conditions: ...

    def minutes(
        self, kind: VehicleKind, origins: Sequence[Point], destinations: Sequence[Point]
    ) -> NDArray[np.float64]:
        """Door to door, lift-off and landing included; 0 to the same point and inf for no way."""

    def landing(self, casualty: Point) -> Landing:
        """Where a helicopter puts down for this casualty."""

    def route(self, kind: VehicleKind, origin: Point, destination: Point) -> Route | None:
        """None where there is no way."""

    def on_roads(self, point: Point) -> bool:
        """False where an ambulance's times to and from this point fall back on straight lines."""
