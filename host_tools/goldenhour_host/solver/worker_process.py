"""The far end of SearchWorker: pickled requests on standard input, answers on standard output."""

import logging
import os
import pickle
import threading
from queue import SimpleQueue
from typing import IO

from goldenhour.dispatch.cpst.problem import Plan, Problem, Solution

_Requests = SimpleQueue[tuple[Problem, Plan, float, int]]

log = logging.getLogger(__name__)


def main() -> None:
    requests: _Requests = SimpleQueue()
    threading.Thread(target=_listen, args=(requests,), daemon=True).start()
    answers = os.fdopen(os.dup(1), "wb")
    # Whatever a library prints must not land among the answers.
    os.dup2(2, 1)
    # Imported late, so that the listener is already watching while numba loads.
    from goldenhour_host.solver.solve import search, warm_up

    warm_up(quietly=True)
    _answer(answers, True)
    while True:
        problem, start, seconds, seed = requests.get()
        solution = None
        try:
            solution = search(problem, seconds=seconds, seed=seed, start=start, with_bound=False)
        except Exception:
            log.exception("The search failed, so the running plan stands.")
        _answer(answers, solution)


def _listen(requests: _Requests) -> None:
    """The input closes when the parent dies, even by SIGKILL. Leave at once then, whatever is being compiled."""
    try:
        with os.fdopen(0, "rb") as source:
            while True:
                requests.put(pickle.load(source))
    finally:
        os._exit(0)


def _answer(answers: IO[bytes], answer: Solution | bool | None) -> None:
    try:
        pickle.dump(answer, answers)
        answers.flush()
    except BrokenPipeError:
        os._exit(0)


if __name__ == "__main__":
    main()
