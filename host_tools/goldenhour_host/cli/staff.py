"""`goldenhour staff`."""

from pathlib import Path
from typing import Any

import click

from goldenhour.cli.options import PATH, Between
from goldenhour_host.cli.planning_options import LOG_ONLY, SharedOptions, refuse, shared_options, whole_numbers

_EPILOG = """
By default it simulates 1,000,000 calls in 10 runs from seed 1. Near a limit the seed can decide: raise --calls.
--output has the bases with their crews, and crews_00 to crews_23 by hour.

--json prints crews, busy, no_wait, response_mean_min (null if a base is overloaded), busy_ci95, no_wait_ci95,
response_ci95_min, erlang_c_no_wait, turnaround_mean_min, response_within_min, bases, fewest_crews, by_hour,
sensitivity, fleet_load and runs. Of a log it gives rows_used, rows_skipped, skipped by reason, columns, notes and
assumed.
"""
_crews = whole_numbers(1, 5000)


@click.command(epilog=_EPILOG)
@click.argument("file", type=PATH, required=False)
@click.option("--example", type=click.Choice(["sofia"], case_sensitive=False), help="In place of FILE.")
@click.option("--copy", type=PATH, help="Save the example as this scenario file, to edit.")
@click.option("--crews", metavar="N,N,…", callback=_crews, help="Try these crews, a number for each base.")
@click.option("--rate-factor", type=Between(0.001, 1000), default=1, help="Multiply the call rate.")
@click.option(
    "--service-factor", type=Between(0.001, 100), default=1, help="Multiply the time after reaching the scene."
)
@click.option("--level", type=Between(0, 0.9999), help="The share of calls that must not wait. 0.95 by default.")
@click.option("--base-level", type=Between(0, 0.9999), help="The same at each base. 0.01 under --level by default.")
@click.option("--sensitivity", is_flag=True, help="Try other call rates and service times too. A report always does.")
@click.option("--times", type=PATH, help="With a log: take times and service levels from this scenario file.")
@click.option("--calls", type=click.IntRange(1000, 20_000_000), default=1_000_000, help="How many to simulate.")
@click.option("--replications", type=click.IntRange(2, 1000), default=10, help="Share the calls among so many runs.")
@click.option("--seed", type=click.IntRange(0, 2**63 - 1), default=1, help="For the random numbers.")
@shared_options
def staff(
    file: Path | None,
    example: str | None,
    copy: Path | None,
    crews: list[int] | None,
    rate_factor: float,
    service_factor: float,
    level: float | None,
    base_level: float | None,
    sensitivity: bool,
    times: Path | None,
    calls: int,
    replications: int,
    seed: int,
    **others: Any,
) -> None:
    """Find how many crews each base needs.

    FILE is a scenario (.toml), a call log in CSV or a workbook, or control's database.
    """
    from goldenhour_host.cli import staff_runs
    from goldenhour_host.planning.files import check_outputs
    from goldenhour_host.planning.staffing.scenario import example_path
    from goldenhour_host.planning.staffing.simulation import Runs

    options = SharedOptions(**others)
    path = example_path(example) if example else file
    if path is None or (file and example):
        raise click.UsageError("Give either a FILE or --example sofia.")
    if file:
        refuse("goes with --example", "copy")
    if copy:
        staff_runs.copy_example(path, copy, options)
        return
    check_outputs(options.outputs, options.report, [path, times, options.existing, options.region_path])
    if path.suffix.lower() == ".toml":
        refuse("is for a call log, not a scenario", *LOG_ONLY, "times", "columns", "encoding", "sheet")
        source = staff_runs.from_scenario(path)
    else:
        source = staff_runs.from_log(path, times, options)
    service = source.service.scaled(rate_factor, service_factor).with_level(level, base_level)
    runs = Runs(calls, replications, seed)
    staff_runs.run(source._replace(service=service, crews=crews or source.crews), runs, sensitivity, options)
