"""Where a page is served."""

from typing import Annotated

from msgspec import Meta

from goldenhour.dispatch.settings import Section

Port = Annotated[int, Meta(ge=0, le=65535)]


class Listen(Section, frozen=True):
    host: str = "127.0.0.1"
    port: Port = 0
    names: tuple[str, ...] = ()
    """Host names that browsers may use, besides addresses and localhost."""
