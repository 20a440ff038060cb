"""One latitude or longitude: decimal degrees, or degrees with minutes and seconds."""

import re
import unicodedata
from typing import NamedTuple

_MARKS = str.maketrans(
    dict.fromkeys("º˚", "°")
    | dict.fromkeys("′’‘´`", "'")
    | dict.fromkeys("″”“", '"')
    | dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-")
    | dict.fromkeys("\u200b\u200e\u200f\u202a\u202c\ufeff", "")
)
# Bulgarian initials, and the Cyrillic letter that looks like E.
_CYRILLIC_HEMISPHERES = str.maketrans("СЮИЗЕ", "NSEWE")
_HEMISPHERE_WORD = re.compile(r"NORTH|SOUTH|EAST|WEST")
_NUMBER = r"(?:[0-9]+(?:[.,][0-9]+)?|\.[0-9]+)"
_ANGLE = re.compile(
    rf"""(?:(?P<label>LAT|LON|LNG)(?:ITUDE|GITUDE|G)?\ ?[:=]?\ ?)?
    (?P<before>[NSEW])?\ ?(?P<sign>[+-])?\ ?
    (?P<degrees>{_NUMBER})
    (?:\ ?°|
       (?:\ ?°\ ?|[ :])(?P<minutes>{_NUMBER})
       (?:\ ?'|(?:\ ?'\ ?|[ :])(?P<seconds>{_NUMBER})(?:\ ?")?)?
    )?
    \ ?(?P<after>[NSEW])?""",
    re.VERBOSE,
)
_AXES = dict.fromkeys(("N", "S", "LAT"), "latitude") | dict.fromkeys(("E", "W", "LON", "LNG"), "longitude")


class Angle(NamedTuple):
    degrees: float
    axis: str | None
    """Latitude or longitude, where a letter or a label says which."""
    parts: int
    """1 for degrees alone, 2 with minutes, 3 with seconds."""


def tidy(text: str) -> str:
    """Upper case, single spaces and one spelling of each mark."""
    text = unicodedata.normalize("NFKC", text.translate(_MARKS)).upper().translate(_CYRILLIC_HEMISPHERES)
    text = _HEMISPHERE_WORD.sub(lambda word: word[0][0], text)
    return " ".join(text.replace("''", '"').split())


def parse_angle(tidied: str) -> Angle | None:
    match = _ANGLE.fullmatch(tidied.strip())
    if not match or (match["before"] and match["after"]):
        return None
    parts = [float(part.replace(",", ".")) for part in match.group("degrees", "minutes", "seconds") if part]
    if not all(part.is_integer() for part in parts[:-1]) or any(part >= 60 for part in parts[1:]):
        return None
    hemisphere = match["before"] or match["after"]
    axes = {_AXES[word] for word in (hemisphere, match["label"]) if word}
    contradicted = (match["sign"], hemisphere) in {("-", "N"), ("-", "E"), ("+", "S"), ("+", "W")}
    if len(axes) > 1 or contradicted:
        return None
    degrees = sum(part / 60**place for place, part in enumerate(parts))
    negative = match["sign"] == "-" or hemisphere in ("S", "W")
    return Angle(-degrees if negative else degrees, next(iter(axes), None), len(parts))
