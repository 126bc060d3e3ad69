"""`proxcov sweep`: one experiment over one or two of its settings."""

from functools import partial
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option
from typer.core import TyperCommand

from proxcov.cli import grid, options
from proxcov.cli.grid import Generators, MaxCells, TruthFiles, Zipped
from proxcov.cli.options import Config, Cores, DryRun, Out, Profile, Recompute, Strict, TimeLimit
from proxcov.errors import InputError
from proxcov.experiment.config import preset_section
from proxcov.run.settings import takes_text


def sweep(
    experiment: Annotated[str | None, Argument(help="One of those below.")] = None,
    over: Annotated[
        list[str] | None,
        Option(help="KEY=0.5,1,1.5 or KEY=FROM:TO:COUNT[:log]. A second --over gives panels."),
    ] = None,
    zipped: Zipped = False,
    name: Annotated[str | None, Option(help="A name for this sweep. Default: sweep.")] = None,
    methods: Annotated[str | None, Option(help="Such as mm,glasso.")] = None,
    plugin: options.Plugins = None,
    draws: Annotated[int | None, Option(help="For each setting. Default: 20.")] = None,
    assignments: Annotated[
        list[str] | None,
        Option(
            "--set", help="A key below, of the config, or of a plug-in: p=100, seed=7, NAME.k=2."
        ),
    ] = None,
    truth: TruthFiles = None,
    generator: Generators = None,
    data: grid.DataFiles = None,
    tune: Annotated[
        list[str] | None,
        Option(help="Tune a plug-in's parameter too: NAME.k=FROM:TO[:log] or A,B,C; repeatable."),
    ] = None,
    scores: Annotated[
        str | None, Option(help="What the tables and the figure show, such as f1,kl,seconds.")
    ] = None,
    scorer: Annotated[
        list[str] | None,
        Option(help="Your own score, as NAME=module:function; repeat for several."),
    ] = None,
    curve: Annotated[
        str | None, Option(help="roc or pr: follow each method along its l1 penalty.")
    ] = None,
    keep_estimates: Annotated[
        bool, Option("--keep-estimates", help="Store each estimate. --scorer implies it.")
    ] = False,
    paper_algorithms: Annotated[
        bool, Option("--paper-algorithms", help="Run these in place of the fast solvers.")
    ] = False,
    max_cells: MaxCells = None,
    out: Out = Path(),
    config: Config = None,
    cores: Cores = None,
    profile: Profile = None,
    dry_run: DryRun = False,
    strict: Strict = False,
    recompute: Recompute = None,
    time_limit: TimeLimit = None,
) -> None:
    """Compare methods over one or two settings. The same command resumes an interrupted sweep."""
    from proxcov.grid.sweep.spec import sweepable

    flags = {
        "experiment": experiment,
        "draws": draws,
        "zip": zipped or None,
        "scores": options.listed(scores),
        "scorers": options.functions(scorer, "--scorer") or None,
        "curve": curve,
        "keep_estimates": keep_estimates or None,
        "paper_algorithms": paper_algorithms or None,
        "max_cells": max_cells,
    }
    overrides, texts = grid.started("sweep", config, assignments, flags, methods, generator)
    if "experiment" not in overrides["sweep"]:
        raise InputError("Name an experiment. `proxcov sweep --help` lists them.")
    subject, own = sweepable(swept := overrides["sweep"]["experiment"]), options.functions(plugin)
    overrides = options.with_plugins(overrides, own, [swept])
    files = {"truth": truth, "data": data}
    overrides = grid.completed("sweep", overrides, texts, subject, over, files, own, config)
    if tune:
        ranges = grid.tuned_ranges(tune, partial(takes_text, overrides))
        overrides["sweep"]["tune"] = overrides["sweep"].get("tune", {}) | ranges
    overrides |= options.given({"name": name, "time_limit": time_limit})
    how = {"cores": cores, "profile": profile, "recompute": recompute or ()}
    options.run_workflow(overrides, out, dry_run, strict, **how)


class WithKeys(TyperCommand):
    """Lists each experiment's keys and methods, which are loaded only for --help."""

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        from proxcov.compare import scores
        from proxcov.grid.sweep.spec import COSTS, sweepable, sweepable_names

        for name in sweepable_names():
            subject = sweepable(name)
            with formatter.section(f"Keys of {name}"):
                formatter.write_dl(grid.key_lines(subject, preset_section(name)))
            with formatter.section(f"Methods of {name} [{','.join(subject.default_methods)}]"):
                formatter.write_dl(list(subject.methods.items()))
            with formatter.section(f"Scores of {name} [{','.join(subject.scores)}]"):
                shared = scores.offered(subject.kind)
                formatter.write_dl([*subject.scores.items(), *shared.items(), *COSTS.items()])
