"""The time of day for a computer whose own clock cannot be trusted."""

import time
from collections.abc import Callable
from typing import Literal

from goldenhour.dispatch.settings import Section
from goldenhour.dispatch.terms import Positive

Source = Literal["system", "gps", "control"]

# No working clock reads earlier than this release.
EARLIEST = 1_796_083_200.0  # 2026-12-01
_TOLERANCE_S = 2.0
# A message that was held up on its way reads early, which is no reason to turn the clock back.
_LONGEST_DELAY_S = 30.0


class Pace(Section, frozen=True):
    """Faster time for simulations: from the Unix time `epoch` on, time runs `speed` times as fast."""

    speed: Positive = 1
    epoch: float = 0

    def at(self, unix_time: float) -> float:
        return self.epoch + (unix_time - self.epoch) * self.speed


class Clock:
    """Runs on the monotonic clock, so that steps of the system clock do not reach it.

    Control's time is the fleet's common time and outranks GPS, which outranks the system clock at start.
    """

    def __init__(
        self,
        pace: Pace | None = None,
        monotonic: Callable[[], float] = time.monotonic,
        system: Callable[[], float] | None = None,
    ) -> None:
        pace = pace or Pace()
        self.monotonic = monotonic
        self.speed = pace.speed
        self.source: Source = "system"
        self._offset = pace.at((system or time.time)()) - monotonic() * self.speed

    def now(self) -> float:
        return self._offset + self.monotonic() * self.speed

    def not_before(self, floor: float) -> None:
        """A Pi with no battery clock wakes in the past; its journal knows better."""
        self._offset += max(0.0, floor - self.now())

    def set(self, unix_time: float, source: Source) -> float:
        """Take the time from `source` unless a better one has spoken. Returns the step in seconds."""
        if source == "gps" and (self.source == "control" or unix_time < EARLIEST):
            return 0.0
        behind_s = _LONGEST_DELAY_S if source == self.source else _TOLERANCE_S
        self.source = source
        step = unix_time - self.now()
        if -behind_s <= step / self.speed <= _TOLERANCE_S:
            return 0.0
        self._offset += step
        return step
