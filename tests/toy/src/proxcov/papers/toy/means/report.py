from proxcov import style
from proxcov.experiment.published import published
from proxcov.experiment.rows import groups
from proxcov.experiment.table import Table, mean, outcome
from proxcov.experiment.verdicts import Item


def table(run):
    rows = groups(run.rows("means"), "n", "method")
    lines = [labels | mean(own, "square") | outcome(own) for labels, own in rows]
    return Table("Squared means", ["n", "method"], "", lines)


def figure(run):
    drawn, (ax,) = style.panels(1, 1, 0.5)
    ax.plot(run.rows("means")["square"], ".")
    return drawn


def claims(run):
    for theirs in published("toy"):
        ours = run.rows("means").having(n=int(theirs["n"]), method="mean").by_draw("square")
        yield Item("Toy", "Table 1").mean(f"n = {theirs['n']}", theirs["square"], ours, 1000)


def findings(run, headlines):
    return [f"The variance is right at {sum(headlines['verdict'] == 'reproduced')} size."]
