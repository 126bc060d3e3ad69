"""From one study's cases to its cells and jobs."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from proxcov.errors import InputError
from proxcov.experiment.cases import Case, Method, Settings
from proxcov.experiment.declaration import Experiment
from proxcov.pipeline import machine, users_code
from proxcov.pipeline.fingerprint import digest, source_digest
from proxcov.pipeline.jobs import Cell, Group, Job, batched

MOST_CELLS = 500_000  # of one study; the paper preset has a few thousand in all
_LONGEST_PART = 48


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
        self.is_tuned = experiment.is_tuned(study)

    def groups(self, case: Case) -> Iterator[Group]:
        digests = [(x, *self._digests(case, x), self._tuning(case, x)) for x in case.methods]
        # These change what a cell holds, but not its estimate, and so not its identity.
        extras = ("c" if case.has_curve else "") + ("e" if case.keeps_estimates else "")
        for draw in range(case.draws):
            if group := tuple(
                Cell(
                    case,
                    method,
                    draw,
                    f"{identity}-{draw}",
                    f"{key}-{draw}{extras}",
                    source,
                    tuning,
                )
                for method, identity, key, source, tuning in digests
                if draw < _draws(case, method)
            ):
                yield group

    def jobs(self, groups: Sequence[Group]) -> list[Job]:
        return [self._job(batch) for batch in batched(groups, self.settings["job_seconds"])]

    def _job(self, groups: tuple[Group, ...]) -> Job:
        cells = [cell for group in groups for cell in group]
        content = [(cell.key, list(cell.labels.items())) for cell in cells]
        limits = self.settings["threads"], self.settings["time_limit"]
        ending = digest(content, limits, machine.planner())[:12]
        name = f"{self.study}-{_title(cells)}-{ending}"
        module = self.experiment.module_of(self.study)
        return Job(name, module, self.settings["seed"], groups)

    def _tuning(self, case: Case, method: Method) -> Cell | None:
        if not (self.is_tuned and case.is_tuned) or "skip" in method.options:
            return None
        model = Method(method.tuned_as, {}) if method.tuned_as else method
        identity, key, source = self._digests(case, model)
        return Cell(case, model, None, f"{identity}-tuning", f"{key}-tuning", source)

    def _digests(self, case: Case, method: Method) -> tuple[str, str, str]:
        """A cell's identity, key and source, without its draw."""
        seed = self.settings["seed"]
        identity = digest(self.study, seed, case.parameters, method.name, method.options)
        targets = {
            f"{self.experiment.name}.plugins.{method.name}": method.options.get("plugin"),
            "sweep.generators": case.options.get("generator"),
        }
        own = [users_code.digest_of(target, key) for key, target in targets.items() if target]
        source = digest(self.source, own) if own else self.source
        return identity, digest(identity, source), source


def _title(cells: Sequence[Cell]) -> str:
    """A job's first case and its methods, in letters that are safe in a file's name."""
    case = cells[0].case
    labels = [f"{key} {x}" for key, x in (case.labels | case.tags).items() if x is not None]
    more = "-etc" if any(cell.case is not case for cell in cells) else ""
    methods = dict.fromkeys(cell.labels["method"] for cell in cells)

    def joined(words: Iterable[str], sign: str) -> str:
        return sign.join(re.sub(r"[^A-Za-z0-9.]+", "_", word) for word in words)[:_LONGEST_PART]

    return f"{joined(labels, '-') or 'all'}{more}-{joined(methods, '+')}"


def _draws(case: Case, method: Method) -> int:
    return min(method.draws or case.draws, case.draws)
