"""How far off a pasted position says that it may be."""

import re

_ACCURACY = re.compile(
    r"(?:±|\+/?-|\b(?:accuracy|acc|radius|genauigkeit|précision|точност)\b[ :=±]*) ?(\d{1,6}(?:[.,]\d+)?) ?"
    r"(?:(?P<km>km|км|kilomet(?:re|er)s?)|(?P<miles>mi|miles?)|(?P<feet>ft|feet)|m)?\b",
    re.IGNORECASE,
)
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}|[1-9]\.\d\d0")
_METRES = {"km": 1000, "miles": 1609.344, "feet": 0.3048}


def take_accuracy(text: str) -> tuple[float, str]:
    """Its metres, or 0, and the text without it. 1,500 m and 1.500 m are thousands, while 1,500 km has decimals."""
    if not (found := _ACCURACY.search(text)):
        return 0.0, text
    metres_each = _METRES.get(found.lastgroup or "", 1)
    grouped = _THOUSANDS.fullmatch(found[1]) and metres_each <= 1
    return float(re.sub("[.,]", "" if grouped else ".", found[1])) * metres_each, text.replace(found[0], " ")
