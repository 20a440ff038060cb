"""Centres, hospitals and other places, from CSV files."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from statistics import median_low
from typing import Literal

from goldenhour.dispatch.geo import Point, distances_km
from goldenhour.dispatch.sites import Centre, HospitalSite, Site
from goldenhour.errors import InputError
from goldenhour.formats.coordinates import check_in_region
from goldenhour.formats.csv_reader import LAT, LON, CsvTable, Row, read_csv
from goldenhour.formats.wording import quoted

STRAY_KM = 1500
"""A place this far from the rest of its file is a slip, in any region that one control could serve."""

_SITE = {
    "id": ("code", "код"),
    "name": ("centre", "center", "hospital", "station", "base", "zone", "town", "име"),
    "lat": LAT,
    "lon": LON,
}
_BEDS = {
    f"beds_{severity}": (f"beds_severity_{severity}", f"severity_{severity}", f"beds_{word}", f"{word}_beds", word)
    for severity, word in enumerate(("minor", "serious", "life_threatening"), 1)
}
_MAX_BEDS = 1_000_000
_CENTRE_KINDS: dict[str, Literal["ground", "air"]] = {
    "ground": "ground",
    "ambulance": "ground",
    "station": "ground",
    "air": "air",
    "air base": "air",
    "helicopter": "air",
    "hems": "air",
}


def read_sites(path: Path) -> tuple[Site, ...]:
    return tuple(_sites(path, read_csv(path, _SITE, ("lat", "lon"))))


def read_centres(path: Path) -> tuple[Centre, ...]:
    table = read_csv(path, _SITE | {"kind": ("type", "вид")}, ("lat", "lon"))
    return tuple(
        Centre(site.id, site.name, site.lat, site.lon, row.choice("kind", _CENTRE_KINDS, "ground"))
        for site, row in zip(_sites(path, table), table.rows, strict=True)
    )


def read_hospitals(path: Path) -> tuple[HospitalSite, ...]:
    table = read_csv(path, _SITE | _BEDS, ("lat", "lon"))
    sites = _sites(path, table)
    if not any("bed" in heading.casefold() for heading in table.headers) and not _BEDS.keys() & table.found:
        return tuple(HospitalSite(site.id, site.name, site.lat, site.lon) for site in sites)
    if missing := [column for column in _BEDS if column not in table.found]:
        raise InputError(f"{path}: beds are counted by severity, and the header has no column {', '.join(missing)}")
    return tuple(
        HospitalSite(site.id, site.name, site.lat, site.lon, _beds(row))
        for site, row in zip(sites, table.rows, strict=True)
    )


def read_outline(path: Path) -> tuple[tuple[Point, ...], ...]:
    rings: dict[str, list[Point]] = {}
    for row in read_csv(path, {"ring": (), "lat": LAT, "lon": LON}, ("lat", "lon")).rows:
        rings.setdefault(row.text("ring"), []).append(row.point())
    return tuple(tuple(ring) for ring in rings.values())


def _beds(row: Row) -> tuple[int, int, int]:
    minor, serious, life_threatening = (row.integer_within(column, 0, _MAX_BEDS) for column in _BEDS)
    return minor, serious, life_threatening


def _sites(path: Path, table: CsvTable) -> list[Site]:
    if not {"id", "name"} & table.found.keys():
        raise InputError(f"{path}: the header has no column 'id' and no column 'name'")
    sites = []
    namesakes: Counter[str] = Counter()
    lines: dict[str, int] = {}
    for row in table.rows:
        name = row.text("name") or row.text("id")
        if not name:
            raise row.error("has no id and no name")
        # A town's station and its air base may share a name; only ids that the user gave must differ.
        namesakes[name] += 1
        site_id = row.text("id") or (name if namesakes[name] == 1 else f"{name} {namesakes[name]}")
        if lines.setdefault(site_id, row.line) != row.line:
            raise row.error(f"the id {quoted(site_id)} is already used in row {lines[site_id]}")
        sites.append(Site(site_id, name, *row.point()))
    _check_strays([site.point for site in sites], table.rows)
    return sites


def _check_strays(points: Sequence[Point], rows: Sequence[Row]) -> None:
    if len(points) < 3:
        return
    middle = Point(median_low(point.lat for point in points), median_low(point.lon for point in points))
    farthest = int(distances_km([middle], points).argmax())
    try:
        check_in_region(points[farthest], (*middle, *middle), "the area of the other rows", STRAY_KM)
    except InputError as error:
        raise rows[farthest].error(str(error)) from None
