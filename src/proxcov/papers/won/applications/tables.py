"""The three blocks of Won's Table 2: with all diagnostics, and in his layout."""

from collections.abc import Mapping

from proxcov.experiment.published import Printed, printed
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.sheet import Block, Field, Number, Sheet, Span, Symbol
from proxcov.experiment.table import Line, Mean, Table, mean, number, outcome
from proxcov.experiment.verdicts import Item
from proxcov.papers.won import method_name
from proxcov.papers.won.applications import claims
from proxcov.papers.won.applications.claims import section_of, shared_draws
from proxcov.papers.won.applications.joint_mle import IN_SUBSPACE, not_run, pdhg_minutes
from proxcov.papers.won.applications.pseudolikelihood import WITH_OFFSET
from proxcov.papers.won.reading import CONIC, at_sizes, solver_name
from proxcov.phrases import listed

_SIZE = [Symbol("N", "N"), Symbol("p", "p")]
_MARKED = ("iterations", "objective")  # the columns that say if a draw failed or was capped
_COUNTS = {"numvars": ".0f", "iterations": ".0f"}
_NUMVARS = "Numvars counts the matrix's diagonal, which the paper leaves out."
_ROUNDED = "The paper rounds its counts to four digits."


def _groups(run: Run, study: str, *case: str) -> list[tuple[Line, Rows]]:
    return groups(shared_draws(run, study), "N", "p", *case, "method")


def _line(labels: Line, rows: Rows, theirs: Printed, own: Line) -> Line:
    """The columns that all three blocks have, around a block's `own`."""
    line = labels | {"method": method_name(labels["method"])}
    for key, name in {"numvars": "Numvars", "iterations": "Iters", "objective": ""}.items():
        line |= mean(rows, key, name, printed=theirs.get(key, ""))
    return line | own | mean(rows, "seconds") | outcome(rows)


def scaled_lasso(run: Run) -> Table:
    """Relerr is Omega's distance from the exact square-root lasso."""
    table = Table(keys=["N", "p", "method"])
    for labels, rows in _groups(run, "scaled_lasso"):
        both = printed("won_table2_scaled_lasso", N=labels["N"], p=labels["p"])
        theirs = both if labels["method"] == "pdhg" else {}
        own = mean(rows, "relerr", "Relerr", printed=theirs.get("relerr", ""))
        own |= _listed("eigenvalues", rows, [f"eigenvalue_{k}" for k in (1, 2, 3, 4)], theirs)
        if labels["method"] in CONIC:
            theirs = {"objective": both.get("objective_conic", "")}
        table.lines.append(_line(labels, rows, theirs, own))
    return table


def joint_mle(run: Run) -> Table:
    """The printed form has phi in (2), and the likelihood has 2 phi."""
    table = Table(keys=["N", "p", "form", "method"])
    for labels, rows in _groups(run, "joint_mle", "form"):
        theirs = printed("won_table2_joint_mle", N=labels["N"], p=labels["p"])
        theirs = theirs if labels["method"] == "pdhg" else {}
        own = _listed("violations", rows, [f"violation_{k}" for k in range(1, 6)], theirs)
        own |= mean(rows, "largest_diagonal", "Largestdiag", "", theirs.get("largest_diagonal", ""))
        own["solver"] = ", ".join(rows["solver"].dropna().unique())
        table.lines.append(_line(labels, rows, theirs, own))
    return table


def graphical(run: Run) -> Table:
    table = Table(keys=["N", "p", "method"])
    for labels, rows in _groups(run, "pseudolikelihood"):
        both, theirs = printed("won_table2_graphical", N=labels["N"], p=labels["p"]), {}
        if labels["method"] == "pdhg":
            theirs = both | {"relerr": ""}
        elif labels["method"] in ("symmetric-lasso", WITH_OFFSET) and both:
            theirs = {key: both[f"{key}_symmetric"] for key in ("objective", "nonzero_share")}
            theirs["relerr"] = both["relerr"]
        own = mean(rows, "nonzero_share", "NZ", printed=theirs.get("nonzero_share", ""))
        own |= mean(rows, "relerr", "Relerr", printed=theirs.get("relerr", ""))
        table.lines.append(_line(labels, rows, theirs, own))
    return table


def _listed(name: str, rows: Rows, columns: list[str], theirs: dict[str, str]) -> Line:
    ours = (number(rows.values_of(column).mean(), 3) for column in columns)
    return {
        name: ", ".join(filter(None, ours)),
        f"{name} printed": ", ".join(theirs[column] for column in columns if theirs),
    }


def scaled_lasso_sheet(run: Run) -> Sheet:
    columns = _COUNTS | {"objective": ".5f", "objective_conic": ".5f", "relerr": ".1e"}
    eigenvalues = {"eigenvalue_1": "#.4g"} | {f"eigenvalue_{k}": ".3e" for k in (2, 3, 4)}
    rows = claims.shared_draws(run, "scaled_lasso")
    is_his = not rows.having(data="author").empty
    stop = "Obj-PDHG and the eigenvalues are those of the last iterate. " if is_his else ""
    return Sheet(
        "Won, Table 2: the heteroskedastic scaled lasso, by PDHG.",
        [
            [*[""] * 4, Span("Obj", 2), "", Span("Leading eigenvalues", 4)],
            [*_SIZE, "Numvars", "Iters", "PDHG", "exact", "Relerr", *"1234"],
        ],
        keys=2,
        note=f"{stop}The paper's exact solver is MOSEK; "
        f"ours is {_exact_solvers(rows)}. Relerr is the distance of PDHG's Ω from the optimum "
        f"here, and from MOSEK's answer in the paper.{_capped(rows)}",
        caveats=[_whose_data(rows), _NUMVARS, _ROUNDED],
        brief=f"{_over_draws(rows)} Relerr is the distance of PDHG's Ω from the optimum.",
        blocks=[_lines(rows, claims.SCALED_LASSO, columns | eigenvalues)],
    )


def joint_mle_sheet(run: Run) -> Sheet:
    violations = {f"violation_{k}": ".3e" for k in range(1, 6)}
    columns = _COUNTS | {"objective": ".2f"} | violations | {"largest_diagonal": ".3f"}
    rows = claims.shared_draws(run, "joint_mle").having(form="printed")
    is_fresh = rows.having(data="author").empty
    if not is_fresh:
        rows = rows.having(draw=0)
    optima = ", ".join(
        Number(part.by_draw("objective").mean(), ".2f").text.replace("-", "−")
        for _, part in groups(rows.having(method="auto"), "N", "p")
    )
    notes = [
        "The data are fresh." if is_fresh else "The data come from his script's seed.",
        f"The objective is (2) as printed, with his ridge; its certified optima are {optima}.",
    ]
    if not is_fresh and not rows.having(N=300, p=claims.NOT_HIS).empty:
        notes.insert(1, f"At p = {claims.NOT_HIS} they are not the paper's.")
    if reduced := [str(p) for p in rows.having(solver=IN_SUBSPACE).values_of("p").unique()]:
        notes.append(
            f"At p = {listed(reduced)}, PDHG ran in a small subspace ({IN_SUBSPACE}), which "
            "approximates its iterates to about 10⁻⁶ or better."
        )
    where_reduced = f", in a small subspace at p = {listed(reduced)}" if reduced else ""
    sizes = (section := section_of(run)["joint_mle"])["sizes"]
    if skipped := [x for x in sizes if len(rows.having(N=x[0], p=x[1], status="skipped"))]:
        where = f" at p = {', '.join(str(p) for _, p, _ in skipped)}"
        notes.append(not_run(where, [pdhg_minutes(section, *size) for size in skipped]))
    return Sheet(
        "Won, Table 2: the Gaussian joint MLE, by PDHG.",
        [
            [*[""] * 5, Span("Constraint violation", 5), "Largest"],
            [*_SIZE, "Numvars", "Iters", "Obj-PDHG", *"12345", "diag"],
        ],
        keys=2,
        note=" ".join(notes) + _capped(rows),
        caveats=[_ROUNDED],
        brief=f"{_over_draws(rows)} The values are those of PDHG's last iterate{where_reduced}.",
        blocks=[_lines(rows, claims.JOINT_MLE, columns)],
    )


def graphical_sheet(run: Run) -> Sheet:
    scores = ("objective", "objective_symmetric", "nonzero_share", "nonzero_share_symmetric")
    rows = claims.shared_draws(run, "pseudolikelihood")
    faulty = rows.having(method=WITH_OFFSET)
    columns = _COUNTS | dict.fromkeys(scores, ".4f") | {"relerr": ".4f" if len(faulty) else ".1e"}
    stop, offset = "PDHG's steps are ours, and both methods run to a certificate.", ""
    if len(faulty):
        error = rows.having(method="symmetric-lasso").by_draw("relerr").max()
        stop = "PDHG's steps are ours, and it runs to a certificate."
        sizes = at_sizes(list(faulty["p"].unique()))
        offset = (
            f" At {sizes}, the symmetric lasso has the fault of the R package gconcord 0.41, "
            "which we infer that he used. "
            f"Without it, Relerr is about {Number(error, '.0e').text}."
        )
    return Sheet(
        "Won, Table 2: the graphical model, by PDHG and the symmetric lasso.",
        [[*_SIZE, *map(claims.heading, columns)]],
        keys=2,
        note=f"{stop} NZ is the share of nonzeros in Ω, and Relerr the symmetric lasso's distance "
        f"from the optimum.{offset}{_capped(rows)}",
        caveats=[_whose_data(rows), _NUMVARS],
        brief=f"{_over_draws(rows)} NZ is the share of nonzeros in Ω.{offset}",
        blocks=[_lines(rows, claims.GRAPHICAL, columns)],
    )


def _lines(rows: Rows, item: Item, columns: Mapping[str, str]) -> Block:
    lines = []
    for size, of_size in groups(rows, "N", "p"):
        theirs = printed(item.part, **size)
        line: list[Field] = [str(size["N"]), str(size["p"])]
        for key, form in columns.items():
            own = claims.one_size(of_size)
            value: float = Mean.over(claims.ours(key, own), claims.rows_behind(key, own))
            value = value if key.startswith(_MARKED) else float(value)
            claim = item.key(claims.claim_of(key, theirs)) if theirs else ""
            line.append(Number(value, form if value else ".0f", theirs.get(key, ""), claim))
        lines.append(line)
    return lines


def _over_draws(rows: Rows) -> str:
    sizes = (claims.one_size(own) for _, own in groups(rows, "N", "p"))
    draws = max((own["draw"].nunique() for own in sizes), default=1)
    return "Each line is one draw." if draws == 1 else f"The mean of {draws} draws."


def _whose_data(rows: Rows) -> str:
    if rows.having(data="author").empty:
        return "The data and λ are fresh, and not the paper's."
    return (
        "At his sizes, the data and λ are his own. We lack his Supplement, and inferred their "
        "recipe from the print."
    )


def _exact_solvers(rows: Rows) -> str:
    sizes: dict[str, list[str]] = {}
    for size, of_size in groups(rows, "N", "p"):
        if name := solver_name(claims.in_place_of_mosek(of_size)):
            sizes.setdefault(method_name(name), []).append(str(size["N"]))
    return "; ".join(f"{name} at N = {', '.join(own)}" for name, own in sizes.items()) or "absent"


def _capped(rows: Rows) -> str:
    sizes = groups(rows.having(method="pdhg", status="capped"), "N", "p")
    where = "; ".join(f"N = {size['N']}, p = {size['p']}" for size, _ in sizes)
    return f" PDHG stopped at its cap for {where}." if sizes else ""
