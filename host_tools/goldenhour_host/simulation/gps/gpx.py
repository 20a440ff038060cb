"""A GPX track or route as a journey."""

from datetime import UTC, datetime
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

from goldenhour.dispatch.geo import Point
from goldenhour.errors import InputError
from goldenhour.formats.coordinates import parse_lat_lon
from goldenhour.formats.text import decode, read_bytes
from goldenhour_host.simulation.gps.journeys import Journey


def read_gpx(path: Path, untimed_kmh: float) -> Journey:
    """Keeps to the file's own times if every point has one."""
    data = read_bytes(path)
    # Only numbers and times are read, so the code page of the names does not matter. Zeros mean UTF-16.
    text = decode(data, str(path), None if 0 in data[:4] else "latin-1")
    try:
        root = ElementTree.fromstring(text.strip())
    except ElementTree.ParseError as error:
        raise InputError(f"{path}: is not GPX: {error}") from None
    elements = root.findall(".//{*}trkpt") or root.findall(".//{*}rtept") or root.findall(".//{*}wpt")
    if not elements:
        raise InputError(f"{path}: holds no track, route or waypoints")
    points, times = [], []
    for number, element in enumerate(elements, 1):
        try:
            points.append(_point(element))
            if stamp := element.findtext("{*}time", "").strip():
                times.append(_unix_time(stamp))
        except InputError as error:
            raise InputError(f"{path}, point {number}: {error}") from None
    # Route planners stamp every point with the moment of export.
    if len(times) < len(points) or len(set(times)) == 1:
        return Journey.at_speed(points, untimed_kmh)
    for number, (earlier, later) in enumerate(pairwise(times), 2):
        if later < earlier:
            raise InputError(f"{path}, point {number}: its time is before that of the point before it")
    return Journey(points, [time - times[0] for time in times])


def _point(element: ElementTree.Element) -> Point:
    return parse_lat_lon(element.get("lat", ""), element.get("lon", ""))


def _unix_time(text: str) -> float:
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        raise InputError(f"{text[:40]!r} is not a time such as 2027-01-31T08:00:00Z") from None
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
