"""The columns of each particle: one for each role, and all that a track needs."""

import dataclasses
from dataclasses import dataclass
from typing import TypeAlias

from .choice import Choice, how_to_choose
from .names import HEADS, abridged
from .roles import BY_POSITION, assign, body_parts, listing
from .table import Table


@dataclass(frozen=True)
class Column:
    position: int
    name: str
    unit: str
    is_chosen: bool  # by the user
    is_time_of_day: bool = False


Particle: TypeAlias = int | str | None
# For each particle, the column of each role. If all share the same columns, the only key is None.
Layout: TypeAlias = dict[Particle, dict[str, Column]]


def layout(table: Table, choice: Choice, *, frames_suffice: bool) -> Layout:
    meanings, chosen = assign(table, choice)
    needless = "t" if frames_suffice and any(said.role == "frame" for said in meanings) else None
    found: dict[Particle, dict[str, list[Column]]] = {None: {}}
    for at, said in enumerate(meanings):
        if said.role and said.role != needless:
            name = table.names[at] or f"column {at + 1}"
            column = Column(at, name, said.unit or table.units[at], at in chosen)
            found.setdefault(said.particle, {}).setdefault(said.role, []).append(column)
    shared = {role: _only(role, columns) for role, columns in found.pop(None).items()}
    taken: Layout = {None: shared}
    if not {"x", "y"} & shared.keys():
        taken = {
            particle: shared | {role: _only(role, columns) for role, columns in roles.items()}
            for particle, roles in found.items()
            if "x" in roles
        } or taken
    for particle, roles in taken.items():
        _check_complete(table, particle, roles)
    if len(taken) > 1 and "x_head" in shared:
        raise ValueError("one head cannot serve several particles; choose its x and y too")
    if len(taken) > 1 and ("track" in shared or table.tracks is not None):
        return {None: _as_two_markers(list(taken.values()))}
    return taken


def _check_complete(table: Table, particle: Particle, roles: dict[str, Column]) -> None:
    if "x" not in roles and (parts := body_parts(table)):
        first = parts[0]
        message = (
            f"it has positions of {abridged(parts, 40)}; choose one, as in "
            f'columns={{"x": "{first}", "y": "{first}"}} (--columns "x={first},y={first}")'
        )
        if len(parts) > 1:
            message += ". x_head and y_head name a second one, which gives the heading"
        raise ValueError(message)
    for axis in "x", "y", *(HEADS if roles.keys() & HEADS else ()):
        if axis not in roles:
            raise ValueError(
                f"no column is called {axis}{particle if isinstance(particle, int) else ''} or the "
                f"like; name it with {how_to_choose(axis)}. {listing(table)}"
            )
    if "x_head" in roles and "theta" in roles:
        raise ValueError("columns gives both theta and a head; the heading can come from only one")


def _as_two_markers(points: list[dict[str, Column]]) -> dict[str, Column]:
    """If the table also numbers its tracks, x1 and x2 are two points on one particle."""
    if len(points) > 2:
        _only("x", [roles["x"] for roles in points])
    first, second = ({r: c for r, c in roles.items() if r != "theta"} for roles in points)
    return first | {
        f"{role}_head": dataclasses.replace(second[role], is_chosen=False)
        for role in ("x", "y", "likelihood")
        if role in second
    }


def _only(role: str, columns: list[Column]) -> Column:
    if len(columns) == 1:
        return columns[0]
    names = [column.name for column in columns]
    if columns[0].is_chosen:
        raise ValueError(f"columns lists {role} {len(columns)} times")
    if len(set(names)) < len(names):
        raise ValueError(f"the columns {' and '.join(names)} could each be {role}; {BY_POSITION}")
    raise ValueError(
        f"the columns {' and '.join(names)} could each be {role}; "
        f"choose one, as in {how_to_choose(role, names[0])}"
    )
