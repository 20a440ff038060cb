"""From a name to a place, and from a place to words that a crew knows."""

import contextlib
from typing import NamedTuple

from goldenhour.dispatch.geo import Point, bearing_deg, distance_km
from goldenhour.dispatch.sites import Site
from goldenhour.errors import InputError
from goldenhour.region.model import Region
from goldenhour.region.spelling import search_words
from goldenhour.region.store import once_per_region, store_of
from goldenhour.region.stretches import stretches_of
from goldenhour.region.towns import towns_of

_MAX_WORDS = 8
_STREETS_COMPARED = 200
_BESIDE_STREET_M = 150.0
_IN_TOWN_KM = 1.0
_COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")


class _Entry(NamedTuple):
    site: Site
    name: str
    """The search words of its own name."""
    words: str
    """Those, its other names and its town. Each word has a space before it."""


def find_places(region: Region, text: str, limit: int = 8) -> list[Site]:
    """Towns, hospitals, centres and streets in which every word of `text` starts a word; best first."""
    words = search_words(text)[:_MAX_WORDS]
    # The map has no house numbers, so "Landstrasse 12" finds the street.
    found = _matching(region, words) or _matching(region, [word for word in words if not word[0].isdigit()])
    return [entry.site for entry in found[:limit]]


def describe(region: Region, point: Point) -> str:
    """'Landstrasse, Vaduz', '6 km NE of Lovech', or coordinates where the region names nothing."""
    street = _street_at(region, point)
    town = towns_of(region).around(point)
    if town is None:
        return street or f"{point.lat:.5f}, {point.lon:.5f}"
    km = distance_km(town.point, point)
    if km < max(_IN_TOWN_KM, 2 * town.spread_km if street else 0):
        where = town.name
    else:
        where = f"{km:.0f} km {_COMPASS[round(bearing_deg(town.point, point) / 45) % 8]} of {town.name}"
    return f"{street}, {where}" if street and street != where else where


def _street_at(region: Region, point: Point) -> str:
    # A damaged file must not stop a call from being taken; RegionTravel reports it.
    with contextlib.suppress(InputError):
        stretches = stretches_of(region)
        if snap := stretches and stretches.snap(point, _BESIDE_STREET_M):
            return snap.stretch.name
    return ""


def _matching(region: Region, words: list[str]) -> list[_Entry]:
    if not words:
        return []
    found = _listed(region)
    for start in (f" {word}" for word in words):
        found = [entry for entry in found if start in entry.words]
    typed = " ".join(words)
    return sorted(found + _streets(region, words), key=lambda entry: _mismatch(entry, typed))


def _mismatch(entry: _Entry, typed: str) -> tuple[bool, bool, bool]:
    """The whole name, then its start, then a later word of it, and last a match on the town alone."""
    whole = f"{typed} ".startswith(f"{entry.name} ")
    return not whole, not entry.name.startswith(typed), f" {typed.split()[0]}" not in f" {entry.name}"


def _streets(region: Region, words: list[str]) -> list[_Entry]:
    store = store_of(region)
    if store is None:
        return []
    # Search words hold only letters and digits, so none can end its quotes.
    starts = " ".join(f'"{word}"*' for word in words)
    query = (
        "SELECT id, name, town, lat, lon FROM streets "
        "WHERE id IN (SELECT rowid FROM street_words WHERE street_words MATCH ? LIMIT ?)"
    )
    # A name typed in full must not be crowded out by the longer ones that start with it.
    rows = {row for match in (starts, starts.replace("*", "")) for row in store.rows(query, [match, _STREETS_COMPARED])}
    return [
        _entry(Site(f"street-{id_}", f"{name}, {town}" if town else name, lat, lon), name)
        for id_, name, town, lat, lon in sorted(rows)
    ]


@once_per_region
def _listed(region: Region) -> list[_Entry]:
    towns = [_entry(town, town.name, town.other_names) for town in towns_of(region).all]
    return towns + [_entry(site, site.name) for site in (*region.hospitals, *region.centres)]


def _entry(site: Site, name: str, other_names: str = "") -> _Entry:
    words = "".join(f" {word}" for word in search_words(f"{site.name} {other_names}"))
    return _Entry(Site(site.id, site.name, site.lat, site.lon), " ".join(search_words(name)), words)
