"""`goldenhour route`: an ambulance's way between two points."""

import logging
from pathlib import Path

import click

from goldenhour.cli.options import NEGATIVE_NUMBERS, json_option, print_json, region_option
from goldenhour.errors import InputError


@click.command(context_settings=NEGATIVE_NUMBERS)
@click.argument("from_lat")
@click.argument("from_lon")
@click.argument("to_lat")
@click.argument("to_lon")
@region_option
@json_option
def route(from_lat: str, from_lon: str, to_lat: str, to_lon: str, region_path: Path | None, as_json: bool) -> None:
    """Find an ambulance's quickest way between two points."""
    from goldenhour.formats.coordinates import check_in_region, parse_lat_lon
    from goldenhour.region.gazetteer import describe
    from goldenhour.region.load import load_region
    from goldenhour.region.travel import RegionTravel

    region = load_region(region_path)
    ends = parse_lat_lon(from_lat, from_lon), parse_lat_lon(to_lat, to_lon)
    for point in ends:
        check_in_region(point, region.bounds, region.name)
    # A service logs a damaged file and goes on by straight lines. Here it is the one message.
    logging.getLogger(RegionTravel.__module__).addHandler(logging.NullHandler())
    travel = RegionTravel(region)
    found = travel.route("ambulance", *ends)
    if travel.fault or found is None:
        raise InputError(travel.fault or f"{region.name} has no way between these points.")
    off_road_m = min(found.metres, travel.off_road_m(*ends))
    metres = found.metres - off_road_m
    if as_json:
        figures = {"metres": round(metres, 1), "minutes": round(found.minutes, 2)}
        print_json({**figures, "off_road_metres": round(off_road_m, 1), "by_road": found.by_road, "path": found.path})
        return
    click.echo(f"From  {describe(region, ends[0])}\nTo    {describe(region, ends[1])}")
    if found.by_road:
        beyond = f" and {_length(off_road_m)} off it" if off_road_m >= 50 else ""
        click.echo(f"{_length(metres)} by road{beyond}, {found.minutes:.1f} min")
    else:
        far = "the destination" if travel.on_roads(ends[0]) else "the start"
        reason = f"{far} is far from any road" if region.file else f"{region.name} has no roads"
        click.echo(f"{_length(metres)} in a straight line, {found.minutes:.1f} min: {reason}")


def _length(metres: float) -> str:
    return f"{metres:.0f} m" if metres < 1000 else f"{metres / 1000:.1f} km"
