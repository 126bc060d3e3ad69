"""A study's cells and jobs: the units of stored work, and of scheduled work."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from proxcov.errors import InputError
from proxcov.experiment.cases import Case, Method, Settings
from proxcov.experiment.declaration import Experiment
from proxcov.experiment.spec import Spec
from proxcov.pipeline import machine, users_code
from proxcov.pipeline.fingerprint import digest, source_digest

_LEAST_JOB_SECONDS = 0.6  # below this, starting the job costs more than running it
_JOBS_PER_STUDY = 4
_MOST_JOB_SECONDS = 3600.0
MOST_CELLS = 500_000  # of one study; the paper preset has a few thousand in all
_LONGEST_PART = 48


@dataclass(frozen=True, eq=False)
class Cell:
    """One method on one draw of one case. With `draw` None, it is the method's tuning instead.

    `identity` is a digest of the seed and the settings, and is the same on every machine. `key`
    also covers the code, and names the cell in the store.
    """

    case: Case
    method: Method
    draw: int | None
    identity: str
    key: str
    source: str  # the digest of the study's code, with that of any user's code that it runs
    tuning: "Cell | None" = None
    sitting: str = ""  # shared by the cells that must be timed together

    @property
    def runs_users_code(self) -> bool:
        return self.has_generator or "plugin" in self.method.options

    @property
    def has_generator(self) -> bool:
        return "generator" in self.case.options

    @property
    def keeps_estimate(self) -> bool:
        return self.case.keeps_estimates and self.draw is not None

    @property
    def seconds(self) -> float:
        guess = self.case.tuning_seconds_of if self.draw is None else self.case.seconds_of
        return guess(self.method)

    @property
    def labels(self) -> Settings:
        own = {"draw": self.draw, "method": self.method.label or self.method.name}
        return self.case.labels | self.case.tags | own


Group = tuple[Cell, ...]  # cells that share one draw's data


@dataclass(frozen=True, eq=False)
class Job:
    """A batch of one study's cells. Its name ends in a digest, which changes when they do."""

    name: str
    module: str  # the study
    seed: int
    groups: tuple[Group, ...]
    time_limit: float | None = None

    @property
    def cells(self) -> list[Cell]:
        return [cell for group in self.groups for cell in group]

    @property
    def seconds(self) -> float:
        return seconds_of(self.cells)

    # Both limits are generous, since a cluster kills a job that passes them.
    @property
    def mem_mb(self) -> int:
        return 1000 + round(20 * 8 * max(cell.case.columns for cell in self.cells) ** 2 / 1e6)

    @property
    def runtime(self) -> int:
        return 20 + round(max(10 * self.seconds, _most_seconds(self.cells, self.time_limit)) / 60)


def seconds_of(cells: Sequence[Cell]) -> float:
    return sum(cell.seconds for cell in cells)


def _most_seconds(cells: Sequence[Cell], limit: float | None) -> float:
    """Their time if each meets the limit."""
    return (limit or 0) * sum(x.case.most_limits for x in cells if "skip" not in x.method.options)


def batched(
    groups: Sequence[Group], job_seconds: float, limit: float | None = None
) -> Iterator[tuple[Group, ...]]:
    """Split the groups, in order, into batches of about `job_seconds`, or an hour at the `limit`.

    A short study gets shorter batches, so that it still uses several cores.
    """
    share = sum(map(seconds_of, groups)) / _JOBS_PER_STUDY
    target, first, seconds = min(job_seconds, max(share, _LEAST_JOB_SECONDS)), 0, 0.0
    at_limit = 0.0
    for position, group in enumerate(groups):
        cost, most = seconds_of(group), _most_seconds(group, limit)
        if position > first and (
            seconds + cost / 2 > target or at_limit + most > _MOST_JOB_SECONDS
        ):
            yield tuple(groups[first:position])
            first, seconds, at_limit = position, 0.0, 0.0
        seconds, at_limit = seconds + cost, at_limit + most
    if groups:
        yield tuple(groups[first:])


@dataclass(frozen=True)
class StudyPlan:
    tunings: list[Job]
    solves: list[Job]

    @property
    def jobs(self) -> list[Job]:
        return self.tunings + self.solves


def plan_study(experiment: Experiment, study: str, cases: Sequence[Case], spec: Spec) -> StudyPlan:
    count = sum(_draws(case, method) for case in cases for method in case.methods)
    if count > MOST_CELLS:
        raise InputError(
            f"Config key {experiment.name}: {study} would have {count} cells, and the limit is "
            f"{MOST_CELLS}. Ask for fewer draws or settings."
        )
    planner = _Planner(experiment, study, spec)
    groups = [group for case in cases for group in planner.groups(case)]
    tunings = {x.tuning.key: (x.tuning,) for group in groups for x in group if x.tuning}
    return StudyPlan(planner.jobs(list(tunings.values())), planner.jobs(groups))


class _Planner:
    def __init__(self, experiment: Experiment, study: str, spec: Spec) -> None:
        self.experiment, self.study, self.spec = experiment, study, spec
        self.source = source_digest(experiment.module_of(study))
        self.is_tuned = experiment.is_tuned(study)

    def groups(self, case: Case) -> Iterator[Group]:
        digests = [(x, *self._digests(case, x), self._tuning(case, x)) for x in case.methods]
        # These change what a cell holds, but not its estimate, and so not its identity.
        extras = ("c" if case.has_curve else "") + ("e" if case.keeps_estimates else "")
        for draw in range(case.draws):
            group = tuple(
                Cell(case, x, draw, f"{identity}-{draw}", f"{key}-{draw}{extras}", source, tuning)
                for x, identity, key, source, tuning in digests
                if draw < _draws(case, x)
            )
            if group:
                yield _with_sitting(group)

    def jobs(self, groups: Sequence[Group]) -> list[Job]:
        return [
            self._job(batch)
            for batch in batched(groups, self.spec.job_seconds, self.spec.time_limit)
        ]

    def _job(self, groups: tuple[Group, ...]) -> Job:
        cells = [cell for group in groups for cell in group]
        content = [(cell.key, list(cell.labels.items())) for cell in cells]
        limits = self.spec.threads, self.spec.time_limit
        ending = digest(content, limits, machine.planner())[:12]
        name = f"{self.study}-{_title(cells)}-{ending}"
        module = self.experiment.module_of(self.study)
        return Job(name, module, self.spec.seed, groups, self.spec.time_limit)

    def _tuning(self, case: Case, method: Method) -> Cell | None:
        if not (self.is_tuned and case.is_tuned) or "skip" in method.options:
            return None
        model = Method(method.tuned_as, {}) if method.tuned_as else method
        identity, key, source = self._digests(case, model)
        return Cell(case, model, None, f"{identity}-tuning", f"{key}-tuning", source)

    def _digests(self, case: Case, method: Method) -> tuple[str, str, str]:
        """A cell's identity, key and source, without its draw."""
        identity = digest(self.study, self.spec.seed, case.parameters, method.name, method.options)
        targets = {
            f"{self.experiment.name}.plugins.{method.name}": method.options.get("plugin"),
            "sweep.generators": case.options.get("generator"),
        }
        own = [users_code.digest_of(target, key) for key, target in targets.items() if target]
        source = digest(self.source, own) if own else self.source
        unlimited = {key: x for key, x in case.parameters.items() if key != case.limit_key}
        key = digest(self.study, self.spec.seed, unlimited, method.name, method.options, source)
        return identity, key, source


def _with_sitting(group: Group) -> Group:
    """A timed cell's key covers its rivals', so that it never meets times of another sitting."""
    timed = [
        x
        for x in group
        if x.method.name in x.case.timed_together and "skip" not in x.method.options
    ]
    if len(timed) < 2:
        return group
    sitting = digest(sorted(x.key for x in timed))
    return tuple(
        replace(x, key=f"{x.key}-{sitting}", sitting=sitting) if x in timed else x for x in group
    )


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
