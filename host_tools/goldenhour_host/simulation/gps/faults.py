"""What can go wrong with a receiver, and when."""

import math
import random
import re
from typing import NamedTuple

from msgspec.structs import replace

from goldenhour.dispatch.geo import moved
from goldenhour.errors import InputError
from goldenhour.gps.dates import ROLLOVER_S
from goldenhour.gps.fix import Fix
from goldenhour_host.simulation.gps.journeys import Step
from goldenhour_host.simulation.gps.sentences import nmea_epoch, void_epoch

USUAL_SECONDS = {"lost-fix": 10, "bad-checksum": 10, "noise": 10, "unplug": 10, "rollover": math.inf, "jump": 0}
"""Every fault spoils at least one epoch."""

_JUMP_KM = 50
_NOISE_BYTES = 40
_FAULT = re.compile(r"([a-z-]+)(?:@(\d+(?:\.\d+)?))?(?:[+ ] *(\d+(?:\.\d+)?))?")


class Fault(NamedTuple):
    kind: str
    start_s: float
    seconds: float


def parse_fault(text: str) -> Fault:
    """KIND[@START][+SECONDS]; a space does for the plus."""
    match = _FAULT.fullmatch(text.strip().lower())
    if not match or match[1] not in USUAL_SECONDS:
        raise InputError(
            f"{text.strip()[:40]!r} is not a fault. Write KIND[@START][+SECONDS], as in noise@30+5, "
            f"where KIND is one of {', '.join(USUAL_SECONDS)}"
        )
    return Fault(match[1], float(match[2] or 0), float(match[3] or USUAL_SECONDS[match[1]]))


class Faults:
    """Times are real seconds since the simulation began."""

    def __init__(self, scheduled: list[Fault]) -> None:
        self._coming = scheduled
        self._ends_s: dict[str, float] = {}
        self._random = random.Random(0)

    def add(self, fault: Fault, now_s: float) -> None:
        self._coming.append(fault._replace(start_s=now_s + fault.start_s))

    def clear(self) -> None:
        self._ends_s.clear()

    def active(self, now_s: float) -> set[str]:
        self._ends_s = {kind: end_s for kind, end_s in self._ends_s.items() if now_s < end_s}
        for fault in self._coming:
            if fault.start_s <= now_s:
                self._ends_s[fault.kind] = max(now_s + fault.seconds, self._ends_s.get(fault.kind, 0))
        self._coming = [fault for fault in self._coming if fault.start_s > now_s]
        return set(self._ends_s)

    def spoil(self, step: Step, kinds: set[str]) -> bytes:
        data = step.data
        if step.fix and kinds & {"lost-fix", "rollover", "jump"}:
            fix = _falsified(step.fix, kinds)
            data = void_epoch(fix.time) if "lost-fix" in kinds else nmea_epoch(fix)
        elif "lost-fix" in kinds:
            data = void_epoch(None)
        if "bad-checksum" in kinds:
            data = re.sub(rb"\*([0-9A-Fa-f]{2})", lambda match: b"*%02X" % (int(match[1], 16) ^ 0x55), data)
        if "noise" in kinds:
            data = re.sub(rb"\$", lambda _: self._random.randbytes(_NOISE_BYTES) + b"$", data)
        return data


def _falsified(fix: Fix, kinds: set[str]) -> Fix:
    if "rollover" in kinds and fix.time is not None:
        fix = replace(fix, time=fix.time - ROLLOVER_S)
    if "jump" in kinds:
        elsewhere = moved(fix.point, 45, _JUMP_KM)
        fix = replace(fix, lat=elsewhere.lat, lon=elsewhere.lon)
    return fix
