"""A run's jobs, and the paths of what it makes."""

from pathlib import Path

from proxcov.compare.users import folders, inspection
from proxcov.compare.users.calling import SCORER
from proxcov.errors import InputError
from proxcov.experiment import solving
from proxcov.experiment.cases import Settings
from proxcov.experiment.declaration import Experiment, TableSpec
from proxcov.experiment.spec import Spec
from proxcov.papers import registry
from proxcov.pipeline import process, users_code
from proxcov.pipeline.jobs import Job, StudyPlan, plan_study

_TABLE_FORMS = (".csv", ".md", ".tex")
_COMPARED_FORMS = ("_compared.md", "_compared.tex")


class Plan:
    """A study is planned when it is first asked for, so a run pays for none that it leaves out."""

    def __init__(self, spec: Spec) -> None:
        self.spec, self.experiments = spec, spec.experiments
        self.results, self.figures = f"results/{spec.name}", f"figures/{spec.name}"
        # Plain Snakemake can be asked for an experiment that the settings leave out.
        self.offered = registry.experiments() | {x.name: x for x in self.experiments}
        self._studies: dict[str, StudyPlan] = {}

    def study(self, name: str) -> StudyPlan:
        if name not in self._studies:
            experiment = next(x for x in self.offered.values() if name in x.studies)
            for use in self.spec.users_code:
                if use.experiment == experiment.name:
                    users_code.check_parameters(use)
            cases = self.spec.cases(experiment, name)
            self._studies[name] = plan_study(experiment, name, cases, self.spec)
        return self._studies[name]

    def studies(self, *of: Experiment) -> list[str]:
        return [study for experiment in of for study in experiment.studies]

    def jobs(self, *of: Experiment) -> list[Job]:
        return [job for study in self.studies(*of) for job in self.study(study).jobs]

    def job(self, name: str) -> Job:
        for job in self.study(name.partition("-")[0]).jobs:
            if job.name == name:
                return job
        raise InputError(
            f"The job {name} is not in the plan here: the source code differs from what started "
            "the run. Start the run again."
        )

    def output_of(self, job: Job) -> str:
        folder = "tuning" if job.cells[0].draw is None else "batches"
        return f"{self.results}/{folder}/{job.name}.json"

    def batches(self, *studies: str) -> list[str]:
        return [self.output_of(job) for study in studies for job in self.study(study).solves]

    def tunings(self, name: str) -> list[str]:
        """The outputs of the tuning jobs that the job `name` needs."""
        keys = {cell.tuning.key for cell in self.job(name).cells if cell.tuning}
        jobs = self.study(name.partition("-")[0]).tunings
        return [self.output_of(job) for job in jobs if any(x.key in keys for x in job.cells)]

    def work(self, *of: Experiment) -> list[str]:
        """The outputs of all computing jobs.

        The rules ask for these by name. Otherwise Snakemake would not rerun a batch that was
        deleted for a retry, as long as the rows made from it exist.
        """
        return [self.output_of(job) for job in self.jobs(*of)]

    def rows(self, *studies: str) -> list[str]:
        return [f"{self.results}/rows/{x}.{suffix}" for x in studies for suffix in ("csv", "npz")]

    def table(self, name: str, spec: TableSpec) -> list[str]:
        endings = _TABLE_FORMS + _COMPARED_FORMS if spec.is_compared else _TABLE_FORMS
        return [f"{self.results}/tables/{name}{ending}" for ending in endings]

    def tables(self, *of: Experiment) -> list[str]:
        return [path for x in of for item in x.tables.items() for path in self.table(*item)]

    def picture(self, name: str) -> list[str]:
        return [f"{self.figures}/{name}.{kind}" for kind in self.spec.style["formats"]]

    def pictures(self, *of: Experiment) -> list[str]:
        return [path for x in of for name in x.figures for path in self.picture(name)]

    def outputs(self) -> list[str]:
        """All that a finished run shows."""
        names = "provenance.json", "report.html", *self.spec.summaries
        summaries = [f"{self.results}/{name}" for name in names]
        return self.tables(*self.experiments) + self.pictures(*self.experiments) + summaries

    def view(self, *of: Experiment) -> Settings:
        """The settings that these experiments' tables and figures depend on.

        As a rule's parameter, they make Snakemake run it again when one of them changes.
        """
        names = [experiment.name for experiment in of]
        keys = "label", "seed", "time_limit", "sweep", "race", *names
        return {key: self.spec.settings.get(key) for key in keys} | {"experiments": names}

    def users_digests(self) -> dict[str, str]:
        return {x.target: users_code.digest_of(x.target, x.key) for x in self.spec.users_code}

    def later_scores(self) -> Settings:
        """What the scores that are taken after the solves depend on, as a rule's parameter."""
        scorers = [x for x in self.spec.users_code if x.role is SCORER]
        sources = [(x.name, x.target, users_code.digest_of(x.target, x.key)) for x in scorers]
        return {"curve": self.spec.curve, "scorers": sources}

    def environment(self) -> dict[str, str]:
        """The variables through which the run's other processes come to the same plan."""
        known = inspection.environment(use.target for use in self.spec.users_code)
        return process.environment(self.spec.settings) | folders.environment() | known

    def remarks(self) -> list[str]:
        """Lines to print before a run, once its jobs are planned."""
        own = *self.spec.remarks(), *users_code.remarks(self.spec)
        return list(filter(None, [*own, solving.why_no_mosek()]))

    def folder(self, out: Path) -> Path:
        return out.resolve() / self.results
