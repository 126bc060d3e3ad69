"""The three blocks of Won's Table 2, in its layout."""

from collections.abc import Mapping

from proxcov.experiment.published import printed
from proxcov.experiment.rows import Rows, Run, groups, method_name
from proxcov.experiment.sheet import Block, Field, Number, Sheet, Span, Symbol
from proxcov.experiment.verdicts import Item
from proxcov.papers.won.applications import claims
from proxcov.papers.won.applications.joint_mle import not_run, pdhg_minutes
from proxcov.papers.won.reading import solver_name

_SIZE = [Symbol("N", "N"), Symbol("p", "p")]
_COUNTS = {"numvars": ".0f", "iterations": ".0f"}
_NUMVARS = "Numvars counts the matrix's diagonal, which the paper leaves out."
_ROUNDED = "The paper rounds its counts to four digits."


def scaled_lasso(run: Run) -> Sheet:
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
        blocks=[_lines(rows, claims.SCALED_LASSO, columns | eigenvalues)],
    )


def joint_mle(run: Run) -> Sheet:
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
    sizes = run.settings["applications"]["joint_mle"]["sizes"]
    if skipped := [x for x in sizes if len(rows.having(N=x[0], p=x[1], status="skipped"))]:
        where = f" at p = {', '.join(str(p) for _, p, _ in skipped)}"
        notes.append(not_run(where, [pdhg_minutes(*size) for size in skipped]))
    return Sheet(
        "Won, Table 2: the Gaussian joint MLE, by PDHG.",
        [
            [*[""] * 5, Span("Constraint violation", 5), "Largest"],
            [*_SIZE, "Numvars", "Iters", "Obj-PDHG", *"12345", "diag"],
        ],
        keys=2,
        note=" ".join(notes) + _capped(rows),
        caveats=[_ROUNDED],
        blocks=[_lines(rows, claims.JOINT_MLE, columns)],
    )


def graphical(run: Run) -> Sheet:
    scores = ("objective", "objective_symmetric", "nonzero_share", "nonzero_share_symmetric")
    columns = _COUNTS | dict.fromkeys(scores, ".4f") | {"relerr": ".1e"}
    rows = claims.shared_draws(run, "pseudolikelihood")
    return Sheet(
        "Won, Table 2: the graphical model, by PDHG and the symmetric lasso.",
        [[*_SIZE, *map(claims.heading, columns)]],
        keys=2,
        note="PDHG's steps are ours, and both methods run to a certificate. NZ is the share of "
        "nonzeros in Ω, and Relerr the symmetric lasso's distance from the optimum."
        + _capped(rows),
        caveats=[_whose_data(rows), _NUMVARS],
        blocks=[_lines(rows, claims.GRAPHICAL, columns)],
    )


def _lines(rows: Rows, item: Item, columns: Mapping[str, str]) -> Block:
    lines = []
    for size, of_size in groups(rows, "N", "p"):
        theirs = printed(item.part, **size)
        line: list[Field] = [str(size["N"]), str(size["p"])]
        for key, form in columns.items():
            value = claims.ours(key, claims.one_size(of_size)).mean()
            claim = item.key(claims.claim_of(key, theirs)) if theirs else ""
            line.append(Number(value, form if value else ".0f", theirs.get(key, ""), claim))
        lines.append(line)
    return lines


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
