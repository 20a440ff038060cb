"""A receiver's log, played byte for byte at the pace of its own times."""

import re
from collections.abc import Iterator
from pathlib import Path

from goldenhour.gps.dates import seconds_between
from goldenhour.gps.decoder import Decoder
from goldenhour.gps.framing import Framer
from goldenhour.gps.recording import no_nmea, read_recording
from goldenhour.gps.reports import read_report
from goldenhour_host.simulation.gps.journeys import Step

_SAME_EPOCH_S = 0.01
_USUAL_GAP_S = 1.0
_LONGEST_GAP_S = 10.0
_LARGEST_STEP_BYTES = 8192


class Replay:
    def __init__(self, path: Path) -> None:
        self._log = b"".join(read_recording(path))
        framer = Framer()
        framer.feed(self._log)
        framer.end()
        if not framer.sentences and not framer.rejected:
            raise no_nmea(path)

    def steps(self, rate_hz: float | None, speed_up: float, once: bool) -> Iterator[Step]:
        """With `rate_hz`, epochs are evenly spaced whatever their times. Unless `once`, the log repeats."""
        while True:
            decoder = Decoder()
            for gap_s, data in self._epochs():
                fixes = decoder.feed(data) + decoder.flush()
                yield Step((1 / rate_hz if rate_hz else gap_s) / speed_up, data, fixes[-1] if fixes else None)
            if once:
                return

    def _epochs(self) -> Iterator[tuple[float, bytes]]:
        """Each epoch's bytes, after the seconds since the one before."""
        gap_s, start = _USUAL_GAP_S, 0
        day_s: float | None = None
        untimed_kinds: set[str] = set()
        for match in re.finditer(rb"\$[^$]*", self._log):
            report = next(map(read_report, Framer().feed(match[0])), None)
            next_gap_s = _USUAL_GAP_S if match.start() - start > _LARGEST_STEP_BYTES else None
            if report and report.day_ms is not None and report.kind != "ZDA":
                moved_s = 0 if day_s is None else seconds_between(day_s, report.day_ms / 1000)
                day_s = report.day_ms / 1000
                if abs(moved_s) >= _SAME_EPOCH_S:
                    next_gap_s = moved_s if 0 < moved_s <= _LONGEST_GAP_S else _USUAL_GAP_S
            elif report and report.kind in ("RMC", "GGA"):
                # Before it knows the time, a receiver's epochs show only in sentences coming round again.
                if report.kind in untimed_kinds:
                    next_gap_s = _USUAL_GAP_S
                    untimed_kinds.clear()
                untimed_kinds.add(report.kind)
            if next_gap_s:
                yield gap_s, self._log[start : match.start()]
                gap_s, start = next_gap_s, match.start()
        yield gap_s, self._log[start:]
