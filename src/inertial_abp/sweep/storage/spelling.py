"""Warn when a user's rule asks for a run under another name than the sweep gives it.

Snakemake compares paths as text, so to Snakemake beta_1 and beta_1.0 are different runs.
"""

from collections.abc import Callable

from .layout import Layout, Wildcards


def spelling_check(layout: Layout, warn: Callable[[str], None]) -> Callable[[Wildcards], list[str]]:
    """An input function for the rule that simulates. It adds no input, and warns only once."""
    has_warned = False

    def check(run: Wildcards) -> list[str]:
        nonlocal has_warned
        if not has_warned and (respelt := _respelt(run)):
            has_warned = True
            typed = ", ".join(f"{name}={run[name]}" for name in respelt)
            stored = ", ".join(f"{name}={value}" for name, value in respelt.items())
            warn(
                f"Warning: a rule or target asks for a run with {typed}, but the sweep stores "
                f"that run as {layout.run_file.format(**{**run, **respelt})}. It is simulated and "
                f"stored once more under the other name. Write {stored} to use the sweep's file."
            )
        return []

    return check


def _respelt(run: Wildcards) -> dict[str, str]:
    """The sweep's own spelling of each wildcard that is spelt differently here."""
    try:
        numbers = {"beta": float(run["beta"]), "speed": float(run["speed"])}
        numbers["seed"] = int(run["seed"])
    except ValueError:  # The rule's params report this.
        return {}
    return {name: str(number) for name, number in numbers.items() if str(number) != run[name]}
