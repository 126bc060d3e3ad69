from proxcov.pipeline import process

process.begin(snakemake)

from proxcov.report import sweep_page
from proxcov.run.stored import run_at

run = run_at(snakemake.params.results, snakemake.params.settings)
sweep_page.write(run, *snakemake.output)
