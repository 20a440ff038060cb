"""The page and its parts. Every function here takes plain text and escapes it, except where it says `html`."""

from collections.abc import Iterable, Mapping
from html import escape
from importlib.resources import files

from goldenhour_host.planning.report.tables import Table

# No script and no request: the report can be mailed, and shows the same everywhere.
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"


def page(kind: str, title: str, summary: str, sections_html: Iterable[str]) -> str:
    style = files(__package__).joinpath("report.css").read_text(encoding="utf-8")
    return (
        f'<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        f'<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">'
        f"<title>{escape(title)}</title><style>{style}</style></head>\n<body><header><div>"
        f'<div class="brand">goldenhour · {escape(kind)}</div><h1>{escape(title)}</h1><p>{escape(summary)}</p>'
        f"</div></header><main>\n{''.join(sections_html)}</main></body></html>\n"
    )


def section(title: str, body_html: str, caption: str = "", *, wide: bool = False) -> str:
    below = f"<p>{escape(caption)}</p>" if caption else ""
    return f'<section class="{"wide" if wide else "half"}"><h2>{escape(title)}</h2>{body_html}{below}</section>\n'


def tiles(figures: Iterable[tuple[str, str, str]]) -> str:
    """Each is a label, a figure and a remark."""
    cells = (
        f'<div class="tile"><span>{escape(label)}</span><b>{escape(value)}</b><span>{escape(remark)}</span></div>'
        for label, value, remark in figures
    )
    return f'<div class="tiles">{"".join(cells)}</div>\n'


def table_section(table: Table, caption: str = "", *, wide: bool = False) -> str:
    def row(tag: str, cells: list[str]) -> str:
        opening = [f'<{tag} class="text">'] * table.text_columns + [f"<{tag}>"] * len(cells)
        return (
            f"<tr>{''.join(f'{start}{escape(cell)}</{tag}>' for start, cell in zip(opening, cells, strict=False))}</tr>"
        )

    body = "".join(row("td", cells) for cells in table.rows)
    html = f"<table><thead>{row('th', table.header)}</thead><tbody>{body}</tbody></table>"
    return section(table.title, html, caption, wide=wide) if table.rows else ""


def notes_section(notes: list[str], *, wide: bool = False) -> str:
    items = "".join(f"<li>{escape(note)}</li>" for note in notes)
    return section("Notes", f"<ul>{items}</ul>", wide=wide) if notes else ""


def legend(colours: Mapping[str, str]) -> str:
    """Each label, and its colour's class."""
    keys = "".join(f'<span><i class="{colour}"></i>{escape(label)}</span>' for label, colour in colours.items())
    return f'<div class="legend">{keys}</div>'


def svg(width: float, height: float, description: str, shapes_html: Iterable[str], kind: str = "chart") -> str:
    return (
        f'<svg class="{kind}" viewBox="0 0 {width:.0f} {height:.0f}" role="img" aria-label="{escape(description)}">'
        f"{''.join(shapes_html)}</svg>"
    )


def text(x: float, y: float, words: str, anchor: str = "middle", kind: str = "tick") -> str:
    return f'<text class="{kind}" x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(words)}</text>'


def circle(x: float, y: float, radius: float, kind: str, tooltip: str = "") -> str:
    title = f"<title>{escape(tooltip)}</title>" if tooltip else ""
    return f'<circle class="{kind}" cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}">{title}</circle>'


def polyline(points: Iterable[tuple[float, float]]) -> str:
    """As path data."""
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points)


def path(data: str, kind: str) -> str:
    return f'<path class="{kind}" d="{data}"/>'
