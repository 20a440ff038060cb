"""`goldenhour drill`."""

import shutil
import signal
import tempfile
from pathlib import Path
from typing import Literal

import click

from goldenhour.cli.options import json_option, print_json
from goldenhour.errors import InputError

_SECONDS = click.IntRange(1, 86400)


@click.command()
@click.option("--seed", type=int, default=1, show_default=True, help="Chooses the faults and their times.")
@click.option("--seconds", type=_SECONDS, default=60, show_default=True, help="The storm's length.")
@click.option(
    "--broker", type=click.Choice(["nats", "mosquitto"]), default="nats", show_default=True, help="The broker to run."
)
@json_option
def drill(seed: int, seconds: int, broker: Literal["nats", "mosquitto"], as_json: bool) -> None:
    """Run a real service on this machine through a storm of faults, then compare its databases."""
    import httpx
    from rich.console import Console

    from goldenhour_host.simulation.drill import report
    from goldenhour_host.simulation.drill.run import UNITS, run_drill

    console = Console(stderr=as_json, markup=False, highlight=False, emoji=False, soft_wrap=True)
    for number in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.default_int_handler)
    console.print(f"Starting {broker}, control and {len(UNITS)} gateways for {seconds} s of faults from seed {seed}…")
    folder = Path(tempfile.mkdtemp(prefix="goldenhour-drill-"))
    kept = f"The databases and logs are kept in {folder}"
    try:
        outcome = run_drill(folder, seed, seconds, broker, lambda fault: console.print(report.fault_line(fault)))
    except (TimeoutError, ChildProcessError, httpx.HTTPError) as error:
        raise click.ClickException(f"the drill broke off: {error}. {kept}") from error
    except (KeyboardInterrupt, InputError):
        shutil.rmtree(folder)
        raise
    report.print_summary(console, outcome)
    passed = outcome.verdict.clean
    if as_json:
        print_json({"seed": seed, "broker": broker, **report.summary(outcome), "kept": None if passed else str(folder)})
    if not passed:
        raise click.ClickException(f"the drill failed. {kept}")
    shutil.rmtree(folder)
