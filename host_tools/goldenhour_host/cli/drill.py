"""`goldenhour drill`."""

import logging
import shutil
import signal
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import click
from click.core import ParameterSource

from goldenhour.cli.options import json_option, print_json
from goldenhour.errors import InputError

if TYPE_CHECKING:
    from rich.console import Console

_KEPT = "The databases and logs are kept in"
_SECONDS = click.IntRange(1, 86400)

_EPILOG = """
\b
The storm has about 90 faults a minute:
  cut, silent, deaf, mute    a link is reset, or passes nothing: both ways, inwards or outwards
  slow                       a quarter of a second's delay, and 16 kB a second
  kill, wipe                 SIGKILL of any process; of the broker, with its store deleted
  clock_ahead, clock_behind  a system clock is a day out; clock_1970 sets a gateway's back
  unplug, read_only          a GPS port disappears; a gateway can write no file
  forge                      a fifth unit, with a real credential, meddles with others' casualties

A seed gives the same faults at the same times, but what the processes are doing then varies, so a failure may need
several runs to come back. The exit status is 1 if the drill failed or broke off.

With --json the account for people goes to standard error. Beside the counts that fail a drill it prints passed,
findings, kept (a failed run's folder), seed, broker, faults, faults_by_kind, events_recorded, presses, casualties,
offline_plans, leases_ended, clashes, unit_free_s, longest_unattended_s and longest_unattended_severity_3_s. With
--cluster it gives calls_again_s and orders_again_s.
"""


@click.command(epilog=_EPILOG)
@click.option("--seed", type=int, default=1, show_default=True, help="Chooses the faults and their times.")
@click.option("--seconds", type=_SECONDS, default=60, show_default=True, help="The storm's length.")
@click.option(
    "--broker", type=click.Choice(["nats", "mosquitto"]), default="nats", show_default=True, help="The broker to run."
)
@click.option("--default-timing", is_flag=True, help="Keep a service's timing, as --cluster does anyway.")
@click.option("--cluster", is_flag=True, help="Kill and freeze the leader of three controls instead.")
@click.option("--faults", type=click.IntRange(1, 1000), default=50, show_default=True, help="How many, with --cluster.")
@json_option
def drill(
    seed: int,
    seconds: int,
    broker: Literal["nats", "mosquitto"],
    default_timing: bool,
    cluster: bool,
    faults: int,
    as_json: bool,
) -> None:
    """Run a real service on this machine through a storm of faults, then compare its databases."""
    from rich.console import Console

    source = click.get_current_context().get_parameter_source
    if cluster and (broker != "nats" or source("seconds") != ParameterSource.DEFAULT):
        raise InputError("--cluster runs on NATS for a number of --faults: leave out --broker and --seconds")
    if not cluster and source("faults") != ParameterSource.DEFAULT:
        raise InputError("--faults goes with --cluster: a storm's length is given in --seconds")
    console = Console(stderr=as_json, markup=False, highlight=False, emoji=False, soft_wrap=True)
    for number in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.default_int_handler)
    folder = Path(tempfile.mkdtemp(prefix="goldenhour-drill-"))
    with _keeping_the_evidence(folder):
        summary = (
            _takeovers(console, folder, seed, faults)
            if cluster
            else _storm(console, folder, seed, seconds, broker, not default_timing)
        )
    if as_json:
        print_json({"seed": seed, "broker": broker, **summary, "kept": None if summary["passed"] else str(folder)})
    if not summary["passed"]:
        raise click.ClickException(f"the drill failed. {_KEPT} {folder}")
    shutil.rmtree(folder)


def _storm(
    console: "Console", folder: Path, seed: int, seconds: int, broker: Literal["nats", "mosquitto"], brisk: bool
) -> dict[str, object]:
    from goldenhour_host.simulation.drill import report
    from goldenhour_host.simulation.drill.run import UNITS, run_drill

    # The drill's own wayward link is cut with the rest, which is no news.
    logging.getLogger("goldenhour.link").setLevel(logging.CRITICAL)
    console.print(f"Starting {broker}, control and {len(UNITS)} gateways for {seconds} s of faults from seed {seed}…")
    outcome = run_drill(
        folder, seed, seconds, broker, lambda fault: console.print(report.fault_line(fault)), brisk=brisk
    )
    report.print_summary(console, outcome)
    return report.summary(outcome)


def _takeovers(console: "Console", folder: Path, seed: int, faults: int) -> dict[str, object]:
    from goldenhour_host.simulation.takeover import report
    from goldenhour_host.simulation.takeover.run import UNITS, run_drill

    console.print(f"Starting 3 nodes, 3 controls and {len(UNITS)} gateways for {faults} faults from seed {seed}…")
    verdict = run_drill(folder, seed, faults, lambda blow: console.print(report.blow_line(blow)))
    report.print_summary(console, verdict)
    return report.summary(verdict)


@contextmanager
def _keeping_the_evidence(folder: Path) -> Iterator[None]:
    import httpx

    try:
        yield
    except (TimeoutError, ChildProcessError, httpx.HTTPError) as error:
        raise click.ClickException(f"the drill broke off: {error}. {_KEPT} {folder}") from error
    except (KeyboardInterrupt, InputError):
        shutil.rmtree(folder)
        raise
