"""`goldenhour site`."""

from pathlib import Path
from typing import Any

import click

from goldenhour.cli.options import PATH, Between
from goldenhour_host.cli.planning_options import LOG_ONLY, SharedOptions, comma_list, refuse, shared_options

_SECONDS_FOR_A_LOG = 15
_SECONDS_FOR_A_MATRIX = 45
_NOT_FOR_METHOD = {
    "mean": ("keep", "candidates", "double"),
    "median": ("groups", "double"),
    "cover": ("groups",),
    "set-cover": ("groups", "double", "bases"),
    "centre": ("groups", "double"),
    "air": ("groups", "double", "within", "keep", "holdout", "compare", "delay_min", "speed_kmh"),
}

_EPILOG = """
The models choose as many bases as there are today, and air chooses one. Methods that need no limit are judged by
--within, 8 minutes by default. When the time runs out, the answer comes with a bound.

Name a column of another list as in --column existing.name=HEADING or candidates.lat=HEADING; existing.encoding=NAME
and existing.sheet=NAME work likewise. For air, --existing takes the place of all the region's centres.

\b
The objective is, for
  median, mean  the sum of weight × cost; for mean, from the group's own base
  cover, air    the weight covered, or gained
  set-cover     the number of bases
  centre        the longest time

--json prints bases (objects for a log, ids for a matrix), objective, bound, optimal, within and comparison; for a log
also ambulances, calls_by_hour and calls_by_district. For air it prints bases, objective, optimal, before, after,
ranking and places. Of the file it gives rows_used, rows_skipped, skipped by reason, columns, notes and, for a log,
assumed.
"""


@click.command(epilog=_EPILOG)
@click.argument("calls", type=PATH, required=False)
@click.option("--matrix", type=PATH, help="In place of calls: a CSV file with the columns site, demand, cost, weight.")
@click.option("--method", type=click.Choice(list(_NOT_FOR_METHOD)), default="median", show_default=True)
@click.option("--bases", type=click.IntRange(1, 1000), help="How many in all, with those kept; for air, new ones.")
@click.option("--within", type=Between(0, 1e12, min_open=True), help="The limit: minutes, or the matrix's unit.")
@click.option("--double", is_flag=True, help="With cover: count only what two bases reach.")
@click.option("--groups", type=click.IntRange(1, 100), help="With mean: bases in each district, in place of 3 to 5.")
@click.option("--keep", multiple=True, metavar="IDS|all", callback=comma_list, help="Existing bases that must stay.")
@click.option("--candidates", type=PATH, help="Sites to choose from: a list. Places of calls by default.")
@click.option("--holdout", type=Between(0.01, 0.99), help="Judge on this share of the calls, the latest.")
@click.option("--compare", is_flag=True, help="Set the Delhi method and the p-median beside the answer.")
@click.option("--delay", "delay_min", type=Between(0, 600), default=0, help="Minutes from the call to setting off.")
@click.option("--seconds", type=Between(0, 1e6), help="The time limit: 15 for calls and 45 for a matrix by default.")
@shared_options
def site(
    calls: Path | None,
    matrix: Path | None,
    method: Any,
    bases: int | None,
    within: float | None,
    double: bool,
    groups: int | None,
    keep: tuple[str, ...],
    candidates: Path | None,
    holdout: float | None,
    compare: bool,
    delay_min: float,
    seconds: float | None,
    **others: Any,
) -> None:
    """Choose where to put bases.

    CALLS is a call log in CSV or a workbook, or control's database.

    \b
    mean       the Delhi method: weighted means of groups of urgent calls
    median     the least mean time
    cover      the most calls within a limit
    set-cover  the fewest bases that have every call within a limit
    centre     the least longest time
    air        what is within the golden hour, and where new air bases help most;
               CALLS may be left out, for the region's towns
    """
    from goldenhour_host.cli import site_runs
    from goldenhour_host.planning.files import check_outputs
    from goldenhour_host.planning.siting.question import Question

    options = SharedOptions(**others)
    _check_usage(calls, matrix, method, within, options)
    if bases:
        refuse("cannot go with --bases", "groups")
    inputs = [calls, matrix, candidates, options.existing, options.region_path]
    check_outputs(options.outputs, options.report, inputs)
    if seconds is None:
        seconds = _SECONDS_FOR_A_MATRIX if matrix else _SECONDS_FOR_A_LOG
    if method == "air":
        site_runs.run_air(calls, candidates, bases or 1, seconds, options)
        return
    question = Question(method, bases, within, double, groups, keep)
    if matrix:
        site_runs.run_matrix(matrix, question, seconds, options)
    elif calls:
        site_runs.run_log(
            calls, candidates, question, seconds, options, holdout=holdout, compare=compare, delay_min=delay_min
        )


def _check_usage(
    calls: Path | None, matrix: Path | None, method: str, within: float | None, options: SharedOptions
) -> None:
    if (calls and matrix) or not (calls or matrix or method == "air"):
        raise click.UsageError("Give either a call log or --matrix FILE.")
    refuse(f"does not go with --method {method}", *_NOT_FOR_METHOD[method])
    if method in ("cover", "set-cover") and within is None:
        raise click.UsageError(f"--method {method} needs --within.")
    if matrix:
        refuse("is for a call log, not a matrix", *LOG_ONLY, "candidates", "holdout", "compare", "delay_min")
        if method in ("mean", "air"):
            raise click.UsageError(f"--method {method} needs positions, and a matrix has none.")
        if any(path.suffix.lower() == ".geojson" for path in options.outputs):
            raise click.UsageError("GeoJSON needs positions, and a matrix has none.")
