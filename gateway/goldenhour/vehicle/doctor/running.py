"""Asking a gateway that is running, which has the receivers' ports and must keep them."""

import fcntl
import http.client
from contextlib import closing, suppress
from pathlib import Path

import msgspec

from goldenhour.vehicle.config import GatewayConfig, ScreenConfig
from goldenhour.vehicle.view import CrewView
from goldenhour.web.peers import is_loopback

_ANSWER_WITHIN_S = 10


def holds_database(database: Path) -> bool:
    try:
        with database.with_name(f"{database.name}.lock").open("rb") as lock:
            fcntl.flock(lock, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except OSError as error:
        return isinstance(error, BlockingIOError)
    return False


def ask_for_view(config: GatewayConfig) -> CrewView | None:
    """None unless this unit's gateway answers at the screen's address."""
    screen = config.screen
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(screen.host, screen.host)
    if screen.port:
        with (
            suppress(OSError, http.client.HTTPException, ValueError, msgspec.DecodeError),
            closing(http.client.HTTPConnection(host, screen.port, timeout=_ANSWER_WITHIN_S)) as connection,
        ):
            connection.request("GET", "/api/view", headers=_headers(screen, host))
            view = msgspec.json.decode(connection.getresponse().read(), type=CrewView)
            return view if view.unit == config.unit else None
    return None


def _headers(screen: ScreenConfig, host: str) -> dict[str, str]:
    if is_loopback(host) or screen.key_file is None:
        return {}
    return {"authorization": f"Bearer {screen.key_file.read_text(encoding='utf-8-sig').strip()}"}
