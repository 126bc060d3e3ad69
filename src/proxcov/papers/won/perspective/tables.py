"""Won's Table 1."""

from proxcov.experiment.published import Printed, printed
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.sheet import STANDARD_DEVIATION, Block, Field, Number, Sheet, Span, Symbol
from proxcov.experiment.table import Line, Table, mean, outcome
from proxcov.papers.won import method_name
from proxcov.papers.won.perspective.claims import COLUMNS, TABLE, claim_of, section_of
from proxcov.papers.won.reading import CONIC, solver_name
from proxcov.phrases import counted


def table1(run: Run) -> Table:
    table = Table(keys=["input", "p", "method"])
    for labels, rows in groups(run.rows("perspective"), "input", "p", "method"):
        method = "mosek" if labels["method"] in CONIC else labels["method"]
        theirs = printed("won_table1", p=labels["p"], method=method)
        if method in ("mosek", "scs", "auto"):  # no evaluations of f to count
            rows = rows.assign(iterations=None)
        table.add(
            labels | {"solver": solver_name(rows)},
            labels
            | {"method": method_name(labels["method"])}
            | mean(rows, "iterations", "Iters", "sd", theirs.get("iterations", ""))
            | mean(rows, "seconds", "Secs", "sd", theirs.get("seconds", ""))
            | mean(rows, "kkt", "KKT", "sd", theirs.get("kkt", ""))
            | mean(rows, "primal_objective", "Obj", "sd", theirs.get("objective", ""))
            | outcome(rows),
        )
    return table


def sheet(run: Run) -> Sheet:
    rows, section = run.rows("perspective"), section_of(run)
    table = Sheet(
        "Won, Table 1: average performance of the Newton method.",
        [[Symbol("p", "p"), "Method", *COLUMNS]],
        keys=2,
        note=f"Mean{STANDARD_DEVIATION} of {section['draws']} draws at each size: "
        f"{_whose_draws(rows)}. KKT is the size of f(μ) at the stop, and Obj the optimum of (12). "
        "The paper's conic solver is MOSEK. A dash: not run, or not counted.",
        brief=f"Mean{STANDARD_DEVIATION} of {section['draws']} draws. A dash: not run or counted.",
        errors=STANDARD_DEVIATION,
    )
    dense = rows.having(input="dense").where_in("method", CONIC)
    if 0 < (count := dense.values_of("draw").nunique()) < section["draws"]:
        fewer = f" On a dense X, the conic solver has {counted(count, 'draw')}."
        table.note, table.brief = table.note + fewer, table.brief + fewer
    for labels, of_input in table1(run).parts("input"):
        blocks = [_block(run, of_size) for _, of_size in of_input.parts("p")]
        if section["inputs"] != ["diagonal"]:
            blocks[0].insert(0, [Span(f"{labels['input'].capitalize()} X", 2 + len(COLUMNS))])
        table.blocks += blocks
    return table


def _block(run: Run, table: Table) -> Block:
    """A line for each method, on one kind of input at one size."""
    block: Block = []
    for labels, line in zip(table.labels, table.lines, strict=True):
        method, p = "mosek" if labels["method"] in CONIC else labels["method"], labels["p"]
        if method == "scs" and line["draws"] == "skipped":
            continue
        theirs = printed("won_table1", p=p, method=method) if labels["input"] == "diagonal" else {}
        name = method_name(labels["solver"])
        name = run.label_of(labels["method"], name[:1].upper() + name[1:])
        cells = [_cell(column, line, method, theirs) for column in COLUMNS]
        block.append(["" if block else str(p), name, *cells])
    return block


def _whose_draws(rows: Rows) -> str:
    parts = []
    for case, of_input in groups(rows, "input"):
        data = set(of_input.values_of("data").dropna())
        others = "partly fresh ones" if "author" in data else "fresh ones"
        whose = "the author's" if data == {"author"} else others
        parts.append(f"{whose} for a {case['input']} X")
    return ", and ".join(parts)


def _cell(name: str, line: Line, method: str, theirs: Printed) -> Field:
    key, level, deviation = COLUMNS[name][1], line[name], line[f"{name} sd"]
    forms = {
        "Iters": ("#.4g", ".4f"),
        "Secs": ("#.4g", "#.2g"),
        "KKT": (".3e", ".3e"),
        "Obj": _objective_forms(level, deviation),
    }[name]
    ids = [TABLE.key(claim_of(name, method, int(theirs.get("p", 0)), x)) for x in (False, True)]
    return (
        Number(level, forms[0], theirs.get(key, ""), ids[0]),
        Number(deviation, forms[1], theirs.get(f"{key}_sd", ""), ids[1]),
    )


def _objective_forms(level: float, deviation: float) -> tuple[str, str]:
    """The paper's forms. The large objectives of a dense X need no decimals."""
    if level >= 10**4:
        return ".0f", ".0f"
    return ".2f" if level >= 100 else "#.5g", ".2f" if deviation >= 100 else "#.4g"
