"""Which column holds what: as the user says, or else by its name."""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from .choice import IGNORED, Choice, how_to_choose
from .names import HEADS, Meaning, abridged, body_part, folded, meaning, words
from .table import Table

_BY_POSITION = 'list what each holds, as in columns=["t", "x", "y", "_"] (--columns t,x,y,_)'


@dataclass(frozen=True)
class Column:
    position: int
    name: str
    unit: str
    is_chosen: bool  # by the user
    is_time_of_day: bool = False


Particle: TypeAlias = int | str | None
# The columns of each role, for each particle that has columns of its own, or else for None.
Layout: TypeAlias = dict[Particle, dict[str, Column]]


def may_hold_tracks(table: Table, choice: Choice) -> bool:
    if isinstance(choice, Sequence):
        return len(choice) == len(table.names)
    if choice and "x" in choice:
        return bool(_matches(table, "x", str(choice["x"])))
    return table.owners is not None or any(meaning(name).role == "x" for name in table.names)


def layout(table: Table, choice: Choice, *, frames_suffice: bool) -> Layout:
    meanings, chosen = (
        _listed(table, choice) if isinstance(choice, Sequence) else _named(table, choice or {})
    )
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
    if "x" not in roles and (parts := _body_parts(table)):
        first = parts[0]
        raise ValueError(
            f"it has positions of {abridged(parts, 40)}; choose one, as in "
            f'columns={{"x": "{first}", "y": "{first}"}} (--columns "x={first},y={first}")'
            + ". x_head and y_head name a second one, which gives the heading"
            * (len(parts) > 1)
        )
    for axis in "x", "y", *(HEADS if roles.keys() & HEADS else ()):
        if axis not in roles:
            raise ValueError(
                f"no column is called {axis}{particle if isinstance(particle, int) else ''} or the "
                f"like; name it with {how_to_choose(axis)}. {_listing(table)}"
            )
    if "x_head" in roles and "theta" in roles:
        raise ValueError("columns gives both theta and a head; the heading can come from only one")


def _as_two_markers(points: list[dict[str, Column]]) -> dict[str, Column]:
    """Beside a track's number, x1 and x2 are points of one particle."""
    if len(points) > 2:
        _only("x", [roles["x"] for roles in points])
    first, second = ({r: c for r, c in roles.items() if r != "theta"} for roles in points)
    return first | {
        f"{role}_head": dataclasses.replace(second[role], is_chosen=False)
        for role in ("x", "y", "likelihood")
        if role in second
    }


def _listed(table: Table, choice: Sequence[str]) -> tuple[list[Meaning], set[int]]:
    """What each column holds, and the positions of those that the user chose."""
    if len(choice) != len(table.names):
        raise ValueError(
            f"columns lists {len(choice)} columns and the table has {len(table.names)}; "
            f"write {IGNORED} for each one to skip"
        )
    listed = [
        Meaning(new.role, new.unit or old.unit, new.particle)
        for new, old in zip(map(meaning, choice), map(meaning, table.names), strict=True)
    ]
    return listed, set(range(len(listed)))


def _named(table: Table, choice: Mapping[str, str | None]) -> tuple[list[Meaning], set[int]]:
    """Likewise, from the header and the names that the user gives."""
    if not any(table.names):
        raise ValueError(
            f"it has no header; say what each of its {len(table.names)} columns holds, as in "
            'columns=["frame", "_", "x", "y"] (--columns frame,_,x,y)'
        )
    settled = {meaning(key).role for key in choice}
    if choice.get("x_head", IGNORED) != IGNORED:
        settled.add("theta")
    meanings = [Meaning(None, m.unit) if m.role in settled else m for m in _by_header(table)]
    chosen: set[int] = set()
    for key, name in choice.items():
        said = meaning(key)
        for at in _positions(table, str(said.role), str(name)) if name != IGNORED else []:
            if at in chosen:
                raise ValueError(f"columns takes {name} for two quantities")
            chosen.add(at)
            particle = table.owner(at) if said.particle is None else said.particle
            meanings[at] = Meaning(said.role, meanings[at].unit, particle)
    if "likelihood" not in settled:
        for at, said in enumerate(list(meanings)):
            if said.role in ("x", "x_head") and (beside := _likelihood_of(table, at)) is not None:
                meanings[beside] = Meaning(said.role.replace("x", "likelihood"), "", said.particle)
    return meanings, chosen


def _by_header(table: Table) -> list[Meaning]:
    meanings = [meaning(table.unowned(at)) for at in range(len(table.names))]
    if table.owners is not None:  # a number in a name then counts body parts, and not particles
        meanings = [
            Meaning(said.role if said.particle is None else None, said.unit, table.owner(at))
            for at, said in enumerate(meanings)
        ]
        if table.names[0] == "coords":
            meanings[0] = Meaning("frame", "")
    # These belong to a position, and are taken only along with it.
    meanings = [Meaning(None, m.unit) if m.role in (*HEADS, "likelihood") else m for m in meanings]
    roles = {said.role for said in meanings}
    for at, name in enumerate(table.names):
        if (
            "track" not in roles and folded(name) == "id"
        ):  # beside a track's number, it is the spot's
            meanings[at] = Meaning("track", "")
        axis = body_part(name)[1]
        if "x" not in roles and axis in ("x", "y") and _is_only_part(table, at):
            meanings[at] = Meaning(axis, meanings[at].unit, table.owner(at))
    return meanings


def _body_parts(table: Table) -> list[str]:
    """The `nose` of each pair like `nose_x` and `nose_y`."""
    split = [body_part(table.unowned(at)) for at in range(len(table.names))]
    with_y = {part for part, last in split if last == "y"}
    return list(
        dict.fromkeys(part for part, last in split if part and last == "x" and part in with_y)
    )


def _is_only_part(table: Table, at: int) -> bool:
    """A tracker's confidence in it tells a body part from a pair like force_x and force_y."""
    return _beside(table, at, ("likelihood", "score")) is not None and len(_body_parts(table)) == 1


def _likelihood_of(table: Table, at: int) -> int | None:
    return _beside(table, at, ("likelihood",))


def _beside(table: Table, at: int, quantities: Sequence[str]) -> int | None:
    """The column that has one of these quantities for the same body part."""
    part = body_part(table.names[at])[0]
    wanted = [(part, quantity) for quantity in quantities]
    found = [other for other, name in enumerate(table.names) if body_part(name) in wanted]
    return found[0] if len(found) == 1 else None


def _matches(table: Table, role: str, name: str) -> list[int]:
    """The columns of that name, or else those of the body part of that name."""
    names = table.names
    wanted = words(name) | {role[0]} if role[0] in "xyz" else words(name)
    rules: list[Callable[[int], bool]] = [
        lambda at: names[at] == name,
        lambda at: folded(names[at]) == folded(name),
        lambda at: bool(wanted) and wanted in (words(names[at]), words(table.unowned(at))),
        # With fewer or more of the header's rows: `x` or `scorer nose x` for `nose x`
        lambda at: (
            table.owners is not None
            and (names[at].endswith(f" {name}") or name.endswith(f" {names[at]}"))
        ),
    ]
    return next(filter(None, (list(filter(rule, range(len(names)))) for rule in rules)), [])


def _positions(table: Table, role: str, name: str) -> list[int]:
    """One, or one for each individual."""
    matches = _matches(table, role, name)
    if not matches:
        raise ValueError(f"no column is called {name}. {_listing(table)}")
    if len(set(map(table.owner, matches))) < len(matches):
        raise ValueError(f"{len(matches)} columns are called {name}; {_BY_POSITION}")
    return matches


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
