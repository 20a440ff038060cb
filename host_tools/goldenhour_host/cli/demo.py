"""`goldenhour demo`."""

import tempfile
import time
from pathlib import Path

import click

from goldenhour.cli.options import json_option, region_option


@click.command()
@click.option("--seconds", type=click.FloatRange(10, 86400), default=90, show_default=True, help="The story's length.")
@click.option("--keep", is_flag=True, help="Leave everything running afterwards, until Ctrl-C.")
@click.option("--no-browser", is_flag=True, help="Do not open the console in a browser.")
@click.option("--scenario", metavar="FILE-OR-EXAMPLE", help="Play this scenario in place of the story.")
@region_option
@json_option
def demo(
    seconds: float, keep: bool, no_browser: bool, scenario: str | None, region_path: Path | None, as_json: bool
) -> None:
    """Play a day's story on a real broker, control and gateways, all on this machine."""
    ends_at = time.monotonic() + seconds
    from goldenhour_host.simulation.demo.show import Show
    from goldenhour_host.simulation.demo.staging import stage_scenario, stage_story
    from goldenhour_host.simulation.scenario.load import load_scenario
    from goldenhour_host.simulation.scenario.shipped import find_scenario

    if scenario and region_path:
        raise click.UsageError("A scenario names its own region: leave --region out.")
    show = Show(as_json, open_browser=not no_browser, keep=keep, ends_at=ends_at)
    with tempfile.TemporaryDirectory(prefix="goldenhour-demo-") as folder:
        try:
            if scenario:
                whole = stage_scenario(show, Path(folder), load_scenario(find_scenario(scenario)))
            else:
                whole = stage_story(show, Path(folder), region_path)
        except TimeoutError as error:
            raise click.ClickException(f"the demo {error}") from error
    if not whole:
        raise click.ClickException("control does not hold every event once")
