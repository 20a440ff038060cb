"""The `[link]` and `[timing]` tables of a gateway's or control's settings."""

from pathlib import Path

from goldenhour.dispatch.settings import Section
from goldenhour.dispatch.terms import Positive


class LinkConfig(Section, frozen=True):
    brokers: tuple[str, ...] = ()
    """`mqtt://host:port` or `mqtts://host:port`, tried in turn."""
    username: str | None = None
    password_file: Path | None = None
    ca_file: Path | None = None


class Timing(Section, frozen=True):
    """Real seconds on the monotonic clock. Control and its gateways should agree on them."""

    heartbeat_s: Positive = 3
    offline_after_s: Positive = 10
    beacon_s: Positive = 5
    silent_after_s: Positive = 20
    resend_s: Positive = 3
    lease_s: Positive = 600
