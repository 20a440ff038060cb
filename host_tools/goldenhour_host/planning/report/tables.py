"""Tables of plain text, which the terminal and the HTML report both show."""

from typing import Any, NamedTuple

from goldenhour_host.planning.calls.log import Skips


class Table(NamedTuple):
    title: str
    header: list[str]
    rows: list[list[str]]
    text_columns: int = 1
    """So many on the left hold words; the rest hold figures."""


def figure(value: float | None, decimals: int = 2) -> str:
    return "–" if value is None else f"{value:,.{decimals}f}"


def amount(value: float) -> str:
    """Without decimals where it has none."""
    return f"{round(value, 2):,.12g}"


def percent(share: float | None) -> str:
    """Nearly all is never rounded up to all."""
    return "–" if share is None else f"{0.999 if 0.999 < share < 1 - 1e-9 else share:.1%}"


def rows_table(account: dict[str, Any], skips: Skips | None) -> Table:
    first = skips.first if skips else {}
    rows = [["Used", "", f"{account['rows_used']:,}"]]
    rows += [[f"Skipped: {why}", first.get(why, ""), f"{count:,}"] for why, count in account["skipped"].items()]
    return Table("Rows", ["", "First seen", "Rows"], rows, text_columns=2)


def columns_note(account: dict[str, Any]) -> list[str]:
    read = [name if name == heading else f"{name}={heading}" for name, heading in account["columns"].items()]
    return [f"Columns read: {', '.join(read)}."] if read else []
