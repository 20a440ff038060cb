"""English text in another language, by finding the catalogue's sentences in it. `sentences.js` does the same for pages.

What an argument holds is told by its name. Any that is not listed here is a name, and stays as it is.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from goldenhour.sentences.catalogue import PLACEHOLDER, SENTENCE, Catalogue

NUMBERS = frozenset(
    "age count degrees exit feet key km knots limit megabytes metres minutes priority rate row severity".split()  # noqa: SIM905
)
IDS = frozenset(("ambulance", "casualty", "helicopter", "tag", "unit"))
SENTENCES = frozenset(("casualties", "place", "role", "role2", "what", "why"))
TYPED = frozenset(("hazard", "note", "reason", "text"))
"""A person's own words, unless they are set ones such as "Scene not safe"."""

_NUMBER = re.compile(r"-?[0-9][0-9,]*(?:\.[0-9]+)?")
_BREAK = re.compile(r"(?<=[.?!]) |[,;:] | \(|\)")
_SIGNED = re.compile(r"(?:^|(?<=\. ))[^.()]+(?= \([\w-]+\))")
"""What a unit has added to a hazard, as in "Scene not safe (A1)"."""
_MOST_STEPS = 3000


class _Reading(NamedTuple):
    score: int
    """Two for each letter that is the catalogue's, and one for each that is known to be typed."""
    text: str


class Wording:
    def __init__(self, catalogue: Catalogue, decimal_mark: str = ".") -> None:
        self._catalogue, self._decimal_mark = catalogue, decimal_mark
        self._known = catalogue.forms.get(SENTENCE, {})
        split = {english: PLACEHOLDER.split(english) for english in self._known}
        self._shapes = {
            english: parts for english, parts in split.items() if re.search("[A-Za-z]", "".join(parts[::2]))
        }
        self._read: dict[str, _Reading] = {}
        self._steps = 0

    def of(self, english: str) -> str:
        """For one thread."""
        self._read, self._steps = {}, 0
        return self._best(english).text if self._shapes else english

    def typed(self, text: str) -> str:
        def known(pieces: list[str]) -> list[str]:
            return [self._known[piece][0] for piece in pieces] if set(pieces) <= self._known.keys() else pieces

        return _SIGNED.sub(lambda found: known([found[0]])[0], ", ".join(known(text.split(", "))))

    def _best(self, text: str) -> _Reading:
        if text not in self._read:
            best = self._as_one(text)
            for gap in _BREAK.finditer(text):
                if not self._may_go_on():
                    break
                head, rest = self._as_one(text[: gap.start()]), self._best(text[gap.end() :])
                # A break costs a little, so that none falls within a name such as St. Anna.
                if (score := head.score + rest.score - 1) > best.score:
                    best = _Reading(score, head.text + gap[0] + rest.text)
            self._read[text] = best
        return self._read[text]

    def _as_one(self, text: str) -> _Reading:
        best = _Reading(0, text)
        for english, parts in self._shapes.items():
            if text.startswith(parts[0].rstrip()) and text.endswith(parts[-1]):
                # A last argument may be empty, and the space before it is then gone.
                for args in self._arguments(text if parts[-1] else f"{text} ", parts):
                    best = max(best, self._filled(english, parts, args), key=lambda reading: reading.score)
        return best

    def _arguments(self, text: str, parts: list[str]) -> Iterator[dict[str, str]]:
        """Each way in which the text fits. `parts` are fixed words and names in turn."""
        if len(parts) == 1 or not text.startswith(parts[0]):
            yield from [{}] if [text] == parts else []
            return
        text, name, following = text[len(parts[0]) :], parts[1], parts[2]
        end = text.find(following, 1) if following else len(text)
        while end >= 0 and self._may_go_on():
            if _may_be(name, text[:end].strip()):
                yield from ({name: text[:end].strip(), **rest} for rest in self._arguments(text[end:], parts[2:]))
            end = text.find(following, end + 1)

    def _filled(self, english: str, parts: list[str], args: dict[str, str]) -> _Reading:
        score, worded = 2 * sum(map(len, parts[::2])), dict(args)
        for name, value in args.items():
            if name in NUMBERS:
                worded[name] = value.replace(",", "").replace(".", self._decimal_mark)
            elif name in SENTENCES:
                inner, worded[name] = self._best(value)
                score += inner
            elif name in TYPED:
                score, worded[name] = score + len(value), self.typed(value)
        count = abs(int(float(args.get("count", "1").replace(",", ""))))
        return _Reading(score, self._catalogue.form(SENTENCE, english, count).format_map(worded).strip())

    def _may_go_on(self) -> bool:
        """Text that is built to fit in very many ways is left partly in English."""
        self._steps += 1
        return self._steps < _MOST_STEPS


def _may_be(name: str, value: str) -> bool:
    return bool(_NUMBER.fullmatch(value)) if name in NUMBERS else name not in IDS or " " not in value
