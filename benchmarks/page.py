"""The tables of docs/performance.md. Each stands between <!-- GROUP --> and <!-- end -->."""

import re
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any

from proxcov import files
from proxcov.experiment.table import Line

PATH = Path(__file__).parents[1] / "docs" / "performance.md"
_PACKAGES = {"numpy": "NumPy", "scipy": "SciPy", "numba": "Numba"}


def update(path: Path, group: str, lines: list[Line], machine: dict[str, Any]) -> None:
    text = path.read_text(encoding="utf-8")
    for name, content in ((group, table(group, lines)), ("machine", _describe(machine))):
        block = re.search(f"<!-- {name} -->(.*?)<!-- end -->", text, re.DOTALL)
        if block is None:
            raise SystemExit(f"{path} has no block <!-- {name} --> ... <!-- end --> to rewrite.")
        text = f"{text[: block.start(1)]}\n\n{content}\n\n{text[block.end(1) :]}"
    files.write_text(path, text)


def table(group: str, lines: list[Line]) -> str:
    cases = [list(part) for _, part in groupby(lines, itemgetter("case"))]
    if group == "paths":
        rows = [_path_row(line) for line in lines]
    elif group == "pipeline":
        rows = [_pipeline_row(line) for line in lines]
    elif group == "plugin":
        rows = [
            {
                "Case": x["case"],
                "Built in, s": _marked(x, "seconds"),
                "Plug-in over built in": f"{x['ratio']:.2f}",
            }
            for x in lines
        ]
    elif group == "scale":
        rows = [_scale_row(line) for line in lines]
    elif group == "waiting":
        rows = [_waiting_row(ours, x) for ours, *rivals in cases for x in rivals or [{}]]
    else:
        rows = [_problem_row(ours, rivals) for ours, *rivals in cases]
    header = list(dict.fromkeys(name for row in rows for name in row))
    body = [[row.get(name, "") for name in header] for row in rows]
    return "\n".join(f"| {' | '.join(x)} |" for x in (header, ["---"] * len(header), *body))


def _problem_row(ours: Line, rivals: list[Line]) -> dict[str, str]:
    row = {"Case": ours["case"], "Ours, ms": _marked(ours, "seconds", 1000)}
    return row | {rival["solver"]: _marked(rival, "ratio") for rival in rivals}


def _waiting_row(ours: Line, rival: Line) -> dict[str, str]:
    row = {"Work": ours["case"], "Ours, s": _marked(ours, "seconds")}
    if not rival:
        return row
    times = {"Its time, s": _marked(rival, "seconds"), "Ratio": _marked(rival, "ratio")}
    return row | {"Against": rival["solver"]} | times


def _pipeline_row(line: Line) -> dict[str, str]:
    columns = {"Now, s": "seconds", "Earlier, s": "earlier seconds", "Now over earlier": "ratio"}
    return {"Run": line["case"]} | {title: _marked(line, key) for title, key in columns.items()}


def _path_row(line: Line) -> dict[str, str]:
    columns = {"By `solve_path`, s": "seconds", "From scratch, s": "cold seconds", "Ratio": "ratio"}
    row = {"Case": line["case"], "Solver": f"`{line['solver']}`"}
    return row | {title: _marked(line, key) for title, key in columns.items()}


def _scale_row(line: Line) -> dict[str, str]:
    row = {"Model 1": line["case"], "Solver": f"`{line['solver']}`"}
    return row | {"Seconds": _marked(line, "seconds"), "Peak memory": _marked(line, "arrays")}


def _marked(line: Line, key: str, factor: float = 1) -> str:
    """Two digits, or three from 100 on and for a ratio near 1."""
    if line.get(key) is None:
        return "failed" if line.get("outcome", "").startswith("failed") else ""
    value = factor * line[key]
    text = f"{value:.0f}" if value >= 9.95 else f"{value:#.2g}"
    if key == "ratio" and 1 <= value < 2:
        text = f"{value:.2f}"
    return {"time limit": f"> {text}", "less accurate": f"{text}\\*"}.get(line.get("outcome"), text)


def _describe(machine: dict[str, Any]) -> str:
    versions = [f"{name} {machine['versions'][key]}" for key, name in _PACKAGES.items()]
    software = ", ".join([f"Python {machine['python']}", *versions, *machine["blas"]])
    return f"Measured on {machine['cores']} cores ({machine['cpu']}), with {software}."
