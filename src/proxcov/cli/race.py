"""`proxcov race`: algorithms for one problem, with their convergence curves."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option
from typer.core import TyperCommand

from proxcov.cli import grid, options
from proxcov.cli.grid import Generators, MaxCells, TruthFiles, Zipped
from proxcov.cli.options import Config, Cores, DryRun, Out, Profile, Recompute, Strict
from proxcov.errors import InputError
from proxcov.experiment.config import merged, preset_section


def race(
    problem: Annotated[str | None, Argument(help="One of those below.")] = None,
    methods: Annotated[
        str | None, Option(help="Such as dr,admm. Times are set against the first.")
    ] = None,
    plugin: Annotated[
        list[str] | None,
        Option(help="Your own algorithm, as NAME=module:function; repeat for several."),
    ] = None,
    over: Annotated[
        list[str] | None,
        Option(help="A key or an algorithm's parameter, as KEY=0.5,1 or KEY=FROM:TO:COUNT[:log]."),
    ] = None,
    zipped: Zipped = False,
    assignments: Annotated[
        list[str] | None,
        Option("--set", help="A key below, of the config, or of an algorithm: p=50, dr.gamma=0.3."),
    ] = None,
    draws: Annotated[int | None, Option(help="For each setting. Default: 3.")] = None,
    name: Annotated[str | None, Option(help="A name for this race. Default: race.")] = None,
    tol: Annotated[float | None, Option(help="The error to reach. Default: 1e-4.")] = None,
    measure: Annotated[
        str | None,
        Option(help="What --tol applies to: error (the default), or the objective's gap."),
    ] = None,
    max_iter: Annotated[int | None, Option(help="Default: 100000.")] = None,
    time_limit: Annotated[float | None, Option(help="Seconds for one run. Default: 10.")] = None,
    truth: TruthFiles = None,
    generator: Generators = None,
    data: grid.DataFiles = None,
    covariance: Annotated[
        list[str] | None, Option(help="Your own S, as FILE or NAME=FILE; repeat for several.")
    ] = None,
    max_cells: MaxCells = None,
    out: Out = Path(),
    config: Config = None,
    cores: Cores = None,
    profile: Profile = None,
    dry_run: DryRun = False,
    strict: Strict = False,
    recompute: Recompute = None,
) -> None:
    """Race algorithms to one problem's optimum. The same command resumes an interrupted race."""
    from proxcov.grid.race.spec import course_of

    flags = {"problem": problem, "draws": draws, "tol": tol, "measure": measure}
    flags |= {"max_iter": max_iter, "zip": zipped or None, "max_cells": max_cells}
    overrides, texts = grid.started("race", config, assignments, flags, methods, generator)
    if "problem" not in overrides["race"]:
        raise InputError("Name a problem. `proxcov race --help` lists them.")
    subject, own = course_of(overrides["race"]["problem"]), options.functions(plugin)
    overrides = merged(overrides, {"race": {"plugins": own}} if own else {})
    files = {"truth": truth, "data": data, "covariances": covariance}
    overrides = grid.completed("race", overrides, texts, subject, over, files, own, config)
    overrides |= options.given({"name": name, "time_limit": time_limit})
    how = {"cores": cores, "profile": profile, "recompute": recompute or ()}
    options.run_workflow(overrides, out, dry_run, strict, **how)


class WithProblems(TyperCommand):
    """Lists each problem's keys and algorithms, which are loaded only for --help."""

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        from proxcov.grid.race.spec import course_of, owners

        for name, experiment in owners().items():
            course = course_of(name)
            with formatter.section(
                f"Keys of {name}, whose arguments are {', '.join(course.arguments)}"
            ):
                formatter.write_dl(grid.key_lines(course, preset_section(experiment.name)))
            with formatter.section(f"Algorithms for {name} [{','.join(course.default_methods)}]"):
                formatter.write_dl([(key, x.description) for key, x in course.algorithms.items()])
