"""`goldenhour demo`."""

import tempfile
from pathlib import Path

import click

from goldenhour.cli.options import json_option, region_option


@click.command()
@click.option("--seconds", type=click.FloatRange(10, 86400), default=90, show_default=True, help="The story's length.")
@click.option("--keep", is_flag=True, help="Leave everything running afterwards, until Ctrl-C.")
@click.option("--no-browser", is_flag=True, help="Do not open the console in a browser.")
@region_option
@json_option
def demo(seconds: float, keep: bool, no_browser: bool, region_path: Path | None, as_json: bool) -> None:
    """Play a day's story on a real broker, control and gateways, all on this machine."""
    from goldenhour_host.simulation.demo.show import Show
    from goldenhour_host.simulation.demo.staging import stage_story

    show = Show(as_json, open_browser=not no_browser, keep=keep)
    with tempfile.TemporaryDirectory(prefix="goldenhour-demo-") as folder:
        try:
            whole = stage_story(show, Path(folder), region_path, seconds)
        except TimeoutError as error:
            raise click.ClickException(f"the demo {error}") from error
    if not whole:
        raise click.ClickException("control does not hold every event once")
