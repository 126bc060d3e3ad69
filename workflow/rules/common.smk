import os
import sys
from pathlib import Path

from snakemake.cli import get_argument_parser
from snakemake.settings.types import DeploymentMethod

from proxcov.compare.users import folders
from proxcov.errors import InputError
from proxcov.experiment.config import overridden, project_root, read_yaml, with_edits
from proxcov.papers import registry
from proxcov.pipeline import locks, process
from proxcov.pipeline.fingerprint import report_digest
from proxcov.pipeline.forcing import Forcing
from proxcov.pipeline.plan import Plan
from proxcov.pipeline.publish import require_full_run
from proxcov.report.closing import FINDINGS, words
from proxcov.run.settings import resolve
from proxcov.run import targets


def plainly(function, *arguments):
    """Bad input is a message, and no traceback."""
    try:
        return function(*arguments)
    except InputError as error:
        raise WorkflowError(str(error)) from None


def named_targets():
    """A table, a figure or a paper is a run of its own, which must be known before any rule is.

    Snakemake tells a workflow its targets only later, so its own parser reads them here. The
    Snakemake of a job on a cluster inherits them.
    """
    known = {*OWN_RUNS, *registry.experiments()}
    if workflow.is_main_process:
        given = get_argument_parser().parse_known_args()[0].targets if known & {*sys.argv} else []
        os.environ[TARGETS_VARIABLE] = " ".join(x for x in dict.fromkeys(given) if x in known)
    return os.environ.get(TARGETS_VARIABLE, "").split()


def asked_for(names):
    stored = map(Path, workflow.overwrite_configfiles or [])
    overrides = with_edits(config, Path(workflow.basedir), stored)
    if set(names) & set(OWN_RUNS):
        return overridden(overrides, {"targets": names})
    return {key: x for key, x in overrides.items() if not (names and key == "targets")}


TARGETS_VARIABLE = "PROXCOV_TARGETS"
OWN_RUNS = [*targets.catalogue(), *(paper.name for paper in registry.papers())]
process.prepare()
if workflow.is_main_process:
    process.end_with_parent(lambda: workflow.non_local_exec)
    for path in workflow.overwrite_configfiles or []:
        folders.add(Path(path).parent / folders.INPUTS)
        plainly(read_yaml, Path(path))  # it warns of a key that stands twice

NAMED = named_targets()
plan = Plan(plainly(resolve, plainly(asked_for, NAMED)))
forcing = Forcing(plan)
os.environ.update(plainly(plan.environment))
if DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method:
    os.environ.update(process.conda_environment(Path(".snakemake/importable")))

RESULTS = plan.results
CHOSEN = plan.experiments
ROWS = plan.rows(*plan.studies(*CHOSEN))
REPORT_CODE = report_digest(project_root())
ENVIRONMENT = str(project_root() / "environment.yml")


onstart:
    plainly(locks.hold, Path(RESULTS))
    if not workflow.touch:
        forcing.start(workflow.dag)
    for remark in plan.remarks():
        logger.info(remark)


onsuccess:
    if set(NAMED) & set(OWN_RUNS) and Path(RESULTS, FINDINGS).exists():
        logger.info(words(Path(RESULTS), plan.spec.places(Path(RESULTS), Path(plan.figures))))


def command(stage, name="''"):
    """A rule's shell command. Snakemake's `script:` would not quote the path of Python."""
    limits = " ".join(map("=".join, process.thread_limits("{threads}").items()))
    job = f'PYTHONPATH="$PROXCOV_PATH" "$PROXCOV_PYTHON" -m proxcov.pipeline {stage} {name}'
    return f"{limits} {job} {{input:q}} -- {{output:q}} > {{log:q}} 2>&1"


def shown(paths, experiment, kind):
    """The outputs, marked for `snakemake --report`."""
    marks = {"caption": "../report/caption.rst", "category": experiment.title, "subcategory": kind}
    labels = ({"name": Path(path).stem, "format": Path(path).suffix[1:]} for path in paths)
    return [report(path, labels=own, **marks) for path, own in zip(paths, labels)]


def job_of(wildcards):
    return plainly(plan.job, wildcards.job)


def of_job(attribute):
    return lambda wildcards: getattr(job_of(wildcards), attribute)


def urgency(wildcards):
    """The longest job starts first, so that the run does not end on one core."""
    return round(job_of(wildcards).seconds)


def work_of(*experiments):
    return lambda wildcards: plainly(plan.work, *experiments)


def batches_of(wildcards):
    forcing.retry(workflow.dag, plainly(plan.study, wildcards.study).jobs)
    return plan.batches(wildcards.study)


def gathered(rule_name, paths):
    """The inputs of a rule that only gathers outputs. Forcing that rule forces them."""

    def inputs(wildcards):
        is_forced = workflow.get_rule(rule_name) in workflow.dag.forcerules
        forcing.add(workflow.dag, paths if is_forced else [])
        return paths

    return inputs


def whole_run(name):
    """The inputs of a table's, a figure's or a paper's own rule."""

    def inputs(wildcards):
        if name not in plan.spec.settings.get("targets", ()):
            raise WorkflowError(f"To make {name} this way, also pass the config targets=[{name}].")
        return work_of(*CHOSEN)(wildcards) + gathered(name, plan.outputs())(wildcards)

    return inputs


def files_to_publish(wildcards):
    plainly(require_full_run, plan.spec)
    return plan.outputs() + ROWS
