"""A unit itself: where it waits, how it is reached, messages, and what its crew says by radio."""

from typing import Annotated, Any, Literal

import msgspec
from fastapi import APIRouter
from fastapi import Body as RawBody
from pydantic import Field, StringConstraints

from goldenhour.dispatch.sites import UnitSpec
from goldenhour.dispatch.terms import CareLevel, VehicleKind
from goldenhour.errors import InputError, NotFoundError
from goldenhour.sentences.template import phrase
from goldenhour.vehicle.actions import MAX_MESSAGE, read_action
from goldenhour_host.control.api.bodies import Body, Id
from goldenhour_host.control.api.context import Dispatcher, Parts, Running
from goldenhour_host.control.views.types import UnitView

router = APIRouter(prefix="/api", tags=["units"])


class Posting(Body):
    base: Id


class UnitChange(Body):
    fit: Literal[True] | None = Field(None, description="Give it work again, after it was unfit or did not answer.")
    radio: bool | None = Field(None, description="Dispatch it by voice, with or without a gateway.")
    retired: bool | None = Field(None, description="Take it out of the fleet. Its history stays.")
    base: Id | None = Field(None, description="With `radio`, adds a unit that the region does not list.")
    kind: VehicleKind = "ambulance"
    level: CareLevel = "als"
    capacity: int = Field(1, ge=1, le=100)

    def new(self, unit_id: str) -> UnitSpec | None:
        if self.base is None:
            if self.model_fields_set & {"kind", "level", "capacity"}:
                raise InputError("kind, level and capacity describe a new unit, which needs a base.")
            return None
        try:
            return msgspec.convert({"id": unit_id, **self.model_dump(exclude={"fit", "radio", "retired"})}, UnitSpec)
        except msgspec.ValidationError:
            raise InputError(
                phrase("A unit's id is up to 32 Latin letters, digits, hyphens and underscores.")
            ) from None


class Writing(Body):
    text: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=MAX_MESSAGE)]


@router.post("/units/{id}/post", status_code=204)
def post_unit(id: str, body: Posting, who: Dispatcher, parts: Running) -> None:
    """It waits at this base from now on, or after its present work."""
    with parts.desk(who) as desk:
        desk.post(id, body.base)


@router.patch("/units/{id}")
def change_unit(id: str, body: UnitChange, who: Dispatcher, parts: Running) -> UnitView:
    if (body.fit, body.radio, body.retired) == (None, None, None):
        raise InputError("Give fit, radio or retired.")
    with parts.desk(who) as desk:
        desk.change_unit(id, fit=bool(body.fit), radio=body.radio, retired=body.retired, new=body.new(id))
    return _view(parts, id)


@router.post("/units/{id}/actions")
def record_action(id: str, body: Annotated[dict[str, Any], RawBody()], who: Dispatcher, parts: Running) -> UnitView:
    """Any body of the crew's `/api/actions`, as heard by radio. If the gateway reports it too, it counts once."""
    try:
        text = msgspec.json.encode(body)
    except (UnicodeEncodeError, OverflowError, RecursionError) as error:
        raise InputError("That is not an action.") from error
    action = read_action(text)
    with parts.desk(who) as desk:
        desk.heard(id, action)
    return _view(parts, id)


@router.post("/units/{id}/messages", status_code=201)
def write_to_unit(id: str, body: Writing, who: Dispatcher, parts: Running) -> UnitView:
    """It waits for a unit that is out of reach. The unit's `messages` show when the crew has read it."""
    with parts.desk(who) as desk:
        desk.message(id, body.text)
    return _view(parts, id)


def _view(parts: Parts, unit_id: str) -> UnitView:
    for unit in parts.feed.state().units:
        if unit.id == unit_id:
            return unit
    raise NotFoundError(phrase("There is no unit {id}.", id=unit_id))
