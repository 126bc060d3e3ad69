"""The command: which groups run, and where their results go."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from time import perf_counter

from benchmarks import page, pipeline, plugin, report, scale, store, waiting
from benchmarks.cases import PROBLEMS, Case
from benchmarks.measure import measure
from benchmarks.peers import PEERS
from benchmarks.store import Task
from proxcov import files
from proxcov.experiment.table import number
from proxcov.pipeline.provenance import machine
from proxcov.pipeline.store import Content

GROUPS = ["pipeline", "waiting", "paths", *PROBLEMS, "scale", "plugin"]
_NOTES = {
    "pipeline": pipeline.NOTE,
    "waiting": waiting.NOTE,
    "paths": scale.PATH_NOTE,
    "scale": scale.NOTE,
    "plugin": plugin.NOTE,
}
_SHOWN = ("seconds", "cold seconds", "earlier seconds", "arrays", "residual", "ratio", "met")


def main(command_line: list[str] | None = None) -> None:
    options, start = _parse(command_line), perf_counter()
    if not (options.resume or options.case):
        store.clear(options.groups or GROUPS, options.out)
    files.write_json(options.out / "machine.json", machine())
    for group in options.groups or GROUPS:
        _run(group, options)
        print(f"{group}: done after {perf_counter() - start:.0f} s in all", flush=True)
    print(f"Tables and figures are in {options.out}")


def _run(group: str, options: Namespace) -> None:
    cases = {}
    for task in _tasks(group, options):
        if is_due := options.case in task[0]:
            print(f"{group}: {task[0]}", flush=True)
        cases[task[0]] = found = store.measured(group, task, options.out, is_due, options.resume)
        for line in found.rows if found and is_due else ():
            figures = [f"{key} {number(line[key], 3)}" for key in _SHOWN if line.get(key)]
            outcome = [line["outcome"]] if "outcome" in line else []
            print(f"  {line['solver']}: {', '.join(outcome + figures)}", flush=True)
    if not (lines := [line for found in cases.values() if found for line in found.rows]):
        return
    report.write_table(group, lines, _NOTES.get(group, report.NOTE), options.out)
    if group in PROBLEMS:
        report.draw(group, {name: x.arrays for name, x in cases.items() if x}, options.out)
    if options.docs and all(cases.values()):
        page.update(options.docs, group, lines, machine())


def _tasks(group: str, options: Namespace) -> Iterator[Task]:
    if group == "pipeline":
        return pipeline.tasks(options.against, ["quick", "paper"] if options.paper else ["quick"])
    if group == "waiting":
        return waiting.tasks(options.shrink, options.fit_limit)
    if group == "plugin":
        return plugin.tasks()
    if group in ("paths", "scale"):
        return (scale.path_tasks if group == "paths" else scale.tasks)(options.shrink)
    return ((x.name, partial(_compare, x, options.time_limit)) for x in PROBLEMS[group]())


def _compare(case: Case, limit: float) -> Content:
    absent = [name for name in case.rivals if name in PEERS and not PEERS[name].is_installed()]
    if absent:
        print(f"  not installed: {', '.join(absent)}")
    curves = measure(case, [x for x in ("auto", *case.rivals) if x not in absent], limit)
    lines = [report.line(case, solver, curve, curves["auto"]) for solver, curve in curves.items()]
    return lines, {
        solver: [x[:2] + x[3:] for x in curve.samples] for solver, curve in curves.items()
    }


def _parse(command_line: list[str] | None) -> Namespace:
    parser = ArgumentParser("python -m benchmarks")
    add = parser.add_argument
    add("groups", nargs="*", help=f"of {', '.join(GROUPS)}; default: all")
    add("--case", default="", help="only the cases whose name contains this")
    add("--resume", action="store_true", help="keep the cases that an earlier run measured")
    add("--time-limit", type=float, default=2, help="seconds for a rival's solve")
    add("--fit-limit", type=float, default=180, help="seconds for a fit of the group waiting")
    add(
        "--shrink", type=int, default=1, help="divide the sizes of waiting, paths and scale by this"
    )
    add("--against", default=pipeline.EARLIER, help="the commit that the group pipeline runs too")
    add("--paper", action="store_true", help="that group also runs the preset paper, for hours")
    add("--out", type=Path, default=Path("results/benchmarks"))
    add("--docs", type=Path, nargs="?", const=page.PATH, help="rewrite the tables of this page")
    options = parser.parse_args(command_line)
    for unknown in set(options.groups) - set(GROUPS):
        parser.error(f"there is no group {unknown!r}: choose from {', '.join(GROUPS)}")
    if not (options.time_limit > 0 and options.fit_limit > 0 and 1 <= options.shrink <= 50):
        parser.error("time limits must be above 0, and --shrink from 1 to 50")
    if options.docs and not options.docs.is_file():
        parser.error(f"there is no page {options.docs}. Name the groups before --docs")
    return options
