"""From one study's cases to its cells and jobs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from proxcov.errors import InputError
from proxcov.experiment.cases import Case, Method, Settings
from proxcov.experiment.declaration import Experiment
from proxcov.pipeline import plugins
from proxcov.pipeline.fingerprint import digest, packages_digest, source_digest, version_of
from proxcov.pipeline.jobs import Cell, Group, Job, batched

MOST_CELLS = 500_000  # of one study; the paper preset has a few thousand in all


@dataclass(frozen=True)
class StudyPlan:
    tunings: list[Job]
    solves: list[Job]

    @property
    def jobs(self) -> list[Job]:
        return self.tunings + self.solves


def plan_study(
    experiment: Experiment, study: str, cases: Sequence[Case], settings: Settings
) -> StudyPlan:
    count = sum(_draws(case, method) for case in cases for method in case.methods)
    if count > MOST_CELLS:
        raise InputError(
            f"Config key {experiment.name}: {study} would have {count} cells, and the limit is "
            f"{MOST_CELLS}. Ask for fewer draws or settings."
        )
    planner = _Planner(experiment, study, settings)
    groups = [group for case in cases for group in planner.groups(case)]
    tunings = {x.tuning.key: (x.tuning,) for group in groups for x in group if x.tuning}
    return StudyPlan(planner.jobs(list(tunings.values())), planner.jobs(groups))


class _Planner:
    def __init__(self, experiment: Experiment, study: str, settings: Settings) -> None:
        self.experiment, self.study, self.settings = experiment, study, settings
        self.source = source_digest(experiment.module_of(study))

    def groups(self, case: Case) -> Iterator[Group]:
        digests = [(x, *self._digests(case, x), self._tuning(case, x)) for x in case.methods]
        for draw in range(case.draws):
            if group := tuple(
                Cell(case, method, draw, f"{identity}-{draw}", f"{key}-{draw}", tuning)
                for method, identity, key, tuning in digests
                if draw < _draws(case, method)
            ):
                yield group

    def jobs(self, groups: Sequence[Group]) -> list[Job]:
        return [self._job(batch) for batch in batched(groups, self.settings["job_seconds"])]

    def _job(self, groups: tuple[Group, ...]) -> Job:
        cells = [cell for group in groups for cell in group]
        name = f"{self.study}-{digest([(cell.key, list(cell.labels.items())) for cell in cells])}"
        module = self.experiment.module_of(self.study)
        return Job(name, module, self.source, self.settings["seed"], groups)

    def _tuning(self, case: Case, method: Method) -> Cell | None:
        if not self.experiment.is_tuned(self.study) or "skip" in method.options:
            return None
        model = Method(method.tuned_as, {}) if method.tuned_as else method
        identity, key = self._digests(case, model)
        return Cell(case, model, None, f"{identity}-tuning", f"{key}-tuning")

    def _digests(self, case: Case, method: Method) -> tuple[str, str]:
        seed = self.settings["seed"]
        identity = digest(self.study, seed, case.parameters, method.name, method.options)
        solver = version_of("mosek") if method.name == "mosek" else ""
        code = self.source, self._plugin_source(method), packages_digest(), solver
        return identity, digest(identity, code)

    def _plugin_source(self, method: Method) -> str:
        if "plugin" not in method.options:
            return ""
        key = f"{self.experiment.name}.plugins.{method.label or method.name}"
        return plugins.source_of(method.options["plugin"], key)


def _draws(case: Case, method: Method) -> int:
    return min(method.draws or case.draws, case.draws)
