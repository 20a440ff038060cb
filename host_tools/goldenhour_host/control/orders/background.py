"""Planning a large incident away from control's lock: routing in a thread, and solving in a process."""

import pickle
import subprocess
import sys
import threading
from collections.abc import Callable

from goldenhour.dispatch.replanning import LivePlan, Solved, Task, solve
from goldenhour_host.solver.low_priority import start_low_priority

Job = Callable[[Callable[[Task], Solved]], LivePlan]
"""Plans, with the solver that it is given."""

_NICENESS = 5


class Background:
    """One job at a time."""

    def __init__(self) -> None:
        self._thread: threading.Thread | None = None
        self._process: subprocess.Popen[bytes] | None = None
        self._result: LivePlan | None = None
        self._stopping = False

    @property
    def idle(self) -> bool:
        return self._thread is None

    @property
    def done(self) -> bool:
        return self._thread is not None and not self._thread.is_alive()

    def begin(self, job: Job) -> None:
        def work() -> None:
            self._result = job(self._solve_apart)

        self._thread = threading.Thread(target=work, name="planning", daemon=True)
        self._thread.start()

    def take(self) -> LivePlan | None:
        if not self.done:
            return None
        result, self._result, self._thread = self._result, None, None
        return result

    def stop(self) -> None:
        self._stopping = True
        if process := self._process:
            process.kill()

    def _solve_apart(self, task: Task) -> Solved:
        """A thread would hold the interpreter, and with it every request."""
        with start_low_priority(__name__, _NICENESS) as self._process:
            answer, _ = self._process.communicate(b"" if self._stopping else pickle.dumps(task))
        if self._process.returncode:
            raise ChildProcessError(f"the planning process ended with status {self._process.returncode}")
        solved: Solved = pickle.loads(answer)
        return solved


if __name__ == "__main__" and (request := sys.stdin.buffer.read()):
    pickle.dump(solve(pickle.loads(request)), sys.stdout.buffer)
