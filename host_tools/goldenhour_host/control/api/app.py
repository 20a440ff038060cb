"""The console and its API as one application."""

from importlib.metadata import version
from pathlib import Path

from fastapi import FastAPI
from starlette.types import ASGIApp

from goldenhour.web.guard import Guard
from goldenhour.web.pages import shared_routes
from goldenhour_host.access.accounts import Accounts
from goldenhour_host.control.api import calls, casualties, incidents, refusals, resources, session, watching
from goldenhour_host.control.api.context import Parts
from goldenhour_host.control.api.limits import Limits
from goldenhour_host.control.feed import Feed
from goldenhour_host.control.service import Control

_PAGE = Path(__file__).parent.with_name("page")


def console_app(control: Control, accounts: Accounts) -> ASGIApp:
    app = FastAPI(
        title="goldenhour control",
        summary="Calls, casualties, units and hospitals. Times that end in _at are Unix seconds on control's clock.",
        version=version("goldenhour"),
        openapi_url="/api/openapi.json",
        docs_url=None,
        redoc_url=None,
        responses=refusals.DESCRIBED,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.parts = Parts(control, accounts, Feed(control), Limits())
    refusals.add_handlers(app)
    for module in (session, watching, calls, casualties, incidents, resources):
        app.include_router(module.router)
    app.router.routes.extend(shared_routes(control.region))
    return Guard(app, control.config.console)
