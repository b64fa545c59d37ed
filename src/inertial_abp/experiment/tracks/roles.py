"""Which column holds what: as the user says, or else by its name."""

from collections.abc import Callable, Mapping, Sequence

from .choice import IGNORED, Choice
from .names import HEADS, OPTIONAL_ROLES, Meaning, abridged, body_part, folded, meaning, words
from .table import Table

BY_POSITION = 'list what each holds, as in columns=["t", "x", "y", "_"] (--columns t,x,y,_)'


def assign(table: Table, choice: Choice) -> tuple[list[Meaning], set[int]]:
    """What each column holds, and the positions of those that the user chose."""
    return _listed(table, choice) if isinstance(choice, Sequence) else _named(table, choice or {})


def may_hold_tracks(table: Table, choice: Choice) -> bool:
    if isinstance(choice, Sequence):
        return len(choice) == len(table.names)
    if choice and "x" in choice:
        return bool(_matches(table, "x", str(choice["x"])))
    return table.owners is not None or any(meaning(name).role == "x" for name in table.names)


def _listed(table: Table, choice: Sequence[str]) -> tuple[list[Meaning], set[int]]:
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
    # Unwrapped positions are preferred to wrapped ones. Of several columns for one optional role,
    # the first is taken. Heads and likelihoods are taken only along with their position.
    beaten = {said.role for said in meanings if said.is_unwrapped} | {*HEADS, "likelihood"}
    for at, said in enumerate(meanings):
        if said.role in beaten and not said.is_unwrapped:
            meanings[at] = Meaning(None, said.unit)
        beaten |= {said.role}.intersection(OPTIONAL_ROLES)
    roles = {said.role for said in meanings}
    for at, name in enumerate(table.names):
        if "track" not in roles and folded(name) == "id":  # Otherwise it numbers the spots.
            meanings[at] = Meaning("track", "")
        axis = body_part(name)[1]
        if "x" not in roles and axis in ("x", "y") and _is_only_part(table, at):
            meanings[at] = Meaning(axis, meanings[at].unit, table.owner(at))
    return meanings


def body_parts(table: Table) -> list[str]:
    """The `nose` of each pair like `nose_x` and `nose_y`."""
    split = [body_part(table.unowned(at)) for at in range(len(table.names))]
    with_y = {part for part, last in split if last == "y"}
    return list(
        dict.fromkeys(part for part, last in split if part and last == "x" and part in with_y)
    )


def _is_only_part(table: Table, at: int) -> bool:
    """Whether it is the only body part. A likelihood column tells it from, say, force_x."""
    return _beside(table, at, ("likelihood", "score")) is not None and len(body_parts(table)) == 1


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
        raise ValueError(f"no column is called {name}. {listing(table)}")
    if len(set(map(table.owner, matches))) < len(matches):
        raise ValueError(f"{len(matches)} columns are called {name}; {BY_POSITION}")
    return matches


def listing(table: Table) -> str:
    return f"The columns are: {abridged([name for name in table.names if name], 40)}"
