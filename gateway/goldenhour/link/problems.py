"""Why a broker cannot be reached, in words for a crew or an administrator."""

import socket
import ssl
from datetime import UTC, datetime

# OpenSSL's X509_V_ERR_* numbers.
_NOT_YET_VALID = 9
_EXPIRED = 10
_WRONG_NAME = (62, 64)


class LinkError(Exception):
    """Ends one connection. The message is a sentence for a person."""


def describe(error: Exception, url: str) -> str:
    match error:
        case LinkError():
            return str(error)
        case ssl.SSLCertVerificationError():
            return _describe_certificate(error, url)
        case ConnectionRefusedError():
            return f"The connection to {url} was refused: no broker is running there."
        case TimeoutError():
            return f"The broker at {url} did not answer in time."
        case socket.gaierror():
            return f"The name in {url} cannot be looked up: the network is down, or the name is wrong."
        case ConnectionError() | ssl.SSLEOFError() | ssl.SSLZeroReturnError():
            return f"The connection to {url} was lost."
        case ssl.SSLError():
            return f"TLS with {url} failed ({error.reason}): the broker may not speak TLS on that port."
        case OSError():
            return f"The broker at {url} cannot be reached: {error.strerror or error}."
        case _:
            return f"The connection to {url} failed with {type(error).__name__}."


def _describe_certificate(error: ssl.SSLCertVerificationError, url: str) -> str:
    clock = f"this machine's clock, which reads {datetime.now(UTC):%Y-%m-%d %H:%M} UTC"
    if error.verify_code == _NOT_YET_VALID:
        return f"The certificate of {url} is not yet valid: {clock}, is probably behind."
    if error.verify_code == _EXPIRED:
        return f"The certificate of {url} has expired, unless {clock}, is ahead."
    if error.verify_code in _WRONG_NAME:
        return f"The certificate of {url} was issued for another name or address."
    return f"The certificate of {url} is not trusted ({error.verify_message}): check ca_file."
