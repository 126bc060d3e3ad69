"""Our addition: the noisy model against models that subtract the noise from S."""

from dataclasses import replace

from proxcov.experiment.cases import Case, plugins_of
from proxcov.papers.benfenati.noise_sweep import models, study
from proxcov.papers.benfenati.noise_sweep.settings import Section
from proxcov.papers.benfenati.noise_sweep.study import generate, solve, tune

__all__ = ["cases", "generate", "solve", "tune"]

RIVALS = ("corrected", "corrected-dr")


def cases(section: Section) -> list[Case[study.Parameters]]:
    methods, found = [*(models.fast(model) for model in ("mm", *RIVALS)), *plugins_of(section)], []
    for diagonal in (True, False):
        for sigma in section["rival_sigmas"]:
            parameters = study.parameters_of(section, sigma=sigma, penalize_diagonal=diagonal)
            case = study.case_of(parameters, methods, section["draws"])
            found.append(replace(case, labels=case.labels | {"penalize_diagonal": diagonal}))
    return found
