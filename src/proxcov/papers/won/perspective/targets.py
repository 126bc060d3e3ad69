"""What a user can ask for by name."""

from proxcov.experiment.cases import Case, Method
from proxcov.experiment.declaration import Target
from proxcov.papers.won.perspective.study import ROOT_FINDERS, Parameters, Section, figure_size


def _fig1(section: Section, case: Case[Parameters], method: Method) -> int:
    return 1 if case.parameters["p"] == figure_size(section) and method.name in ROOT_FINDERS else 0


TARGETS = {
    "won_table1": Target("Table 1", "Newton, bisection and conic solvers"),
    "won_fig1": Target("Fig. 1", "Newton and bisection: convergence", needs=_fig1, draws=()),
}
