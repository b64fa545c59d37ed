"""The `iabp` command."""

import typer

from .predict import predict
from .workflow import init, run

app = typer.Typer(
    help="The active Brownian particle with rotational inertia.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command()(init)
app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})(run)
app.command(no_args_is_help=True)(predict)
