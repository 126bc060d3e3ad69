# Reproduce the papers: snakemake --cores N [TARGET] [--config preset=paper]
# `proxcov list` names the targets, and config/config.yaml takes your settings.
from snakemake.utils import min_version

min_version("9.17")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/compute.smk"
include: "workflow/rules/experiments.smk"
include: f"workflow/rules/{plan.spec.rules}.smk"


rule all:
    default_target: True
    input:
        work_of(*CHOSEN),
        plan.outputs(),
        f"{RESULTS}/{FINDINGS}",
