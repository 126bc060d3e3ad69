from proxcov.pipeline import stages
from proxcov.report import page
from proxcov.report.run import Run

stages.begin(snakemake)
run = Run.of_rows(snakemake.input[0], snakemake.params.settings)
page.write(run, snakemake.input.errata, snakemake.output[0])
