from proxcov.pipeline import process

process.begin(snakemake)

from proxcov.report import tables
from proxcov.run.stored import run_at

tables.write(run_at(snakemake.params.results, snakemake.params.settings), snakemake.output)
