"""What was taken from a file, in words for the user."""

from dataclasses import dataclass, field

_ORDER = ("from", "track", "t", "x, y", "theta", "unused")


@dataclass
class Account:
    source: str
    summary: str = ""
    taken: dict[str, str] = field(default_factory=dict)
    cautions: list[str] = field(default_factory=list)
    time_unit: str = ""  # "" where the file does not say, or an option has replaced it
    length_unit: str = ""

    def took(self, quantity: str, origin: str, *details: str) -> None:
        self.taken[quantity] = "; ".join(filter(None, [origin, *details]))

    def caution(self, text: str) -> None:
        self.cautions.append(text)

    def is_like(self, other: "Account") -> bool:
        return (self.taken, self.cautions) == (other.taken, other.cautions)

    def __str__(self) -> str:
        lines = [f"{name:<9}{self.taken[name]}" for name in sorted(self.taken, key=_ORDER.index)]
        lines += [f"Note: {text}" for text in self.cautions]
        return "\n  ".join([f"{self.source}: {self.summary}", *lines])
