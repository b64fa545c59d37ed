"""What `iabp fit` does: read, fit, print and write, for pooled files or for each."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from ..api.fit import analyse
from ..experiment.fitting.stages import Findings
from ..experiment.fitting.stages import Options as FitOptions
from ..experiment.report import summary
from ..experiment.report.numbers import Units
from ..experiment.report.text import report, theory_table
from ..experiment.tracks.reading import Options, Reading, Source, pool, read, read_all, sources_in
from ..output.csv import write_csv
from .outputs import check_outputs, creator

_COLUMNS = ["name", "value", "ci_low", "ci_high", "status", "unit", "poor_fit"]
_LATER = ["quality", "extrapolated"]  # With --each, these come after the column `error`.


@dataclass(frozen=True)
class Request:
    fit: FitOptions
    tolerance: float
    until: float | None
    csv: Path | None
    plot: Path | None


def example(request: Request) -> None:
    from . import fit_example

    check_outputs("fit", request.csv, [request.plot])
    print("Simulating a robot, and filming it with noise and lost frames.", flush=True)
    reading = read(fit_example.filmed(), Options())
    reading.account.source = "The example"
    print(reading.account, flush=True)
    _fit_once([reading], request, fit_example.truth())


def pooled(files: Sequence[Path], options: Options, request: Request) -> None:
    check_outputs("fit", request.csv, [request.plot], files)
    readings: list[Reading] = []
    for reading in read_all(files, options):
        _print_account(reading, readings[-1] if readings else None)
        readings.append(reading)
    _fit_once(readings, request)


def each(files: Sequence[Path], options: Options, request: Request) -> None:
    sources = [source for file in files for source in sources_in(file, options)]
    plots = _plots(sources, request.plot)
    check_outputs("fit", request.csv, plots, files)
    tables, summaries, failed, previous = [], [], 0, None
    for number, (file, plot) in enumerate(zip(sources, plots, strict=True), 1):
        print(f"[{number}/{len(sources)}] ", end="", flush=True)
        try:
            reading = read(file, options)
            _print_account(reading, previous)
            previous, units = reading, Units.of([reading.account])
            findings = analyse(reading.tracks, request.fit)
        except (ValueError, OSError, ArithmeticError) as error:
            cause = str(error).removeprefix(f"{file}: ")
            print(f"{file} failed: {cause}", flush=True)
            tables.append(pd.DataFrame([{"file": str(file), "status": "failed", "error": cause}]))
            summaries.append([str(file), "failed"])
            failed += 1
            continue
        for note in *findings.notes, *findings.verdict.causes:
            print(f"  Note: {note}")
        tables.append(_table(findings, units).assign(file=str(file)))
        summaries.append([str(file), *summary.row(findings, request.tolerance, request.until)])
        _draw(findings, units, plot)
    print(f"\n{summary.table(summaries, request.fit.confidence)}")
    if request.csv:
        write_csv(
            request.csv, pd.concat(tables).reindex(columns=["file", *_COLUMNS, "error", *_LATER])
        )
    if failed:
        kind = "files" if len(sources) == len(files) else "sheets and files"
        raise ValueError(f"{failed} of {len(sources)} {kind} could not be fitted")


def _fit_once(
    readings: Sequence[Reading], request: Request, truth: Mapping[str, float] | None = None
) -> None:
    findings = analyse(pool(readings), request.fit)
    units = Units.of([reading.account for reading in readings])
    print(f"\n{report(findings, units, truth)}\n", flush=True)
    print(theory_table(findings, request.tolerance, request.until, units))
    if request.csv:
        write_csv(request.csv, _table(findings, units))
    _draw(findings, units, request.plot)


def _print_account(reading: Reading, previous: Reading | None) -> None:
    account = reading.account
    if previous and account.is_like(previous.account):
        print(f"{account.source}: {account.summary}; read as above", flush=True)
    else:
        print(account, flush=True)


def _table(findings: Findings, units: Units) -> pd.DataFrame:
    table, verdict = findings.parameters.rename_axis("name").reset_index(), findings.verdict
    table = table.assign(unit=table.name.map(units.label), poor_fit=verdict.quality == "poor")
    extrapolated = table.name.isin(verdict.extrapolated)
    return table[_COLUMNS].assign(quality=verdict.quality, extrapolated=extrapolated)


def _plots(sources: Sequence[Source], plot: Path | None) -> list[Path | None]:
    """fit.png becomes fit_NAME.png, with a number if two files share a name."""
    names = list(map(_short_name, sources))
    if len(set(map(str.casefold, names))) < len(names):
        names = [f"{number}_{name}" for number, name in enumerate(names, 1)]
    return [plot and plot.with_stem(f"{plot.stem}_{name}") for name in names]


def _short_name(source: Source) -> str:
    stem = Path(re.sub(r"\.(gz|bz2|xz|zst|zip)$", "", source.path.name)).stem
    sheet = re.sub(r"[^\w.-]", "_", f"_{source.sheet}")
    return stem + sheet if source.is_one_of_several else stem


def _draw(findings: Findings, units: Units, plot: Path | None) -> None:
    if plot:
        from ..experiment.figures import fitted_tracks
        from ..output.figures import style

        with style.journal_style():
            figure = fitted_tracks.draw(findings, units.time, units.length)
            style.save(figure, plot, creator=creator("fit"))
