"""Broker and control. The doctor logs in under a client id of its own, listens for a heartbeat, and never publishes."""

import os
import threading
import time
from contextlib import suppress
from typing import NamedTuple

from goldenhour.link import messages
from goldenhour.link.address import Address
from goldenhour.link.messages import BadMessageError, Heartbeat
from goldenhour.link.problems import LinkError, describe
from goldenhour.link.session import Session
from goldenhour.link.topics import Topics
from goldenhour.vehicle.config import GatewayConfig
from goldenhour.vehicle.doctor.certificate import check_certificate
from goldenhour.vehicle.doctor.findings import Finding
from goldenhour.vehicle.view import CrewView

_NEW_KIT = "Give the unit a new credential with `goldenhour provision --reissue`, and copy its kit here."
_MENDS = {
    "password file": "Check link.password_file, and run this as the gateway's user.",
    "user name or password": _NEW_KIT,
    "subscription": f"Check `unit` and `region` in the settings. {_NEW_KIT}",
    "no broker is running": "Start `goldenhour broker` on the server, and check the port in link.brokers.",
    "TLS": "Check the port in link.brokers, and whether it needs mqtts:// or mqtt://.",
    "may need mqtts": "Write mqtts:// in link.brokers.",
}
_OTHERWISE = "Check the modem, its SIM and signal, the address in link.brokers, and the server's firewall."


class Visit(NamedTuple):
    findings: list[Finding]
    """Of the broker and its certificate."""
    logged_in: bool = False
    clock_ahead_s: float | None = None
    """Of control's time; None where control was not heard."""


def visit_broker(config: GatewayConfig, address: Address, topics: Topics, limit_s: float) -> Visit:
    certificate = check_certificate(address, config.link.ca_file)
    if certificate.verdict == "failed":
        return Visit([Finding("broker", "skipped", "Needs the certificate."), certificate])
    try:
        ahead_s = _await_heartbeat(config, address, topics, limit_s)
    except (LinkError, OSError) as error:
        detail = describe(error, address.url)
        mend = next((mend for words, mend in _MENDS.items() if words in detail), _OTHERWISE)
        return Visit([Finding("broker", "failed", detail, mend), certificate])
    return Visit([Finding("broker", "ok", f"{address.url} accepts this unit's login."), certificate], True, ahead_s)


def visit_by_hearsay(config: GatewayConfig, view: CrewView | None) -> Visit | None:
    """Where only the gateway may read the credential, its being online shows that broker and certificate are good."""
    files = filter(None, (config.link.password_file, config.link.ca_file))
    if view is None or view.link.state == "offline" or not any(map(_forbidden, files)):
        return None
    detail = "The running gateway is connected. This user may not read its credential."
    return Visit([Finding("broker", "ok", detail), Finding("certificate", "ok", detail)], logged_in=True)


def check_control(visits: list[Visit], view: CrewView | None, region_id: str) -> Finding:
    heard = any(visit.clock_ahead_s is not None for visit in visits)
    if view and view.link.state == "online":
        return Finding("control", "ok", "The running gateway hears control, which confirms what it sends.")
    if view and view.link.state == "unconfirmed":
        detail = "Control is heard, but does not confirm what the running gateway sends."
        return Finding("control", "failed", detail, f"The broker may be refusing this unit's messages. {_NEW_KIT}")
    if view and heard:
        detail = f"Control is there, but the running gateway is offline. {view.problems.get('link', '')}".strip()
        return Finding("control", "failed", detail, "Restart the gateway, so that it takes up these settings.")
    if heard:
        return Finding("control", "ok", "Its heartbeat is heard.")
    if not any(visit.logged_in for visit in visits):
        return Finding("control", "skipped", "Needs the broker.")
    mend = "Start `goldenhour control` on the server, and check that it has the same region."
    return Finding("control", "failed", f"The broker carries no heartbeat for the region {region_id}.", mend)


def _forbidden(path: os.PathLike[str]) -> bool:
    try:
        os.close(os.open(path, os.O_RDONLY))
    except OSError as error:
        return isinstance(error, PermissionError)
    return False


def _await_heartbeat(config: GatewayConfig, address: Address, topics: Topics, limit_s: float) -> float | None:
    ahead_s: list[float] = []

    def hear(topic: str, payload: bytes) -> None:
        if topic == topics.all("heartbeat"):
            with suppress(BadMessageError):
                ahead_s.append(config.simulation.at(time.time()) - messages.decode(payload, Heartbeat).time)
                session.end()

    patience = threading.Timer(limit_s, lambda: session.end())
    subscriptions = topics.read_by_unit(config.unit)
    session: Session = Session(address, config.link, f"doctor-{config.unit}", subscriptions, hear, patience.start)
    try:
        session.run()
    finally:
        patience.cancel()
    return ahead_s[0] if ahead_s else None
