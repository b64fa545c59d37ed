"""Which column holds what: as the user says, or else by its name."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from .names import ROLES, Meaning, folded, meaning
from .table import Table

Choice: TypeAlias = Mapping[str, str | None] | Sequence[str] | None

IGNORED = "_"
_BY_POSITION = 'list what each holds, as in columns=["t", "x", "y", "_"] (--columns t,x,y,_)'


@dataclass(frozen=True)
class Column:
    position: int
    name: str
    unit: str
    is_chosen: bool  # by the user


# The columns of each role, for each particle that has columns of its own, or else for None.
Layout: TypeAlias = dict[int | None, dict[str, Column]]


def how_to_choose(role: str, name: str = "NAME") -> str:
    typed = f'"{role}={name}"' if " " in name else f"{role}={name}"
    return f'columns={{"{role}": "{name}"}} (--columns {typed})'


def checked_choice(choice: Choice) -> Choice:
    """With the roles under their own names, and IGNORED for None."""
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
    if role := meaning(str(name)).role:
        return role
    raise ValueError(f"columns: {name!r} is none of {', '.join(ROLES)}; {IGNORED} skips a column")


def layout(table: Table, choice: Choice) -> Layout:
    meanings, chosen = _meanings(table, choice)
    found: dict[int | None, dict[str, list[Column]]] = {None: {}}
    for at, said in enumerate(meanings):
        if said.role:
            name = table.names[at] or f"column {at + 1}"
            column = Column(at, name, said.unit or table.units[at], at in chosen)
            found.setdefault(said.particle, {}).setdefault(said.role, []).append(column)
    shared = {role: _only(role, columns) for role, columns in found.pop(None).items()}
    particles = {n: roles for n, roles in found.items() if "x" in roles}
    if {"x", "y"} & shared.keys() or not particles:
        taken: Layout = {None: shared}
    else:
        if "track" in shared:  # then x1 and x2 are two points of one particle
            _only("x", [c for roles in particles.values() for c in roles["x"]])
        taken = {
            n: shared | {role: _only(role, columns) for role, columns in roles.items()}
            for n, roles in particles.items()
        }
    for particle, roles in taken.items():
        for axis in "xy":
            if axis not in roles:
                raise ValueError(
                    f"no column is called {axis}{'' if particle is None else particle} or the "
                    f"like; name it with {how_to_choose(axis)}. {_listing(table)}"
                )
    return taken


def _meanings(table: Table, choice: Choice) -> tuple[list[Meaning], set[int]]:
    """What each column holds, and the positions of those that the user chose."""
    meanings = [meaning(name) for name in table.names]
    if isinstance(choice, Sequence):
        if len(choice) != len(meanings):
            raise ValueError(
                f"columns lists {len(choice)} columns and the table has {len(meanings)}; "
                f"write {IGNORED} for each one to skip"
            )
        listed = [
            Meaning(new.role, new.unit or old.unit, new.particle)
            for new, old in zip(map(meaning, choice), meanings, strict=True)
        ]
        return listed, set(range(len(listed)))
    if not any(table.names):
        raise ValueError(
            f"it has no header; say what each of its {len(meanings)} columns holds, as in "
            'columns=["frame", "_", "x", "y"] (--columns frame,_,x,y)'
        )
    choice = choice or {}
    if "track" not in choice and all(said.role != "track" for said in meanings):
        meanings = [  # beside a track's number, ID is the spot's
            Meaning("track", "") if folded(name) == "id" else said
            for name, said in zip(table.names, meanings, strict=True)
        ]
    meanings = [Meaning(None, said.unit) if said.role in choice else said for said in meanings]
    chosen: set[int] = set()
    for role, name in choice.items():
        if name != IGNORED:
            at = _position(table, str(name))
            if at in chosen:
                raise ValueError(f"columns takes {name} for two quantities")
            chosen.add(at)
            meanings[at] = Meaning(role, meanings[at].unit)
    return meanings, chosen


def _position(table: Table, name: str) -> int:
    matches = [at for at, other in enumerate(table.names) if other == name] or [
        at for at, other in enumerate(table.names) if folded(other) == folded(name)
    ]
    if not matches:
        raise ValueError(f"no column is called {name}. {_listing(table)}")
    if len(matches) > 1:
        raise ValueError(f"{len(matches)} columns are called {name}; {_BY_POSITION}")
    return matches[0]


def _only(role: str, columns: list[Column]) -> Column:
    if len(columns) == 1:
        return columns[0]
    names = [column.name for column in columns]
    if columns[0].is_chosen:
        raise ValueError(f"columns lists {role} {len(columns)} times")
    if len(set(names)) < len(names):
        raise ValueError(f"the columns {' and '.join(names)} could each be {role}; {_BY_POSITION}")
    raise ValueError(
        f"the columns {' and '.join(names)} could each be {role}; "
        f"choose one, as in {how_to_choose(role, names[0])}"
    )


def _listing(table: Table) -> str:
    return f"The columns are: {abridged([name for name in table.names if name], 40)}"


def abridged(names: Sequence[str], most: int) -> str:
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(name[:40] for name in names[:most]) + rest
