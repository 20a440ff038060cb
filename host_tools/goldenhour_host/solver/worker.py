"""The search in another process, so that neither it nor its compilation ever holds up an order."""

import logging
import pickle
import subprocess
import threading
from collections import deque
from contextlib import suppress
from typing import IO, NamedTuple, cast

from goldenhour.dispatch.cpst.problem import Plan, Problem, Solution
from goldenhour_host.solver.low_priority import start_low_priority

_NICENESS = 10
_CHECK_EVERY_S = 0.5
_FIRST_PAUSE_S = 0.2
_LONGEST_PAUSE_S = 60.0

log = logging.getLogger(__name__)


class _Request(NamedTuple):
    tag: int
    problem: Problem
    start: Plan
    seconds: float
    retried: bool = False


class SearchWorker:
    """Any thread may call it. A process that dies is replaced, and its request is tried once more."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._waiting: _Request | None = None
        self._answers: deque[tuple[int, Solution]] = deque(maxlen=1)
        self._process: subprocess.Popen[bytes] | None = None
        self._supervisor: threading.Thread | None = None
        self._stopping = False

    def start(self) -> None:
        """Start the process, which compiles in the background. Requests wait until it is ready."""
        if self._supervisor is None:
            self._stopping = False
            self._supervisor = threading.Thread(target=self._supervise, name="search", daemon=True)
            self._supervisor.start()

    def submit(self, tag: int, problem: Problem, start: Plan, seconds: float) -> None:
        """Ask for a better plan than `start`, in place of any request that has not begun."""
        with self._changed:
            self._waiting = _Request(tag, problem, start, seconds)
            self._changed.notify()

    def poll(self) -> tuple[int, Solution] | None:
        """The newest answer not yet collected, with its request's tag."""
        with self._changed:
            return self._answers.pop() if self._answers else None

    def stop(self) -> None:
        with self._changed:
            self._stopping = True
            self._changed.notify()
            if self._process:
                self._process.kill()
        if self._supervisor:
            self._supervisor.join()
            self._supervisor = None

    def _supervise(self) -> None:
        pause_s = _FIRST_PAUSE_S
        while True:
            was_ready = self._run_process()
            pause_s = _FIRST_PAUSE_S if was_ready else min(2 * pause_s, _LONGEST_PAUSE_S)
            with self._changed:
                if self._changed.wait_for(lambda: self._stopping, pause_s):
                    return
            log.warning("The search process ended; starting another.")

    def _run_process(self) -> bool:
        """Serve requests with one process until it ends, and say whether it ever became ready."""
        was_ready = False
        # It ends when its input closes, however this process ends.
        with (
            suppress(OSError, EOFError, pickle.UnpicklingError),
            start_low_priority("goldenhour_host.solver.worker_process", _NICENESS) as process,
        ):
            with self._changed:
                self._process = process
                if self._stopping:
                    process.kill()
            requests, answers = cast(IO[bytes], process.stdin), cast(IO[bytes], process.stdout)
            was_ready = pickle.load(answers)
            while request := self._next_request(process):
                self._ask(request, requests, answers)
        return was_ready

    def _next_request(self, process: subprocess.Popen[bytes]) -> _Request | None:
        with self._changed:
            while not self._stopping and process.poll() is None:
                if self._waiting:
                    request, self._waiting = self._waiting, None
                    return request
                self._changed.wait(_CHECK_EVERY_S)
            return None

    def _ask(self, request: _Request, requests: IO[bytes], answers: IO[bytes]) -> None:
        try:
            pickle.dump((request.problem, request.start, request.seconds, request.tag), requests)
            requests.flush()
            solution = pickle.load(answers)
        except (OSError, EOFError, pickle.UnpicklingError):
            with self._changed:
                if not self._waiting and not request.retried:
                    self._waiting = request._replace(retried=True)
            raise
        if solution is not None:
            with self._changed:
                self._answers.append((request.tag, solution))
