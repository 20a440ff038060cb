"""Sends a simulation's epochs on time, spoilt by whichever faults are on."""

import queue
import time
from collections.abc import Callable, Iterable, Sequence

from goldenhour.errors import InputError
from goldenhour_host.simulation.gps.faults import Fault, Faults, parse_fault
from goldenhour_host.simulation.gps.journeys import Step
from goldenhour_host.simulation.gps.outputs import Output

_POLL_S = 0.05
# A reader empties the port just after opening it, and loses what is unread when the port closes.
_SETTLE_S = 0.5
_MAX_CATCH_UP_S = 1.0


class Player:
    def __init__(
        self,
        outputs: Sequence[Output],
        scheduled: Iterable[Fault],
        on_faults: Callable[[set[str]], None],
        on_mistake: Callable[[str], None],
    ) -> None:
        self._outputs = outputs
        self._faults = Faults(list(scheduled))
        self._on_faults = on_faults
        self._on_mistake = on_mistake
        self._commands: queue.SimpleQueue[str] = queue.SimpleQueue()
        self._active: set[str] = set()

    def command(self, line: str) -> None:
        """A fault, or `clear`. May be called from any thread."""
        self._commands.put(line.strip())

    def wait_for_reader(self) -> None:
        while not any(output.has_reader for output in self._outputs):
            time.sleep(_POLL_S)
        time.sleep(_SETTLE_S)

    def play(self, steps: Iterable[Step], seconds: float) -> None:
        due = time.monotonic()
        elapsed_s = 0.0
        for count, step in enumerate(steps):
            after_s = step.after_s if count else 0
            # Counted from the steps, so that a fault hits the same epochs on every run.
            elapsed_s = round(elapsed_s + after_s, 9)
            if elapsed_s >= seconds:
                break
            due = max(due + after_s, time.monotonic() - _MAX_CATCH_UP_S)
            time.sleep(max(0.0, due - time.monotonic()))
            self._obey(elapsed_s)
            self._send(step, self._faults.active(elapsed_s))
        time.sleep(_SETTLE_S)

    def _obey(self, elapsed_s: float) -> None:
        while not self._commands.empty():
            line = self._commands.get()
            try:
                if line.lower() == "clear":
                    self._faults.clear()
                elif line:
                    self._faults.add(parse_fault(line), elapsed_s)
            except InputError as error:
                self._on_mistake(str(error))

    def _send(self, step: Step, active: set[str]) -> None:
        data = self._faults.spoil(step, active)
        for output in self._outputs:
            if "unplug" not in active:
                output.plug()
                output.write(data)
            elif "unplug" not in self._active:
                # A plug is pulled in the middle of a sentence.
                output.write(data[:20])
                output.unplug()
        if active != self._active:
            self._active = active
            self._on_faults(active)
