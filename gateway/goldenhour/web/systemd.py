"""Tell systemd that a service is ready, and that it is still alive."""

import contextlib
import os
import socket


def notify(state: str) -> None:
    """Send `state`, such as "READY=1" or "WATCHDOG=1". Does nothing outside systemd; never blocks or raises."""
    address = os.environ.get("NOTIFY_SOCKET")
    if not address:
        return
    if address.startswith("@"):
        address = "\0" + address[1:]
    with contextlib.suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as sender:
        sender.sendto(state.encode(), socket.MSG_DONTWAIT, address)
