"""A region: everything that stays the same from one call to the next."""

from dataclasses import dataclass, field
from pathlib import Path

from goldenhour.dispatch.settings import Settings
from goldenhour.dispatch.sites import Centre, HospitalSite, Site, UnitSpec


@dataclass(frozen=True, eq=False)
class Region:
    id: str
    """Stands in MQTT topics."""
    name: str
    bounds: tuple[float, float, float, float]
    """South, west, north, east."""
    settings: Settings = field(default_factory=Settings)
    centres: tuple[Centre, ...] = ()
    hospitals: tuple[HospitalSite, ...] = ()
    landing_zones: tuple[Site, ...] = ()
    units: tuple[UnitSpec, ...] = ()
    towns: tuple[Site, ...] = ()
    """Most important first."""
    outline: tuple[tuple[tuple[float, float], ...], ...] = ()
    """Rings of (lat, lon)."""
    file: Path | None = None
    """The region file that holds the roads, street names and map, where there is one."""
