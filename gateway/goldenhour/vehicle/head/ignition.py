"""Shut the computer down once the vehicle has been left."""

import logging
import subprocess
import time
from collections.abc import Callable

from goldenhour.vehicle.config import HeadConfig

_log = logging.getLogger(__name__)
_RETRY_S = 60.0
_COMMAND_LIMIT_S = 10.0


class ShutdownTimer:
    def __init__(self, config: HeadConfig, monotonic: Callable[[], float] = time.monotonic) -> None:
        self.problem: str | None = None
        self._config = config
        self._monotonic = monotonic
        self._due: float | None = None

    def left_s(self) -> float | None:
        due = self._due
        return None if due is None else max(0.0, due - self._monotonic())

    def cancel(self) -> None:
        self._due = None
        self.problem = None

    def count_down(self) -> None:
        """Call this for as long as the vehicle is left: it starts the delay, and shuts down at its end."""
        if not self._config.shutdown_command:
            return
        if self._due is None:
            self._due = self._monotonic() + self._config.shutdown_after_s
        if self.left_s() == 0:
            self._shut_down()
            self._due = self._monotonic() + _RETRY_S

    def _shut_down(self) -> None:
        _log.info("The ignition is off: shutting down")
        try:
            subprocess.run(
                self._config.shutdown_command, stdin=subprocess.DEVNULL, check=True, timeout=_COMMAND_LIMIT_S
            )
        except (OSError, subprocess.SubprocessError) as error:
            self.problem = f"head.shutdown_command failed: {error}"
            _log.error("%s", self.problem)
