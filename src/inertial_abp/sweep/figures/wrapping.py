"""Break a label into lines. Matplotlib's own wrapping would cut through formulas."""

import re
from collections.abc import Callable

_WORD = re.compile(r"(?:\$[^$]*\$|[^\s$])+")  # a formula counts as one word


def broken_into_lines(text: str, fits: Callable[[str], bool]) -> list[str]:
    """Lines end at punctuation where they can, and otherwise between words."""
    phrases: list[list[str]] = [[]]
    for word in _WORD.findall(text):
        phrases[-1].append(word)
        if word.endswith((",", ";", ".")):
            phrases.append([])
    parts: list[str] = []
    for words in filter(None, phrases):
        phrase = " ".join(words)
        parts += [phrase] if fits(phrase) else words
    lines = parts[:1]
    for part in parts[1:]:
        if fits(f"{lines[-1]} {part}"):
            lines[-1] += f" {part}"
        else:
            lines.append(part)
    return lines
