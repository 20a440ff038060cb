"""Telling where a request comes from, and turning it away."""

import ipaddress

from starlette.responses import JSONResponse
from starlette.types import Receive, Scope, Send

_POLICY_VIOLATION = 1008


def is_loopback(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host.strip("[]"))
    except ValueError:
        return host.lower() == "localhost"
    if isinstance(address, ipaddress.IPv6Address) and address.ipv4_mapped:
        return address.ipv4_mapped.is_loopback
    return address.is_loopback


async def refuse(status: int, sentence: str, scope: Scope, receive: Receive, send: Send) -> None:
    if scope["type"] == "websocket":
        await send({"type": "websocket.close", "code": _POLICY_VIOLATION})
    else:
        await JSONResponse({"error": sentence}, status)(scope, receive, send)
