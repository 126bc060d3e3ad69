"""What a user can ask for by name."""

from dataclasses import replace

from proxcov.experiment.cases import EVERY_DRAW, Case, Method
from proxcov.experiment.config import preset_section
from proxcov.experiment.declaration import OURS, Target
from proxcov.papers.benfenati.covariance.settings import Section
from proxcov.papers.benfenati.covariance.signals import FIXED, OTHER_SIGNALS, Parameters
from proxcov.papers.benfenati.covariance.study import ALGORITHMS


def _scores(section: Section, case: Case[Parameters], method: Method) -> int:
    """The other signals serve the verdicts, and there are none at another noise level."""
    is_judged = section["sigma"] == preset_section("covariance")["sigma"]
    return EVERY_DRAW if is_judged or case.parameters["truth"] != OTHER_SIGNALS else 0


def _counts(section: Section, case: Case[Parameters], method: Method) -> int:
    is_shown = case.parameters["truth"] in (FIXED, OTHER_SIGNALS) and method.name in ALGORITHMS
    return EVERY_DRAW if is_shown else 0


def _costs(section: Section, case: Case[Parameters], method: Method) -> int:
    if case.parameters["truth"] == FIXED:
        return EVERY_DRAW
    return min(_scores(section, case, method), _counts(section, case, method))


_SCORES = Target(
    "Fig. 1", "its scores alone", needs=_scores, sigma="sigma", instead="sweep covariance"
)
_TABLE4 = Target(
    "Table 4",
    "DR, ADMM and IPD: time and iterations",
    needs=_costs,
    sigma="sigma",
    instead="race low_rank",
)
TARGETS = {
    "benfenati_fig1": replace(
        _SCORES, compares="DR, ADMM and IPD: supports found", shows=("benfenati_fig1_scores",)
    ),
    "benfenati_fig1_scores": _SCORES,
    "benfenati_table4": _TABLE4,
    "benfenati_table4_counts": replace(
        _TABLE4, compares="its printed counts, against ours", needs=_counts
    ),
    "low_rank_convergence": Target(
        OURS, "DR, ADMM and IPD: convergence", draws=(), sigma="sigma", instead="race low_rank"
    ),
}
