"""Who is asking, and what their role lets them do."""

from dataclasses import dataclass
from typing import Literal, get_args

Role = Literal["viewer", "dispatcher", "administrator"]
ROLES: tuple[Role, ...] = get_args(Role)
"""Each may do all that those before it may."""


@dataclass(frozen=True)
class Identity:
    name: str
    role: Role

    def may_act_as(self, role: Role) -> bool:
        return ROLES.index(self.role) >= ROLES.index(role)
