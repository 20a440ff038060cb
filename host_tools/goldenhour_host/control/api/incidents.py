"""Mass-casualty incidents."""

from fastapi import APIRouter

from goldenhour_host.control.api.bodies import Located, Name, NewCasualties
from goldenhour_host.control.api.context import Dispatcher, Running
from goldenhour_host.control.state import incident_view
from goldenhour_host.control.views import CasualtyView, IncidentView

router = APIRouter(prefix="/api/incidents", tags=["incidents"])


class NewIncident(Located):
    name: Name


@router.post("", status_code=201)
def declare_incident(body: NewIncident, who: Dispatcher, parts: Running) -> IncidentView:
    point, _ = body.located(parts.control.region)
    with parts.desk(who) as desk:
        return incident_view(desk.declare_incident(body.name, point), 0)


@router.post("/{id}/casualties", status_code=201)
def add_casualties(id: str, body: NewCasualties, who: Dispatcher, parts: Running) -> list[CasualtyView]:
    """All are stored, or none."""
    calls = [details.call(parts.control.region) for details in body.casualties]
    with parts.desk(who) as desk:
        casualties = desk.take_calls(calls, id, body.request_id)
    return parts.feed.casualties(casualties)


@router.post("/{id}/close", status_code=204)
def close_incident(id: str, who: Dispatcher, parts: Running) -> None:
    """Refused while it has open casualties."""
    with parts.desk(who) as desk:
        desk.close_incident(id)
