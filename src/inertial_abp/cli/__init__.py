"""The `iabp` command."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from .. import __version__
from ..base.checkout import commit, foreign_code
from ..output.printing import spell_out_in
from .fit import fit
from .predict import predict
from .workflow import init, run


class _Commands(TyperGroup):
    def main(self, *args: Any, **options: Any) -> Any:
        spell_out_in(sys.stdout, sys.stderr)
        if complaint := foreign_code(Path()):
            print(f"Warning: {complaint}", file=sys.stderr)
        return super().main(*args, **options)


app = typer.Typer(
    cls=_Commands,
    help="The active Brownian particle with rotational inertia.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _print_version(asked: bool) -> None:
    if asked:
        known = commit()
        print(f"inertial-abp {__version__}" + (f" (commit {known})" if known else ""))
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option(
            "--version",
            callback=_print_version,
            is_eager=True,
            help="Print the version, and the git commit if it is known.",
        ),
    ] = False,
) -> None:
    pass


app.command()(init)
app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})(run)
app.command(no_args_is_help=True)(predict)
app.command(no_args_is_help=True)(fit)
