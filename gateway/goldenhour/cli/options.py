"""Options and output that commands share."""

from pathlib import Path

import click
import msgspec

# Lets "-20.21" through as an argument, where click would take it for an option.
NEGATIVE_NUMBERS = {"ignore_unknown_options": True}
PATH = click.Path(path_type=Path)

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON alone, for programs.")
region_option = click.option(
    "--region", "region_path", type=PATH, help="A region file or a folder of CSV files. Bulgaria by default."
)


def print_json(value: object) -> None:
    click.echo(msgspec.json.encode(value).decode())
