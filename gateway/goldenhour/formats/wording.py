"""Matching what people wrote, and quoting it back to them."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches

_QUOTED_LENGTH = 60


def fold(text: str) -> str:
    """Letters and digits alone, in lower case: "Call ID" and "call_id" fold alike."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


def quoted(text: str) -> str:
    """Short, and safe for a terminal."""
    return repr(text if len(text) <= _QUOTED_LENGTH else text[:_QUOTED_LENGTH] + "…")


def printable(text: str) -> str:
    """On one line, with nothing that a terminal would obey."""
    return "".join(character if character.isprintable() else " " for character in text)


def did_you_mean(text: str, choices: Iterable[str], cutoff: float = 0.7) -> str:
    """A clause to end a message with, or nothing."""
    close = get_close_matches(text.casefold()[:_QUOTED_LENGTH], list(choices), n=1, cutoff=cutoff)
    return f" (did you mean {close[0]!r}?)" if close else ""
