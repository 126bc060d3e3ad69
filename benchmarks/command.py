"""The command: which groups run, and where their results go."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from time import perf_counter

from benchmarks import page, report, scale, waiting
from benchmarks.cases import PROBLEMS, Case
from benchmarks.measure import measure
from benchmarks.peers import PEERS
from benchmarks.store import Measurement, Store, Task
from proxcov import files
from proxcov.experiment.table import number
from proxcov.pipeline.provenance import machine

GROUPS = ["waiting", "paths", *PROBLEMS, "scale"]
_NOTES = {"waiting": waiting.NOTE, "paths": scale.PATH_NOTE, "scale": scale.NOTE}
_SHOWN = ("seconds", "cold seconds", "arrays", "residual", "ratio", "met")


def main(command_line: list[str] | None = None) -> None:
    options, start = _parse(command_line), perf_counter()
    stores = {group: Store(options.out, group) for group in options.groups or GROUPS}
    if not options.resume and not options.case:
        for store in stores.values():
            store.clear()
    files.write_json(options.out / "machine.json", machine())
    for group, store in stores.items():
        if not (options.resume and store.is_complete):
            _run(group, store, options)
            print(f"{group}: done after {perf_counter() - start:.0f} s in all", flush=True)
        if options.docs and store.is_complete and store.lines:
            page.update(options.docs, group, store.lines, machine())
    print(f"Tables and figures are in {options.out}")


def _run(group: str, store: Store, options: Namespace) -> None:
    for name, task in _tasks(group, options):
        if options.case not in name or (options.resume and name in store.cases):
            continue
        print(f"{group}: {name}", flush=True)
        store.add(name, measurement := task())
        for line in measurement.lines:
            figures = [f"{key} {number(line[key], 3)}" for key in _SHOWN if line.get(key)]
            outcome = [line["outcome"]] if "outcome" in line else []
            print(f"  {line['solver']}: {', '.join(outcome + figures)}", flush=True)
    if store.lines:
        report.write_table(group, store.lines, _NOTES.get(group, report.NOTE), options.out)
    if store.lines and group in PROBLEMS:
        report.draw(group, {name: x.curves for name, x in store.cases.items()}, options.out)
    if not options.case:
        store.complete()


def _tasks(group: str, options: Namespace) -> Iterator[Task]:
    if group == "waiting":
        return waiting.tasks(options.shrink, options.fit_limit)
    if group in ("paths", "scale"):
        return (scale.path_tasks if group == "paths" else scale.tasks)(options.shrink)
    return ((x.name, partial(_compare, x, options.time_limit)) for x in PROBLEMS[group]())


def _compare(case: Case, limit: float) -> Measurement:
    absent = [name for name in case.rivals if name in PEERS and not PEERS[name].is_installed()]
    if absent:
        print(f"  not installed: {', '.join(absent)}")
    curves = measure(case, [x for x in ("auto", *case.rivals) if x not in absent], limit)
    lines = [report.line(case, solver, curve, curves["auto"]) for solver, curve in curves.items()]
    return Measurement(lines, curves)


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
