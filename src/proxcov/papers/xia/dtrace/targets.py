"""What a user can ask for by name."""

from functools import partial

from proxcov.experiment.cases import EVERY_DRAW, Case, Method
from proxcov.experiment.declaration import OURS, Target
from proxcov.papers.xia.dtrace.settings import Section
from proxcov.papers.xia.dtrace.study import ALGORITHMS, PATHS, Parameters


def _estimates(section: Section, case: Case[Parameters], method: Method) -> int:
    return 0 if method.name == "apg-printed" else EVERY_DRAW


def _times(section: Section, case: Case[Parameters], method: Method) -> int:
    """The draws that all solvers run."""
    if method.name in ("glasso", *PATHS.values()):
        return 0
    slow = (x.draws or EVERY_DRAW for x in case.methods if x.name in ALGORITHMS)
    return min(slow, default=EVERY_DRAW)


def _bound(section: Section, case: Case[Parameters], method: Method) -> int:
    return EVERY_DRAW if method.name == "apg-printed" else 0


_of_estimates = partial(Target, needs=_estimates, sigma="sigma", instead="sweep dtrace")
_of_solvers = partial(Target, draws=(), sigma="sigma", instead="race dtrace")
TARGETS = {
    "xia_table1": _of_estimates("Table 1", "D-trace and the graphical lasso"),
    "xia_bound": _of_solvers("Theorem 2", "APG's gap, against its bound", needs=_bound),
    "xia_paths": _of_estimates(OURS, "Table 1's points along lambda"),
    "xia_times": _of_solvers(
        OURS, "APG and ADMM: times", needs=_times, draws=("draws", "slow_draws", "printed_draws")
    ),
    "dtrace_convergence": _of_solvers(OURS, "APG and ADMM: convergence"),
}
