from proxcov.pipeline import process

process.begin(snakemake)

from proxcov.report import figures
from proxcov.run.stored import run_at

run = run_at(snakemake.params.results, snakemake.params.settings)
figures.write(run, figures.Look.of(run.settings), snakemake.output)
