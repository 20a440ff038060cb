"""Writes what a receiver would send."""

import time
from datetime import UTC, datetime

import pynmea2

from goldenhour.gps.fix import KMH_PER_KNOT, Fix

_STEPS_PER_MINUTE = 100_000


def nmea_epoch(fix: Fix) -> bytes:
    """GGA, GSA and RMC for one fix. An undated fix gets the present time of day and no date."""
    clock, date = _clock_and_date(fix.time)
    position = f"{_angle(fix.lat, 2, 'NS')},{_angle(fix.lon, 3, 'EW')}"
    knots = "" if fix.speed_kmh is None else f"{fix.speed_kmh / KMH_PER_KNOT:.2f}"
    course = "" if fix.course_deg is None else f"{round(fix.course_deg, 1) % 360:.1f}"
    return _framed(
        f"GPGGA,{clock},{position},1,08,0.9,0.0,M,0.0,M,,",
        "GPGSA,A,3,02,05,07,13,15,20,24,30,,,,,1.6,0.9,1.3",
        f"GPRMC,{clock},A,{position},{knots},{course},{date},,,A",
    )


def void_epoch(unix_time: float | None) -> bytes:
    """What a receiver sends in a tunnel."""
    clock, date = _clock_and_date(unix_time)
    return _framed(
        f"GPGGA,{clock},,,,,0,00,99.9,,,,,,",
        "GPGSA,A,1,,,,,,,,,,,,,99.9,99.9,99.9",
        f"GPRMC,{clock},V,,,,,,,{date},,,N",
    )


def _clock_and_date(unix_time: float | None) -> tuple[str, str]:
    seconds, milliseconds = divmod(round((time.time() if unix_time is None else unix_time) * 1000), 1000)
    moment = datetime.fromtimestamp(seconds, UTC)
    return f"{moment:%H%M%S}.{milliseconds:03}", "" if unix_time is None else f"{moment:%d%m%y}"


def _angle(degrees: float, width: int, hemispheres: str) -> str:
    # Rounded before it is split, or 59.999999 minutes would be written as 60.
    whole, steps = divmod(round(abs(degrees) * 60 * _STEPS_PER_MINUTE), 60 * _STEPS_PER_MINUTE)
    return f"{whole:0{width}}{steps / _STEPS_PER_MINUTE:08.5f},{hemispheres[1 if degrees < 0 else 0]}"


def _framed(*bodies: str) -> bytes:
    return "".join(f"${body}*{pynmea2.NMEASentence.checksum(body):02X}\r\n" for body in bodies).encode()
