import os
import subprocess
import sys

import psutil
import pytest

from goldenhour.dispatch.cpst.problem import Plan
from goldenhour_host.simulation.waiting import wait_for
from goldenhour_host.solver.solve import warm_up
from goldenhour_host.solver.worker import SearchWorker
from tests.support.processes import gives_way, has_ended
from tests.support.tiny_problems import along_a_road, casualty, plan_of, written

PROBLEM = along_a_road([casualty("far", 40), casualty("near", 5)])
RUNNING = plan_of(A="far>H, near>H")
PARENT = """
import sys
from goldenhour_host.solver.worker import SearchWorker
SearchWorker().start()
print("numba" in sys.modules, flush=True)
sys.stdin.read()
"""


def search_processes():
    children = (child for child in psutil.Process().children() if not has_ended(child))
    return [child for child in children if "goldenhour_host.solver.worker_process" in child.cmdline()]


@pytest.fixture
def worker():
    warm_up()
    worker = SearchWorker()
    yield worker
    worker.stop()


def test_it_answers_the_newest_request_outlives_a_kill_and_leaves_nothing(worker):
    worker.submit(1, PROBLEM, Plan(), 60)
    worker.submit(2, PROBLEM, RUNNING, 60)
    assert worker.poll() is None
    worker.start()

    tag, solution = wait_for(worker.poll, "an answer")
    assert (tag, written(solution.plan), solution.lower_bound) == (2, {"A": "near>H, far>H"}, None)
    assert worker.poll() is None

    (process,) = search_processes()
    assert gives_way(process)
    process.kill()
    worker.submit(3, PROBLEM, RUNNING, 60)
    assert wait_for(worker.poll, "an answer from a new process")[0] == 3

    worker.stop()
    assert search_processes() == []


def test_it_can_be_stopped_before_it_is_ready(worker):
    worker.start()
    wait_for(search_processes, "the process")

    worker.stop()

    assert search_processes() == []


def test_it_dies_with_a_parent_that_is_killed_while_it_compiles(tmp_path):
    cold = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    command = [sys.executable, "-c", PARENT]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=cold, text=True) as parent:
        assert parent.stdout.readline() == "False\n"
        (child,) = wait_for(psutil.Process(parent.pid).children, "the search process")
        wait_for(lambda: any(tmp_path.iterdir()) and child.cpu_times().user > 1.5, "compilation", limit_s=150)
        parent.kill()

    wait_for(lambda: has_ended(child), "the search process to end")
    assert not list(tmp_path.rglob("kernel.anneal*")), "it went on to finish compiling"
