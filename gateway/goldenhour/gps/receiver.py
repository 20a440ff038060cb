"""Keeps one receiver open and decoded, and knows what is wrong with it."""

import logging
import math
import threading
import time
from collections.abc import Callable

from goldenhour.gps.channel import Channel, ChannelError
from goldenhour.gps.decoder import Decoder
from goldenhour.gps.fix import Fix

# Real seconds, also in a simulation.
RETRY_S = 0.5
LOST_AFTER_S = 3.0
SILENT_AFTER_S = 5.0
RATE_TRIAL_S = 1.5
PROVEN_RATE_TRIAL_S = 10.0
"""Longer, because a receiver may fill the time between sentences with binary messages."""

_RATE_TRIAL_BYTES = 120
# A UART hands over a few bytes at a time; letting them gather saves most of the wake-ups.
_GATHER_S = 0.01
_GATHER_BELOW_BYTES = 64

log = logging.getLogger(__name__)


class Receiver:
    def __init__(
        self, address: str, channel: Channel, on_fix: Callable[["Receiver", Fix], None], now: Callable[[], float]
    ) -> None:
        self.address = address
        self.channel = channel
        self.decoder = Decoder(now)
        self.fixes = 0
        self.fixes_in_a_row = 0
        self.rollover_corrected = False
        self._on_fix = on_fix
        self._fault: str | None = None
        self._unreachable = False
        self._fix_at = self._jump_at = -math.inf
        self._heard_at = time.monotonic()
        self._junk_since = 0.0
        self._junk_bytes = 0
        self._rate_proven = False

    @property
    def delivering(self) -> bool:
        return not self._unreachable and time.monotonic() - self._fix_at < LOST_AFTER_S

    @property
    def problem(self) -> str | None:
        if self.delivering:
            return None
        if self._fault:
            return self._fault
        if time.monotonic() - self._jump_at < LOST_AFTER_S:
            return f"The position from {self.channel.name} has jumped, and is not yet believed."
        if self.decoder.framer.sentences:
            return f"The receiver at {self.channel.name} has no fix: it needs a view of the sky."
        return f"Waiting for the receiver at {self.channel.name}."

    def run(self, stopping: threading.Event) -> None:
        while not stopping.is_set():
            try:
                self._open()
                if 0 < self._listen() < _GATHER_BELOW_BYTES:
                    stopping.wait(_GATHER_S)
            except ChannelError as error:
                self._deliver(self.decoder.end())
                self._lose(str(error))
                stopping.wait(RETRY_S)
            except Exception:
                # A dead thread would leave the crew with an ageing position and no explanation.
                log.exception("Reading %s failed", self.address)
                self._lose(f"Reading {self.channel.name} failed; the log says why.")
                stopping.wait(RETRY_S)
        self.channel.close()

    def _open(self) -> None:
        self.channel.open()
        if self._unreachable:
            self._fault = f"Waiting for the receiver at {self.channel.name}."
            self._unreachable, self._heard_at, self._junk_bytes = False, time.monotonic(), 0

    def _lose(self, fault: str) -> None:
        self.channel.close()
        self._fault, self._unreachable, self._fix_at = fault, True, -math.inf

    def _listen(self) -> int:
        data = self.channel.read()
        framer, jumps = self.decoder.framer, self.decoder.jumps
        sentences, rejected, dropped = framer.sentences, framer.rejected, jumps.dropped
        self._deliver(self.decoder.feed(data) if data else self.decoder.flush())
        now = time.monotonic()
        if jumps.dropped > dropped:
            self._jump_at = now
        if framer.sentences > sentences:
            self._fault, self._heard_at, self._junk_bytes = None, now, 0
            self._rate_proven = True
        elif data:
            self._hear_junk(len(data), framer.rejected > rejected, now)
        elif now - self._heard_at > SILENT_AFTER_S:
            self._fault, self._heard_at = f"The receiver at {self.channel.name} sends nothing.", now
            self.channel.try_elsewhere()
        return len(data)

    def _hear_junk(self, count: int, like_nmea: bool, now: float) -> None:
        self._heard_at = now
        if like_nmea:
            # Legible text proves the rate right.
            self._fault = f"Sentences from {self.channel.name} have wrong or missing checksums: check the cable."
            self._junk_bytes = 0
            return
        if not self._junk_bytes:
            self._junk_since = now
        self._junk_bytes += count
        trial_s = PROVEN_RATE_TRIAL_S if self._rate_proven else RATE_TRIAL_S
        if self._junk_bytes >= _RATE_TRIAL_BYTES and now - self._junk_since >= trial_s:
            advice = "check the baud rate, and that" if self.channel.baud else "check that"
            self._fault = f"Bytes arrive from {self.channel.name} but no NMEA: {advice} the receiver is set to NMEA."
            self._junk_bytes, self._rate_proven = 0, False
            self.channel.try_another_rate()

    def _deliver(self, fixes: list[Fix]) -> None:
        for fix in fixes:
            self.fixes += 1
            self.fixes_in_a_row = self.fixes_in_a_row + 1 if self.delivering else 1
            self.rollover_corrected = fix.rollover_corrected
            self._fix_at = time.monotonic()
            self._on_fix(self, fix)
