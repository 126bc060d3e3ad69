"""python -m benchmarks [PROBLEM ...]. Run it on an otherwise idle machine."""

import os

for library in ("OMP", "OPENBLAS", "MKL", "NUMBA"):  # before NumPy loads; R inherits it
    os.environ[f"{library}_NUM_THREADS"] = "1"

from argparse import ArgumentParser
from pathlib import Path

from benchmarks import report, scale
from benchmarks.cases import PROBLEMS
from benchmarks.measure import measure
from benchmarks.peers import PEERS
from proxcov import files
from proxcov.pipeline.provenance import machine
from proxcov.report.tables.formats import number


def compare(problem: str, only: str, limit: float, folder: Path) -> None:
    measured: report.Measured = []
    for case in (case for case in PROBLEMS[problem]() if only in case.name):
        absent = [name for name in case.rivals if name in PEERS and not PEERS[name].is_installed()]
        print(f"{problem}: {case.name}" + (f" (not installed: {', '.join(absent)})" * bool(absent)))
        curves = measure(case, [x for x in ("auto", *case.rivals) if x not in absent], limit)
        for solver, curve in curves.items():
            line = report.line(case, solver, curve, curves["auto"])
            shown = [key for key in ("seconds", "residual", "ratio", "met") if line.get(key)]
            figures = (f"{key} {number(line[key], 3)}" for key in shown)
            print(f"  {solver}: {', '.join([line['outcome'], *figures])}", flush=True)
        measured.append((case, curves))
        report.write(problem, measured, folder)


def main() -> None:
    names, parser = [*PROBLEMS, "scale"], ArgumentParser("python -m benchmarks")
    parser.add_argument("problems", nargs="*", help=f"of {', '.join(names)}; default: all")
    parser.add_argument("--case", default="", help="only the cases whose name contains this")
    parser.add_argument("--time-limit", type=float, default=5, help="seconds for a rival's solve")
    parser.add_argument("--out", type=Path, default=Path("results/benchmarks"))
    arguments = parser.parse_args()
    for unknown in set(arguments.problems) - set(names):
        parser.error(f"there is no problem {unknown!r}: choose from {', '.join(names)}")
    files.write_json(arguments.out / "machine.json", machine())
    for problem in arguments.problems or names:
        if problem == "scale":
            report.write_table(problem, list(scale.lines()), scale.NOTE, arguments.out)
        else:
            compare(problem, arguments.case, arguments.time_limit, arguments.out)
    print(f"Tables and figures are in {arguments.out}")


main()
