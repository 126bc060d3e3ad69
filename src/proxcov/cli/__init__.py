"""The `proxcov` command."""

import sys
import warnings
from io import TextIOWrapper
from typing import Annotated, Any

import typer

from proxcov import __version__
from proxcov.cli.fit import fit
from proxcov.cli.race import WithProblems, race
from proxcov.cli.reproduce import list_targets, reproduce
from proxcov.cli.restyle import restyle
from proxcov.cli.sweep import WithKeys, sweep
from proxcov.errors import InputError, UnboundedProblem
from proxcov.pipeline import RunFailed, process

app = typer.Typer(
    help="Certified covariance and precision estimation, and the reproduction of its papers.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command("list")(list_targets)
epilogues: dict[object, Any] = {sweep: WithKeys, race: WithProblems}
for command in (reproduce, sweep, race, restyle, fit):
    app.command(cls=epilogues.get(command))(command)


def _print_version(is_asked_for: bool) -> None:
    if is_asked_for:
        print(f"proxcov {__version__}")
        raise typer.Exit


@app.callback()
def _before_any_command(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version and exit.", callback=_print_version)
    ] = False,
) -> None:
    pass


def main() -> None:
    process.prepare()
    warnings.formatwarning = lambda message, *_, **__: f"Warning: {message}\n"  # type: ignore[assignment]
    if isinstance(sys.stdout, TextIOWrapper):  # a column's name may not fit the terminal's encoding
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        app()
    except RunFailed as error:
        print(error, file=sys.stderr)
        sys.exit(1)
    except (InputError, UnboundedProblem, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
