"""What every route needs: the running parts, and who is asking."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, HTTPException, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from sqlite_utils import Database

from goldenhour.journal.database import open_read_only
from goldenhour.sentences.template import phrase
from goldenhour_host.access.accounts import Accounts, Identity, Role
from goldenhour_host.control.api.limits import Limits
from goldenhour_host.control.desk.commands import Desk
from goldenhour_host.control.service import Control
from goldenhour_host.control.views.feed import Feed

_bearer = HTTPBearer(auto_error=False, description="A token from `goldenhour user` or the console's People view.")


@dataclass(frozen=True)
class Parts:
    control: Control
    accounts: Accounts
    feed: Feed
    limits: Limits

    @contextmanager
    def desk(self, who: Identity) -> Iterator[Desk]:
        with self.control.locked() as engine:
            yield Desk(engine, who.name)

    def history(self) -> closing[Database]:
        """A connection of its own, so that a long read holds up no order."""
        return closing(open_read_only(self.control.config.database, "control"))


async def _parts(request: Request) -> Parts:
    parts: Parts = request.app.state.parts
    return parts


def cookie_name(request: Request) -> str:
    """Browsers share cookies between the ports of one host, and two regions' consoles may run on one."""
    return f"goldenhour_{request.url.port or request.url.scheme}"


def address(request: Request) -> str:
    return request.client.host if request.client else ""


async def _secret(request: Request, bearer: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)]) -> str:
    return bearer.credentials if bearer else request.cookies.get(cookie_name(request), "")


Running = Annotated[Parts, Depends(_parts)]
Secret = Annotated[str, Depends(_secret)]


_ROLE_NAMES = {name: name for name in (phrase("viewer"), phrase("dispatcher"), phrase("administrator"))}


def _at_least(role: Role) -> Callable[..., Identity]:
    def identify(request: Request, parts: Running, secret: Secret) -> Identity:
        who = parts.accounts.identify(secret)
        parts.limits.count_request(f"account {who.name}" if who else address(request))
        if who is None:
            raise HTTPException(401, phrase("Log in, or send a valid token."), {"www-authenticate": "Bearer"})
        if not who.may_act_as(role):
            refusal = phrase(
                "This needs the {role} role, and {who} has the {role2} role.",
                role=_ROLE_NAMES[role],
                who=who.name,
                role2=_ROLE_NAMES[who.role],
            )
            raise HTTPException(403, refusal)
        return who

    return identify


viewer, dispatcher, administrator = _at_least("viewer"), _at_least("dispatcher"), _at_least("administrator")
Viewer = Annotated[Identity, Depends(viewer)]
Dispatcher = Annotated[Identity, Depends(dispatcher)]
Administrator = Annotated[Identity, Depends(administrator)]
