"""Our rules by name, for the input functions that need to look at their own rule."""

from collections.abc import Callable, Iterable
from typing import Any


class Rules(dict[str, Any]):
    """An input function is made before its rule exists. So it leaves the rule's name here, and the
    rules are looked up once they are all defined."""

    def expect(self, name: str) -> None:
        self[name] = None

    def look_up(self, defined: Callable[[Iterable[str]], dict[str, Any]]) -> None:
        """Keeps the rules that are `defined`: another workflow may use only some of ours."""
        found = defined(self)
        self.clear()
        self.update(found)
