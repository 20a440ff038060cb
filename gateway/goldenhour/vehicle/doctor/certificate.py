"""A broker's certificate, judged in a handshake of its own that gives no password."""

import socket
import ssl
import time
from datetime import UTC, datetime
from pathlib import Path

from goldenhour.link.address import Address
from goldenhour.link.credentials import tls_context
from goldenhour.link.problems import LinkError, describe
from goldenhour.link.session import ANSWER_WITHIN_S
from goldenhour.vehicle.doctor.findings import Finding

_WARN_BEFORE_S = 30 * 86400
_RENEW = "Run `goldenhour provision` on the server to renew it, and restart the broker."
_COPY_CA = "Copy the CA's certificate from this unit's kit again, and check link.ca_file."
_MENDS = {
    "not yet valid": "Mend the clock first.",
    "expired": f"Check the clock. {_RENEW}",
    "another name": "In link.brokers, use the host name that the broker was provisioned with.",
}


def check_certificate(address: Address, ca_file: Path | None) -> Finding:
    if not address.tls:
        detail = f"{address.url} has no TLS, so the password and patients' details travel in the clear."
        return Finding("certificate", "warning", detail, "Use mqtts://, unless a VPN protects the link.")
    try:
        ends_at = _valid_until(address, tls_context(ca_file))
    except (LinkError, ssl.SSLCertVerificationError) as error:
        detail = describe(error, address.url)
        mend = next((mend for words, mend in _MENDS.items() if words in detail), _COPY_CA)
        return Finding("certificate", "failed", detail, mend)
    except OSError:
        return Finding("certificate", "skipped", "Needs the broker.")
    detail = f"The certificate of {address.url} is trusted until {datetime.fromtimestamp(ends_at, UTC):%Y-%m-%d}."
    if ends_at - time.time() < _WARN_BEFORE_S:
        return Finding("certificate", "warning", detail, _RENEW)
    return Finding("certificate", "ok", detail)


def _valid_until(address: Address, context: ssl.SSLContext) -> float:
    with (
        socket.create_connection((address.host, address.port), ANSWER_WITHIN_S) as plain,
        context.wrap_socket(plain, server_hostname=address.host) as secured,
    ):
        return ssl.cert_time_to_seconds(str((secured.getpeercert() or {})["notAfter"]))
