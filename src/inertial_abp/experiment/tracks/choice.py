"""The option `columns`: its check, and how a message tells the user to give it."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

from .names import ROLES, meaning

Choice: TypeAlias = Mapping[str, str | None] | Sequence[str] | None

IGNORED = "_"


def how_to_choose(role: str, name: str = "NAME") -> str:
    typed = f'"{role}={name}"' if " " in name else f"{role}={name}"
    return f'columns={{"{role}": "{name}"}} (--columns {typed})'


def checked_choice(choice: Choice) -> Choice:
    """The choice with each role in its standard spelling, and with IGNORED in place of None."""
    if choice is None:
        return None
    if isinstance(choice, Mapping):
        names = {_role(key): IGNORED if name is None else str(name) for key, name in choice.items()}
        if len(names) < len(choice):
            raise ValueError(f"columns names one quantity twice: {', '.join(choice)}")
        return names
    if isinstance(choice, str) or not isinstance(choice, Sequence):
        raise ValueError(
            f'columns must be like {{"x": "xBody"}} or ["frame", "_", "x", "y"], got {choice!r}'
        )
    listed = [IGNORED if name is None else str(name) for name in choice]
    for name in listed:
        if name != IGNORED:
            _role(name)
    return listed


def _role(name: object) -> str:
    """The role's standard name, followed by its particle's number if it has one."""
    if (said := meaning(str(name))).role:
        return f"{said.role}{'' if said.particle is None else said.particle}"
    raise ValueError(f"columns: {name!r} is none of {', '.join(ROLES)}; {IGNORED} skips a column")


def asked_names(choice: Choice) -> list[str]:
    """The names that the user says are in the header."""
    named = choice.values() if isinstance(choice, Mapping) else []
    return [name for name in named if name and name != IGNORED]


def is_left_out(choice: Choice, role: str) -> bool:
    return isinstance(choice, Mapping) and choice.get(role) == IGNORED
