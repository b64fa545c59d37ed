"""The report's opening text and summary page. Every number in it is read from a table."""

import html
from typing import Any

import pandas as pd
import yaml

from ...base.grid import PAIR, Grid

_STYLE = """
body { font: 15px/1.5 sans-serif; max-width: 56em; margin: 2em auto; padding: 0 1em; color: #111 }
table { border-collapse: collapse; margin: 1em 0; font-variant-numeric: tabular-nums }
th, td { padding: 0.15em 0.8em; text-align: right; border-bottom: 1px solid #ddd }
pre { background: #f5f5f5; padding: 1em; white-space: pre-wrap }
p { white-space: pre-line }
.alarm { color: #b00; font-weight: bold }
"""


def opening_text(findings: list[str]) -> str:
    """reStructuredText for the report's first page."""
    heading = "**The active Brownian particle with rotational inertia**"
    guide = "Under Results are the figures, and a summary with the tables, config and versions."
    paragraphs = [f"::\n\n{text}" if _is_table(text) else text for text in findings]
    return "\n\n".join([heading, *paragraphs, guide]) + "\n"


def _is_table(paragraph: str) -> bool:
    return paragraph.startswith(" ")


def _paragraph(text: str) -> str:
    if _is_table(text):
        return f"<pre>{html.escape(text)}</pre>"
    opening = "<p class=alarm>" if "FAILED" in text else "<p>"
    return f"{opening}{html.escape(text)}</p>"


def summary_page(
    findings: list[str],
    config: dict[str, Any],
    versions: dict[str, str],
    validity: pd.DataFrame,
    boundary: pd.DataFrame,
    check: pd.DataFrame,
) -> str:
    swept = Grid.from_settings(config).swept
    held = [name for name in PAIR if name not in swept]
    validity, check = validity.drop(columns=held), check.drop(columns=held)
    reach = boundary.pivot(
        index=["tolerance", "speed", *swept], columns="theory", values="beta_max"
    )
    reach = reach[boundary.theory.unique()].replace(float("inf"), "never fails").reset_index()
    verdicts = pd.crosstab(validity.theory, validity.verdict).loc[validity.theory.unique()]
    lasting = validity.pivot(index=["speed", *swept, "beta"], columns="theory", values="fails_at")
    lasting = lasting[validity.theory.unique()].replace(float("inf"), "does not fail").reset_index()
    fastest = lasting[lasting.speed == lasting.speed.max()]
    sections = {
        "Findings": "".join(map(_paragraph, findings)),
        "Boundary": "<p>The β at which each theory's error against the exact MSD first passes the "
        "tolerance, at any time from the first positive output time to the last. "
        f"The search ends at β = {boundary.beta_searched.iloc[0]:g}.</p>{_table(reach)}",
        "For how long": "<p>fails_at: the time at which each theory's error against the exact MSD "
        "first passes the tolerance, from the first positive output time to the last. It is 0 "
        f"if the theory fails at the first.</p>{_table(fastest)}" + _folded("Every speed", lasting),
        "Validity": "<p>The simulation's verdicts, counted over the cells. Errors are relative, "
        "and the largest over the output times; error_low and error_high bound the true one.</p>"
        f"{_table(verdicts.reset_index())}{_folded('Every cell', validity)}",
        "Self-check": "<p>For each cell, the time at which the simulated MSD is furthest from the "
        "exact MSD shifted by the step's computed bias. z is in standard errors.</p>"
        + _folded("Every cell", check),
        "Config": _listing(config),
        "Versions": _listing(versions, flow=False),
    }
    body = "".join(f"<h2>{heading}</h2>{content}\n" for heading, content in sections.items())
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8"><title>inertial-abp</title>'
        f"<style>{_STYLE}</style><h1>Which theory to trust</h1>\n{body}</html>\n"
    )


def _table(table: pd.DataFrame) -> str:
    text = table.map(lambda value: f"{value:.3g}" if isinstance(value, float) else value)
    return text.rename_axis(columns=None).to_html(index=False, border=0)


def _folded(label: str, table: pd.DataFrame) -> str:
    return f"<details><summary>{label} ({len(table)} rows)</summary>{_table(table)}</details>"


def _listing(settings: dict[str, Any], flow: bool | None = None) -> str:
    text = yaml.safe_dump(settings, sort_keys=False, default_flow_style=flow, width=60)
    return f"<pre>{html.escape(text)}</pre>"
