"""Every planner side by side, as the excess over the best known value.

    .venv/bin/python benchmarks/planners.py [PROBLEM ...] [--methods greedy,search] [--seed N]

Search, exact and the arc model get equal time. Every plan is timed and checked again before it counts.
"""

import argparse
import json
import resource
import sys
import time
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from arc_model import solve_arc_model, too_large
from simple_rules import ratio_rule, worst_first

from goldenhour.dispatch.cpst.greedy import greedy
from goldenhour.dispatch.cpst.timing import timetable
from goldenhour.formats.cpst_file import read_problem
from goldenhour_host.solver.solve import exact, search, warm_up

FOLDER = Path(__file__).resolve().parents[2] / "shared" / "cpst"
GENERATED = ("city-8", "rural-10", "city-12", "city-25", "city-64", "rural-80", "city-212", "rural-1000")
EXAMPLES = ("example-a", "example-b", "example-c", "example-d")
TO_PROVE = (*EXAMPLES, *GENERATED[:3])
QUICK = {"worst-first": worst_first, "ratio": ratio_rule, "greedy": greedy}
METHODS = (*QUICK, "search", "exact", "arc")


class Result(NamedTuple):
    excess: float | None
    seconds: float
    proved: bool = False
    bound: float | None = None

    def __str__(self):
        if self.excess is None:
            return "no plan" if self.seconds else "too large"
        return f"{self.excess:+z.2f}%{'*' if self.proved else ' '}{self.seconds:6.2f} s"


def measure(method, problem, best_known, seed):
    def excess(objective):
        return 100 * (objective / best_known - 1)

    seconds = 30 if len(problem.casualties) > 212 else 5
    if method in QUICK:
        began = time.perf_counter()
        plan = QUICK[method](problem)
        seconds = time.perf_counter() - began
        return Result(excess(timetable(problem, plan).objective), seconds)
    if method == "arc":
        plan, proved, seconds = (None, False, 0) if too_large(problem) else solve_arc_model(problem, seconds)
        return Result(plan and excess(timetable(problem, plan).objective), seconds, proved)
    solution = (search if method == "search" else exact)(problem, seconds=seconds, seed=seed)
    objective = timetable(problem, solution.plan).objective
    return Result(excess(objective), solution.solve_seconds, solution.optimal, excess(solution.lower_bound))


def targets(results, peak_mb):
    """Each target that the run can judge, its figure, and the most that is allowed."""
    checks = [
        ("greedy", "mean excess, %", GENERATED, "excess", mean, 3),
        ("greedy", "worst excess, %", GENERATED, "excess", max, 7),
        ("greedy", "city-212, s", ["city-212"], "seconds", max, 0.3),
        ("greedy", "rural-1000, s", ["rural-1000"], "seconds", max, 3),
        ("search", "mean excess up to 212, %", GENERATED[:-1], "excess", mean, 0.3),
        ("search", "worst excess up to 212, %", GENERATED[:-1], "excess", max, 1),
        ("search", "longest up to 212, s", GENERATED[:-1], "seconds", max, 5),
        ("search", "rural-1000 excess, %", ["rural-1000"], "excess", max, 1),
        ("search", "bound's distance on city-64 and -212, %", ["city-64", "city-212"], "bound", lambda b: -min(b), 10),
        ("exact", "small problems not proved", TO_PROVE, "proved", lambda proofs: proofs.count(False), 0),
        ("exact", "longest proof, s", TO_PROVE, "seconds", max, 30),
    ]
    for method, what, names, field, summary, most in checks:
        if all((name, method) in results for name in names):
            yield f"{method}: {what}", summary([getattr(results[name, method], field) for name in names]), most
    # The peak is the whole process's, and the arc model's would hide the search's.
    if ("rural-1000", "search") in results and all(method != "arc" for _, method in results):
        yield "search: peak memory, MB", peak_mb, 1000


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("problems", nargs="*", default=[*EXAMPLES, *GENERATED], metavar="PROBLEM")
    parser.add_argument("--methods", type=lambda text: text.split(","), default=METHODS, help=",".join(METHODS))
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    if not FOLDER.is_dir():
        sys.exit("The benchmark needs the reference data: put the `shared` folder beside this checkout.")
    best = json.loads((FOLDER / "best.json").read_text())
    if unknown := (set(arguments.problems) - best.keys()) | (set(arguments.methods) - set(METHODS)):
        parser.error(f"there is no problem or method {min(unknown)}")
    warm_up()
    results, heading = {}, f"{'bound':>9}" if "search" in arguments.methods else ""
    print(f"{'* proved':11}{'best known':>12}{''.join(f'{method:>18}' for method in arguments.methods)}{heading}")
    for name in arguments.problems:
        problem, best_known = read_problem(FOLDER / f"{name}.json"), best[name]["best_known"]
        row = {method: measure(method, problem, best_known, arguments.seed) for method in arguments.methods}
        results |= {(name, method): result for method, result in row.items()}
        bound = f"{row['search'].bound:+8.1f}%" if "search" in row else ""
        print(f"{name:11}{best_known:12,.2f}{''.join(f'{result!s:>18}' for result in row.values())}{bound}", flush=True)
    print(f"\n{'':48}{'figure':>8}{'at most':>9}")
    for what, figure, most in targets(results, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024):
        print(f"{what:48}{figure:8.2f}{most:9g}  {'met' if figure <= most else 'MISSED'}")


if __name__ == "__main__":
    main()
