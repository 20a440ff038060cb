"""From what a dispatcher typed or pasted to a point."""

from goldenhour.dispatch.geo import Point
from goldenhour.errors import InputError
from goldenhour.formats.wording import printable, quoted
from goldenhour.region.model import Region
from goldenhour.region.store import rebuild_advice
from goldenhour.sentences.template import phrase
from goldenhour_host.places.found import Found
from goldenhour_host.places.positions import find_position
from goldenhour_host.places.search import AMBIGUOUS, find_places

_CHOICES_NAMED = 5


def matches(region: Region, text: str) -> list[Found]:
    """Best first. A position gives one match, whose id is `coordinates`."""
    position = find_position(region, text)
    return [position] if position else find_places(region, text)


def locate(region: Region, text: str) -> tuple[Point, str]:
    """The point, and its text for the crew. Never guesses: a unit sent to the wrong place is worse than a question."""
    found = matches(region, text)
    if not found:
        missing = phrase(
            "{region} has no place called {given}. Give its coordinates.",
            region=printable(region.name),
            given=quoted(text),
        )
        raise InputError(f"{missing} {rebuild_advice(region) or ''}".strip())
    best = found[0]
    if best.question == AMBIGUOUS:
        choices = "; ".join(map(_choice, found[:_CHOICES_NAMED]))
        raise InputError(
            phrase("{given} fits more than one place: {choices}. Which is meant?", given=quoted(text), choices=choices)
        )
    if best.question or best.is_guess:
        doubt = printable(best.question or phrase("only part of that name fits"))
        raise InputError(
            phrase(
                "{given} may be {choice}, but {why}. Put it right, or give lat and lon.",
                given=quoted(text),
                choice=_choice(best),
                why=doubt,
            )
        )
    return best.point, best.place


def _choice(found: Found) -> str:
    return f"{printable(found.label)} ({found.point.lat:.4f} {found.point.lon:.4f})"
