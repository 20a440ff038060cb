"""Fits the story or a scenario into the seconds asked for, in the region asked for."""

import shutil
import time
from pathlib import Path

from msgspec.structs import replace

from goldenhour.dispatch.geo import Point
from goldenhour.dispatch.sites import UnitSpec
from goldenhour.errors import InputError
from goldenhour.formats.csv_writer import csv_text
from goldenhour.link.config import Timing
from goldenhour.region.load import load_region
from goldenhour_host.control.config import OrdersConfig
from goldenhour_host.mapping.build import update_region
from goldenhour_host.mapping.changes import Changes
from goldenhour_host.simulation.bench import BRISK, Bench
from goldenhour_host.simulation.demo import script, story
from goldenhour_host.simulation.demo.playback import Playback
from goldenhour_host.simulation.demo.show import Show
from goldenhour_host.simulation.scenario.model import Scenario, Switches
from goldenhour_host.simulation.scenario.run import run_scenario

_STARTING_AND_STOPPING_S = 4
_STARTING_A_GATEWAY_S = 0.6
_RESTARTING_S = 2
_SHORTEST_PLAY_S = 4
_MOST_GATEWAYS = 40
# The planner's reckoning knows of no lost link, and of no moment that a crew takes over a key.
_SLACK_S = 4
# Where no link is meant to fail, a busy machine should not look like one that has.
_PATIENT = replace(BRISK, heartbeat_s=1, offline_after_s=8, silent_after_s=10, resend_s=1)


def stage_story(show: Show, folder: Path, region_path: Path | None) -> bool:
    region_path = region_path and _with_a_hospital(region_path, folder)
    region = load_region(region_path)
    cast = script.local_script(region) if region_path else script.bulgarian_script(region)
    expected_min = script.expected_min(region, cast)
    speed = _speed(show, expected_min, len(cast.units) * _STARTING_A_GATEWAY_S)
    timing = replace(BRISK, lease_s=expected_min * 60 / speed)
    bench = _fast_bench(folder, region_path, cast.units, cast.starts, speed, timing)
    return show.run(bench, lambda narrator: story.play(bench, cast, narrator, expected_min))


def stage_scenario(show: Show, folder: Path, scenario: Scenario) -> bool:
    if len(scenario.fleet) > _MOST_GATEWAYS:
        raise InputError(
            f"the scenario has {len(scenario.fleet)} units, and the demo runs {_MOST_GATEWAYS} gateways at most. "
            "List fewer as [[unit]], or run it with `goldenhour scenario`"
        )
    # A file that says when it should be over is spared the rehearsal, which takes seconds if it is long.
    ends_min = scenario.expect.by_minute or run_scenario(scenario).timeline[-1].minute
    expected_min = max(ends_min, scenario.cues[-1].minute)
    units, starts = [spec for spec, _ in scenario.fleet], {spec.id: start for spec, start in scenario.fleet}
    switches = [cue.what for cue in scenario.cues if isinstance(cue.what, Switches)]
    restarts = sum(switch.up and switch.part in ("control", "broker") for switch in switches)
    speed = _speed(show, expected_min, len(units) * _STARTING_A_GATEWAY_S + restarts * _RESTARTING_S)
    timing = BRISK if switches else _PATIENT
    timing = replace(timing, lease_s=max(scenario.lease_min * 60 / speed, timing.silent_after_s))
    bench = _fast_bench(folder, scenario.region_path, units, starts, speed, timing)
    return show.run(bench, lambda narrator: Playback(bench, narrator).play(scenario, expected_min))


def _speed(show: Show, region_min: float, overhead_s: float) -> float:
    play_s = show.ends_at - time.monotonic() - _STARTING_AND_STOPPING_S - overhead_s - _SLACK_S
    return max(1.0, region_min * 60 / max(play_s, _SHORTEST_PLAY_S))


def _fast_bench(
    folder: Path, region: Path | None, units: list[UnitSpec], starts: dict[str, Point], speed: float, timing: Timing
) -> Bench:
    orders = OrdersConfig(search_s=1, answer_within_min=max(2, speed * 3 / 60))
    return Bench(folder, units, region_path=region, starts=starts, timing=timing, speed=speed, orders=orders)


def _with_a_hospital(path: Path, folder: Path) -> Path:
    """An extract may show none. The demo then plays on a copy that has a field hospital."""
    region = load_region(path)
    if region.hospitals:
        return path
    if region.file is None:
        raise InputError(f"{path}: the demo needs a hospital, and this region lists none")
    point = region.towns[0].point if region.towns else region.base_point(None)
    copy = Path(shutil.copyfile(path, folder / "region.db"))
    hospitals = folder / "hospitals.csv"
    hospitals.write_text(csv_text(["id", "name", "lat", "lon"], [["field", "Field hospital", *point]]))
    update_region(copy, Changes(hospitals=hospitals))
    return copy
