"""`goldenhour gps simulate`."""

import math
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from goldenhour.cli.options import PATH, Between, json_option, print_json, region_option
from goldenhour.errors import InputError

if TYPE_CHECKING:
    from goldenhour.dispatch.geo import Point
    from goldenhour.region.model import Region
    from goldenhour_host.simulation.gps.journeys import Journey, Step
    from goldenhour_host.simulation.gps.outputs import Output

_MAX_COMMAND_BYTES = 4096

_EPILOG = """
Give one or more of --link, --port and --tcp. On a real port it sets off at once, and 10 Hz needs 38400 baud. A drive
follows the roads in the time that dispatch expects, and --from alone stands still. A GPX file keeps its own timing if
every point has a time. A log is played byte for byte, with gaps over 10 s cut to 1 s.

\b
--fault noise@30+5 begins 30 real seconds after setting off, and lasts 5. By default a fault lasts 10 s.
  lost-fix      void sentences, as in a tunnel
  bad-checksum  every checksum is wrong
  noise         random bytes between sentences
  unplug        cut mid-sentence; the link vanishes, TCP connections close, a real port goes silent
  rollover      dates are 1,024 weeks behind, until cleared
  jump          one fix is 50 km to the north-east

--json prints {"outputs": [...]} when ready, {"started": true}, then {"faults": [...]} at each change.
"""


@click.command(epilog=_EPILOG)
@click.option("--link", type=PATH, help="Serve on a pseudo-terminal, linked at this path.")
@click.option("--port", metavar="PATH[@BAUD]", help="Write to a real serial port; 9600 baud by default.")
@click.option("--tcp", type=click.IntRange(0, 65535), metavar="PORT", help="Serve on this loopback port; 0 picks one.")
@click.option("--from", "origin", metavar="LAT,LON", help="Start here. By default, at the region's first centre.")
@click.option("--to", "stops", metavar="LAT,LON", multiple=True, help="Go here. Repeat it for more stops.")
@click.option("--fly", is_flag=True, help="Fly straight, as a helicopter.")
@click.option("--gpx", type=PATH, help="Follow a GPX track or route.")
@click.option("--replay", type=PATH, help="Play an NMEA log.")
@region_option
@click.option("--kmh", type=Between(0.1, 1000), help="Keep to this speed, whatever the region or the track says.")
@click.option(
    "--rate", type=Between(1, 10), metavar="HZ", help="Fixes a second, 1 to 10. By default 1, or a log's own."
)
@click.option("--speed-up", type=Between(0.1, 100_000), default=1.0, help="Run time this many times as fast.")
@click.option("--fault", "faults", metavar="KIND[@START][+SECONDS]", multiple=True, help="Schedule a fault.")
@click.option("--once", is_flag=True, help="Stop at the end. Otherwise a vehicle parks and a log repeats.")
@click.option("--seconds", type=Between(0, min_open=True), help="Stop after this long.")
@json_option
def simulate(
    link: Path | None,
    port: str | None,
    tcp: int | None,
    faults: tuple[str, ...],
    seconds: float | None,
    as_json: bool,
    **source: Any,
) -> None:
    """Be a GPS receiver on a drive, a flight, a GPX track or a replayed log.

    It sets off when the first reader connects. The faults are lost-fix, bad-checksum, noise, unplug, rollover and
    jump: schedule them with --fault, or type one while it runs, as in `noise 5`. `clear` ends them.
    """
    from goldenhour_host.simulation.gps.faults import parse_fault
    from goldenhour_host.simulation.gps.player import Player

    def say(words: str, **facts: object) -> None:
        # Whoever started it may have read the first line and gone.
        with suppress(BrokenPipeError):
            if as_json:
                print_json(facts)
            else:
                click.echo(words)

    if link is None and port is None and tcp is None:
        raise InputError("say where to serve: --link PATH, --port PATH or --tcp PORT")
    scheduled = [parse_fault(text) for text in faults]
    description, steps = _source(**source)
    with suppress(KeyboardInterrupt), ExitStack() as stack:
        _handle_signals(stack)
        outputs = [stack.enter_context(closing(output)) for output in _outputs(link, port, tcp)]
        names = [output.name for output in outputs]
        player = Player(
            outputs,
            scheduled,
            lambda kinds: say(f"Faults: {', '.join(sorted(kinds)) or 'none'}", faults=sorted(kinds)),
            lambda mistake: click.echo(mistake, err=True),
        )
        threading.Thread(target=_take_commands, args=[player.command], daemon=True).start()
        say(f"Serving {description} at {' and '.join(names)}. Waiting for a reader; Ctrl-C stops.", outputs=names)
        player.wait_for_reader()
        say("Under way. Type a fault, such as `lost-fix 10`, or `clear`.", started=True)
        player.play(steps(), seconds or math.inf)


def _source(
    replay: Path | None, rate: float | None, speed_up: float, once: bool, **way: Any
) -> tuple[str, Callable[[], Iterator["Step"]]]:
    from goldenhour_host.simulation.gps.replay import Replay

    if replay:
        if any(way.values()):
            raise InputError("--replay plays a log as it is: leave out --from, --to, --fly, --gpx, --kmh and --region")
        log = Replay(replay)
        return str(replay), lambda: log.steps(rate, speed_up, once)
    journey = _journey(**way)
    description = f"a journey of {journey.length_km:.1f} km and {journey.duration_s / 60:.1f} min"
    return description, lambda: journey.steps(round(time.time()), rate or 1, speed_up, once)


def _journey(
    origin: str | None, stops: tuple[str, ...], fly: bool, gpx: Path | None, region_path: Path | None, kmh: float | None
) -> "Journey":
    from goldenhour.region.load import load_region
    from goldenhour.region.travel import RegionTravel
    from goldenhour_host.simulation.gps.gpx import read_gpx
    from goldenhour_host.simulation.gps.journeys import Journey

    region = load_region(region_path)
    if gpx and (origin or stops):
        raise InputError("--gpx gives the whole way: leave out --from and --to")
    if gpx:
        speeds = region.settings.travel
        journey = read_gpx(gpx, speeds.helicopter_kmh if fly else speeds.ambulance_kmh, own_times=kmh is None)
    else:
        points = _stops(region, origin, stops)
        travel = RegionTravel(region)
        if not fly and not all(map(travel.near_road, points)):
            click.echo("The region has no roads there, so the drive goes in straight lines where it must.", err=True)
        journey = Journey.planned(travel, "helicopter" if fly else "ambulance", points)
    return Journey.at_speed(journey.points, kmh) if kmh else journey


def _stops(region: "Region", origin: str | None, stops: tuple[str, ...]) -> list["Point"]:
    from goldenhour.dispatch.geo import distance_km
    from goldenhour.formats.coordinates import parse_point

    sites = [site.point for site in (*region.centres, *region.hospitals, *region.towns)]
    if origin:
        return [parse_point(text) for text in (origin, *stops)]
    if not sites:
        raise InputError("the region has no centre to start from; give --from")
    by_distance = sorted(sites, key=lambda site: distance_km(sites[0], site))
    elsewhere = [site for site in by_distance if distance_km(sites[0], site) > 1]
    return [sites[0], *(map(parse_point, stops) if stops else elsewhere[:1])]


def _outputs(link: Path | None, port: str | None, tcp: int | None) -> Iterator["Output"]:
    from goldenhour_host.simulation.gps.outputs import SerialOutput, TcpOutput
    from goldenhour_host.simulation.gps.pty_port import PtyPort

    if link is not None:
        yield PtyPort(link)
    if port is not None:
        yield SerialOutput(port)
    if tcp is not None:
        yield TcpOutput(tcp)


def _handle_signals(stack: ExitStack) -> None:
    stack.callback(signal.signal, signal.SIGTERM, signal.signal(signal.SIGTERM, signal.default_int_handler))
    # In the background, reading the terminal would otherwise suspend the whole simulator.
    stack.callback(signal.signal, signal.SIGTTIN, signal.signal(signal.SIGTTIN, signal.SIG_IGN))


def _take_commands(obey: Callable[[str], None]) -> None:
    """Reads the descriptor itself: a thread blocked inside sys.stdin aborts Python's shutdown."""
    unfinished = b""
    with suppress(OSError):
        while data := os.read(0, _MAX_COMMAND_BYTES):
            *lines, unfinished = (unfinished[-_MAX_COMMAND_BYTES:] + data).split(b"\n")
            for line in lines:
                obey(line.decode(errors="replace"))
    obey(unfinished.decode(errors="replace"))
