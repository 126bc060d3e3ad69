import os
from pathlib import Path

from proxcov.errors import InputError
from proxcov.papers import registry
from proxcov.pipeline import locks, process
from proxcov.pipeline.fingerprint import report_digest
from proxcov.pipeline.launch import retry_failures
from proxcov.pipeline.plan import Plan
from proxcov.pipeline.publish import require_full_run
from proxcov.experiment.config import project_root
from proxcov.run.settings import REFERENCE, load_settings
from proxcov.report.closing import FINDINGS


def plainly(function, *arguments):
    """Bad input is a message, and no traceback."""
    try:
        return function(*arguments)
    except InputError as error:
        raise WorkflowError(str(error)) from None


process.collect_rarely()
settings = plainly(load_settings, config)
plan = Plan(settings)
os.environ.update(process.environment(settings))

RESULTS = plan.results
CHOSEN = plan.experiments
REPORT_CODE = report_digest(project_root())
ENVIRONMENT = str(project_root() / "environment.yml")

if workflow.is_main_process:
    plainly(retry_failures, Path(RESULTS))


onstart:
    plainly(locks.hold, Path(RESULTS))


def command(stage, name="''"):
    """A rule's shell command. Snakemake's `script:` would not quote the path of Python."""
    limits = " ".join(map("=".join, process.thread_limits("{threads}").items()))
    job = f'"$PROXCOV_PYTHON" -P -m proxcov.jobs {stage} {name}'
    return f"{limits} {job} {{input:q}} -- {{output:q}} > {{log:q}} 2>&1"


def job_of(wildcards):
    return plainly(plan.job, wildcards.job)


def of_job(attribute):
    return lambda wildcards: getattr(job_of(wildcards), attribute)


def urgency(wildcards):
    """The longest job starts first, so that the run does not end on one core."""
    return round(job_of(wildcards).seconds)


def work_of(*experiments):
    return lambda wildcards: plainly(plan.work, *experiments)


def files_to_publish(wildcards):
    plainly(require_full_run, settings)
    return plan.outputs() + plan.rows(*CHOSEN)
