from proxcov.pipeline import process

process.begin(snakemake)

from proxcov.report import agreement
from proxcov.run.stored import run_at

agreement.write(run_at(snakemake.params.results, snakemake.params.settings), snakemake.output[0])
