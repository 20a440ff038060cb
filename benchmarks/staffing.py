"""Crew numbers: the Sofia paper's table, the search, and the simulation's speed."""

import statistics
import sys
import time
from pathlib import Path

from goldenhour_host.planning.progress import quiet
from goldenhour_host.planning.staffing.figures import measure
from goldenhour_host.planning.staffing.sensitivity import study_sensitivity
from goldenhour_host.planning.staffing.simulation import Runs, draw_calls
from goldenhour_host.planning.staffing.study import study_staff

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from tests.support.sofia_paper import TABLE, sofia


def table():
    print("Rate ×  Service ×  Crews            Busy  paper  (±1.5%)   No wait  paper  (±0.005)  Search finds")
    for rate, service, crews, busy, no_wait in TABLE:
        study = study_staff(sofia().scaled(rate, service), Runs(), crews)
        ours = study.headline.overall
        print(
            f"{rate:>6}{service:>11}  {crews!s:<15}{ours.busy.mean:>6.2f}{busy:>7.2f}{ours.busy.mean / busy - 1:>+9.2%}"
            f"{ours.no_wait.mean:>10.3f}{no_wait:>7.3f}{ours.no_wait.mean - no_wait:>+10.4f}  {study.fewest.crews}"
        )


def timed(work):
    times = []
    for _ in range(5):
        wall, cpu = time.perf_counter(), time.process_time()
        work()
        times.append((time.perf_counter() - wall, time.process_time() - cpu))
    wall, cpu = map(statistics.median, zip(*times, strict=True))
    return f"{wall:.2f} s, {cpu:.2f} s of CPU"


if __name__ == "__main__":
    table()
    service, crews = sofia(), [4, 4, 8, 4]
    line = study_sensitivity(service, Runs(), crews, quiet)
    print(f"\nCrews = {line.intercept:.2f} + {line.slope:.2f} × busy crews (paper: 8.43 + 1.57)")
    once = timed(lambda: measure(service, draw_calls(service, Runs()), crews))
    print(f"A million calls, warm: {once} (target 1 s)")
    searched = timed(lambda: study_staff(service, Runs(), None))
    print(f"The same with the search for the fewest crews: {searched}")
