"""Options that `site`, `staff` and `replay` share, and the reading of a call log by them."""

import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import click

from goldenhour.cli.options import PATH, Between, json_option, pairs, reading_options
from goldenhour.formats.reading import Advice, Reading

if TYPE_CHECKING:
    from goldenhour.region.model import Region
    from goldenhour_host.planning.calls.dates import DateOrder
    from goldenhour_host.planning.calls.log import CallLog
    from goldenhour_host.planning.calls.read import Need

_OTHER_FILES = ("existing", "candidates")


@dataclass(frozen=True)
class SharedOptions:
    existing: Path | None
    region_path: Path | None
    speed_kmh: float | None
    columns: dict[str, str]
    where: dict[str, str]
    priorities: tuple[str, ...]
    date_order: "DateOrder | None"
    zone: ZoneInfo | None
    encoding: str | None
    max_km: float | None
    report: Path | None
    outputs: tuple[Path, ...]
    as_json: bool
    sheet: str | None = None

    def reading(self, of: str = "") -> Reading:
        """The main file's, or that of `--existing` or `--candidates`, whose columns are named as in existing.name."""
        if not of:
            own = {key: heading for key, heading in self.columns.items() if key.partition(".")[0] not in _OTHER_FILES}
            return Reading(own, self.encoding, self.sheet)
        columns = {key.removeprefix(f"{of}."): text for key, text in self.columns.items() if key.startswith(f"{of}.")}
        advice = Advice(f'--column {of}.{{name}}="{{heading}}"', f"--column {of}.{{option}}={{value}}")
        encoding, sheet = columns.pop("encoding", None), columns.pop("sheet", None)
        return Reading(columns, encoding, sheet, advice, self.encoding)

    def region(self) -> "Region | None":
        from goldenhour.region.load import load_region

        return load_region(self.region_path) if self.region_path else None

    def read_log(self, path: Path, needs: "set[Need]", region: "Region | None") -> "CallLog":
        """Somebody at a terminal is asked about an ambiguous date order; a script gets the question as an error."""
        from goldenhour_host.cli.planning_console import progress_shown
        from goldenhour_host.planning.calls.dates import DateOrderError
        from goldenhour_host.planning.calls.options import LogOptions
        from goldenhour_host.planning.calls.read import read_log

        where = {heading: listed(values) for heading, values in self.where.items()}
        columns = self.reading().columns
        options = LogOptions(
            columns, where, self.priorities, self.date_order, self.zone, self.encoding, self.max_km, region, self.sheet
        )
        try:
            with progress_shown(f"reading {path.name}"):
                return read_log(path, options, needs)
        except DateOrderError as error:
            if not (sys.stdin.isatty() and sys.stderr.isatty()):
                raise
            order = click.prompt(f"{error.question} Order", type=click.Choice(error.orders), err=True)
        return replace(self, date_order=order).read_log(path, needs, region)


def listed(text: str) -> tuple[str, ...]:
    return tuple(item.strip() for item in text.split(","))


def comma_list(ctx: click.Context, param: click.Parameter, values: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(item for value in values for item in listed(value) if item)


def whole_numbers(least: int, most: int) -> Callable[[click.Context, click.Parameter, str | None], list[int] | None]:
    """The callback of an option that is written N,N,…"""

    def read(ctx: click.Context, param: click.Parameter, text: str | None) -> list[int] | None:
        return None if text is None else [click.IntRange(least, most)(item, param, ctx) for item in listed(text)]

    return read


def refuse(reason: str, *names: str) -> None:
    """An option that would have no effect is an error: ignoring it would mislead."""
    ctx = click.get_current_context()
    for param in ctx.command.params:
        if param.name in names and ctx.get_parameter_source(param.name) is click.core.ParameterSource.COMMANDLINE:
            raise click.UsageError(f"{param.opts[-1]} {reason}.")


def _zone(ctx: click.Context, param: click.Parameter, name: str | None) -> ZoneInfo | None:
    try:
        return ZoneInfo(name) if name else None
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise click.BadParameter(f"{name!r} is not a time zone such as Europe/Sofia") from None


LOG_ONLY = ("existing", "region_path", "speed_kmh", "where", "priorities", "date_order", "zone", "max_km")

date_order_option = click.option("--date-order", type=click.Choice(["dmy", "mdy", "ymd"]), help="How to read 01/02/03.")

_OPTIONS: list[Callable[[Callable[..., None]], Callable[..., None]]] = [
    click.option("--existing", type=PATH, help="Today's bases: a list with positions. The region's by default."),
    click.option("--region", "region_path", type=PATH, help="A region file, for road times, or a region's folder."),
    click.option("--speed", "speed_kmh", type=Between(1, 1000), help="In km/h, for straight lines. 70 by default."),
    reading_options,
    click.option(
        "--where",
        multiple=True,
        metavar="HEADING=A,B",
        callback=pairs,
        help="Use only rows with one of these; * is any text.",
    ),
    click.option(
        "--priority", "priorities", multiple=True, metavar="A,B", callback=comma_list, help="Use only these priorities."
    ),
    date_order_option,
    click.option("--timezone", "zone", metavar="ZONE", callback=_zone, help="Move UTC and Unix times to this zone."),
    click.option(
        "--max-km", type=Between(0.1, 20_000), help="Distrust positions this far from the middle of the calls."
    ),
    click.option("--report", type=PATH, help="Write a self-contained HTML report."),
    click.option("-o", "--output", "outputs", type=PATH, multiple=True, help="Write a .csv or a .geojson file."),
    json_option,
]


def shared_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command
