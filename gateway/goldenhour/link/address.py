"""A broker's URL."""

from dataclasses import dataclass
from urllib.parse import urlsplit

from goldenhour.errors import InputError

_DEFAULT_PORTS = {"mqtt": 1883, "mqtts": 8883}


@dataclass(frozen=True)
class Address:
    host: str
    port: int
    tls: bool = True

    @property
    def url(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{'mqtts' if self.tls else 'mqtt'}://{host}:{self.port}"


def parse_address(url: str) -> Address:
    if "@" in url:
        # The URL is not quoted back: it may hold a password.
        raise InputError("a broker's URL must hold no user name or password: set username and password_file instead")
    wrong = InputError(f"the broker {url!r} is not of the form mqtts://HOST:PORT or mqtt://HOST:PORT")
    try:
        parts = urlsplit(url.strip())
        host, port = parts.hostname or "", parts.port
        host.encode("idna")
    except ValueError:
        raise wrong from None
    leftovers = parts.path.strip("/") or parts.query or parts.fragment
    if parts.scheme not in _DEFAULT_PORTS or not host or " " in host or port == 0 or leftovers:
        raise wrong
    return Address(host, port or _DEFAULT_PORTS[parts.scheme], tls=parts.scheme == "mqtts")
