"""Choosing among the tables of one file: a workbook's sheets, or a .mat's or .npz's variables."""

from collections.abc import Sequence

from ..names import abridged, folded


def chosen(names: Sequence[str], sheet: str | int, kind: str) -> str:
    if isinstance(sheet, int):
        matches = list(names[sheet : sheet + 1])
    else:
        matches = [sheet] if sheet in names else [n for n in names if folded(n) == folded(sheet)]
    if len(matches) != 1:
        raise ValueError(f"it has no {kind} {sheet}. The {kind}s are: {abridged(names, 40)}")
    return matches[0]


def refuse_several(names: Sequence[str], kind: str) -> None:
    if len(names) > 1:
        raise ValueError(
            f"the {kind}s {abridged(names, 40)} could each hold the tracks; "
            f'choose with sheet="{names[0]}" (--sheet "{names[0]}")'
        )
