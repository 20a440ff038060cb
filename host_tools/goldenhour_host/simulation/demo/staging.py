"""Fits the story into the seconds asked for, in the region asked for."""

import shutil
from pathlib import Path

from msgspec.structs import replace

from goldenhour.errors import InputError
from goldenhour.formats.csv_writer import csv_text
from goldenhour.region.load import load_region
from goldenhour_host.control.config import OrdersConfig
from goldenhour_host.mapping.build import update_region
from goldenhour_host.mapping.changes import Changes
from goldenhour_host.simulation.bench import BRISK, Bench
from goldenhour_host.simulation.demo import script, story
from goldenhour_host.simulation.demo.show import Show

_STARTING_AND_STOPPING_S = 9
# Simulated crews take a moment over each key, which the plan does not allow for.
_SLACK = 1.08


def fast_bench_settings(region_min: float, seconds: float) -> tuple[float, OrdersConfig]:
    """The speed at which `region_min` fit into `seconds`, and orders whose time limits still make sense at it."""
    speed = max(1.0, region_min * 60 * _SLACK / max(seconds - _STARTING_AND_STOPPING_S, seconds / 2))
    return speed, OrdersConfig(search_s=1, answer_within_min=max(2, speed * 3 / 60))


def stage_story(show: Show, folder: Path, region_path: Path | None, seconds: float) -> bool:
    region_path = region_path and _with_a_hospital(region_path, folder)
    region = load_region(region_path)
    cast = script.local_script(region) if region_path else script.bulgarian_script(region)
    expected_min = script.expected_min(region, cast)
    speed, orders = fast_bench_settings(expected_min, seconds)
    timing = replace(BRISK, lease_s=seconds)
    bench = Bench(
        folder, cast.units, region_path=region_path, starts=cast.starts, timing=timing, speed=speed, orders=orders
    )
    return show.run(bench, lambda narrator: story.play(bench, cast, narrator, expected_min))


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
