"""`goldenhour replay`."""

from datetime import datetime
from pathlib import Path
from typing import Any

import click

from goldenhour.cli.options import PATH, Between
from goldenhour_host.cli.planning_options import SharedOptions, shared_options, whole_numbers

_CASE_FILES = ("case.toml", "region.toml", "centres.csv", "hospitals.csv", "units.csv")

_EPILOG = """
--crews also takes one number for all bases. Without --from, dispatch starts with no history and learns as it goes.
--output has each call with both responses. --trace has the columns unit, minute, lat, lon, what and call, where what
is reached on scene, and free when that call's work is over.

--json prints all and severity_3, each {calls, mean, p90, late}; empty_km a call; never_reached; the same four under
closest; moves, changes, calls_a_second, notes and log.
"""
_crews = whole_numbers(0, 1000)


@click.command(epilog=_EPILOG)
@click.argument("case", type=PATH)
@click.option("--plain", is_flag=True, help="Without posting, diverting and relieving, which are otherwise automatic.")
@click.option("--trace", type=PATH, help="Write each unit's waypoints to this CSV file.")
@click.option("--crews", metavar="N,N,…", callback=_crews, help="Ambulances at each base, in place of the region's.")
@click.option("--from", "test_from", type=click.DateTime(), metavar="DATE", help="Only learn from earlier calls.")
@click.option("--late", "late_min", type=Between(0.1, 1440), help="A longer response is late. 10 min by default.")
@click.option("--seed", type=click.IntRange(0, 2**63 - 1), default=1, help="For what the log does not say.")
@shared_options
def replay(
    case: Path,
    plain: bool,
    trace: Path | None,
    crews: list[int] | None,
    test_from: datetime | None,
    late_min: float | None,
    seed: int,
    **others: Any,
) -> None:
    """Play past calls through live dispatch, beside sending the closest idle ambulance.

    CASE is a region's folder that also holds calls.csv, or a call log or control's database with --region.
    """
    from msgspec.structs import replace

    from goldenhour_host.cli import replay_runs
    from goldenhour_host.planning.files import check_outputs
    from goldenhour_host.planning.replay.case import case_of, with_crews

    options = SharedOptions(existing=None, **others)
    log_path = case / "calls.csv" if case.is_dir() else case
    region_path = options.region_path or (case if case.is_dir() else None)
    if region_path is None and case.exists():
        raise click.UsageError("With a call log, give --region.")
    inputs = [
        log_path,
        region_path,
        *(folder / name for folder in (case, region_path) if folder for name in _CASE_FILES),
    ]
    check_outputs(options.outputs, options.report, inputs)
    check_outputs([], trace, [*inputs, *options.outputs, options.report])
    region, log, terms = replay_runs.read(case, log_path, region_path, options)
    terms = replace(terms, test_from=test_from or terms.test_from, late_min=late_min or terms.late_min)
    replay_runs.run(case_of(log, with_crews(region, crews), terms, seed), log, plain, trace, options)


# A replay takes its bases from the region.
replay.params = [param for param in replay.params if param.name != "existing"]
