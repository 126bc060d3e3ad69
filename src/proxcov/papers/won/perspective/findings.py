"""What we found on Won's Section 4.1, in words."""

from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.verdicts import NOT_COMPARABLE, REPRODUCED
from proxcov.papers.won.perspective.claims import TABLE
from proxcov.papers.won.reading import judged, tally


def findings(run: Run, entries: Rows) -> list[str]:
    table = entries.having(part=TABLE.part)
    is_time = table["quantity"].isin(["seconds", "seconds_sd"])
    count, reproduced, exact = tally(table[~is_time])
    if not count:
        return []
    found = [
        f"On Won's own random draws, {exact} of the {count} numbers of Table 1 that we could "
        "judge, times aside, come out digit for digit"
        + f", and {reproduced - exact} more to within rounding noise" * (reproduced > exact)
        + "."
    ]
    newton = run.rows("perspective").having(data="author", method="newton")
    if not newton.by_draw("iterations").empty:
        order = judged(entries, quantity="order")
        found.append(
            f"Newton's method takes at most {newton['iterations'].max():.0f} steps up to "
            f"p = {newton['p'].max()}"
            + ("." if order is None else f", and converges with order {order['ours']:.1f}.")
        )
    ratios = table.having(quantity="seconds", method="bisection")
    if len(ratios := ratios[ratios["verdict"] != NOT_COMPARABLE]):
        theirs = ratios["published"].str.rpartition("= ")[2].astype(float)
        found.append(
            f"Bisection takes {ratios['ours'].min():.1f} to {ratios['ours'].max():.1f} times as "
            f"long as Newton; the print has {theirs.min():.1f} to {theirs.max():.1f}."
        )
    if (accuracy := judged(entries, quantity="newton_kkt", method="bisection")) is not None:
        bearing = "as claimed" if accuracy["verdict"] == REPRODUCED else "less than claimed"
        found.append(
            f"At the median size its last residual is {accuracy['ours']:.0f} times Newton's, "
            f"{bearing}."
        )
    return found


def additions(run: Run) -> list[str]:
    rows = run.rows("perspective")
    largest = groups(rows.having(p=rows.values_of("p").max()), "input", "p")
    for labels, part in largest[:1]:
        ours, theirs = (part.having(method=m).by_draw("seconds").mean() for m in ("auto", "newton"))
        if ours > 0 and theirs > 0:
            return [
                "Our own solver for the perspective prox needs one tridiagonal eigendecomposition, "
                f"where Newton's method needs one for each step. At p = {labels['p']} it takes "
                f"{ours:.2g} s with its certificate, and Newton {theirs:.2g} s without."
            ]
    return []
