"""Options and output that commands share."""

import io
import math
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click
import msgspec

# Lets "-20.21" through as an argument, where click would take it for an option.
NEGATIVE_NUMBERS = {"ignore_unknown_options": True}
PATH = click.Path(path_type=Path)

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON alone, for programs.")
region_option = click.option(
    "--region", "region_path", type=PATH, help="A region file or a folder of CSV files. Bulgaria by default."
)


class Between(click.FloatRange):
    """Click's own range lets "nan" through."""

    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        number = super().convert(value, param, ctx)
        if math.isnan(number):
            self.fail(f"{value!r} is not a number.", param, ctx)
        return number


def pairs(ctx: click.Context, param: click.Parameter, values: tuple[str, ...]) -> dict[str, str]:
    split = [value.partition("=") for value in values]
    if not all(name.strip() and sign for name, sign, _ in split):
        raise click.BadParameter(f"write it as {param.metavar}")
    if len({name.strip() for name, _, _ in split}) < len(split):
        raise click.BadParameter("a column is named twice")
    return {name.strip(): value.strip() for name, _, value in split}


def reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """For a command that reads a list. It is passed `columns`, `encoding` and `sheet`."""
    column_help = "Read NAME from this column. With no HEADING, the file has no such column."
    options = (
        click.option("--sheet", help="A workbook's sheet, where several could be the list."),
        click.option("--encoding", help="The file's code page, such as cp1250, where it cannot be told from the text."),
        click.option("--column", "columns", multiple=True, metavar="NAME=HEADING", callback=pairs, help=column_help),
    )
    for option in options:
        command = option(command)
    return command


def tolerate_any_locale() -> None:
    """The C locale names no alphabet, so it gets UTF-8. Any other shows "?" for a letter that it lacks."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and stream.encoding.lower() != "utf-8":
            unnamed = stream.encoding.lower() in ("ascii", "ansi_x3.4-1968")
            stream.reconfigure(encoding="utf-8" if unnamed else None, errors="replace")


def print_json(value: object) -> None:
    # As bytes, because JSON is UTF-8 in every locale.
    click.echo(msgspec.json.encode(value))
