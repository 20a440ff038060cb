"""Telling Windows-1251 (Cyrillic) from Windows-1252 (Western), which no mark in a file does."""

import re
from itertools import islice

from goldenhour.errors import InputError

# Spaces, quotes, dashes and signs such as ° are the same bytes in both, so they prove nothing.
_SHARED_SIGNS = b"\x84\x85\x91\x92\x93\x94\x95\x96\x97\x99\xa0\xa7\xa9\xab\xad\xae\xb0\xb1\xb5\xb7\xbb"
_SIGNS_TO_SPACES = bytes.maketrans(_SHARED_SIGNS, b" " * len(_SHARED_SIGNS))
_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]*+[\x80-\xff][A-Za-z\x80-\xff]*")
_CYRILLIC = re.compile(r"[А-ЯЁІЇЄЈ]*[а-яёіїєј]*")
_CYRILLIC_VOWEL = re.compile("[аеёиіоуъыэюя]")
_LATIN = re.compile(r"[A-ZÀ-ÖØ-ÞŠŒŽß]*(?:[a-zß-öø-ÿšœž´ºª]|[A-Z])*")
_WORDS_SAMPLED = 5000
_CLEAR_SHARE = 0.8


def guess_code_page(data: bytes, name: str) -> str:
    """The code page in which the words look like words. Raises where neither or both do."""
    matches = list(islice(_WORD.finditer(data.translate(_SIGNS_TO_SPACES)), _WORDS_SAMPLED))
    if not matches:
        return "cp1252"
    words = {match[0] for match in matches}
    # A lone byte could be "à" or "а"; it counts only where there is nothing longer.
    telling = {word for word in words if len(word) > 1}
    if not telling and words <= {b"\x80", b"\xba", b"\xb4", b"\xd7"}:  # € º ´ ×
        return "cp1252"
    for code_page, fits in (("cp1251", _is_cyrillic), ("cp1252", _is_western)):
        if sum(fits(word.decode(code_page, "replace")) for word in telling) > _CLEAR_SHARE * len(telling):
            return code_page
    first = next(match for match in matches if not telling or match[0] in telling)
    line = data.count(b"\n", 0, first.start()) + 1
    cyrillic, western = (first[0][:30].decode(code_page, "replace") for code_page in ("cp1251", "cp1252"))
    raise InputError(
        f"{name}, line {line}: the encoding is unclear: is it {cyrillic!r} (cp1251), {western!r} (cp1252) or neither? "
        "Save the file as UTF-8"
    )


def _is_cyrillic(word: str) -> bool:
    abbreviation = len(word) <= 3 or word.isupper()
    return bool(_CYRILLIC.fullmatch(word)) and (abbreviation or bool(_CYRILLIC_VOWEL.search(word.lower())))


def _is_western(word: str) -> bool:
    return bool(_LATIN.fullmatch(word)) and any(letter.isascii() for letter in word)
