from proxcov.pipeline import process

process.begin(snakemake)

from proxcov.report import macros, scorecard
from proxcov.run.stored import run_at

run = run_at(snakemake.params.results, snakemake.params.settings)
entries = scorecard.write(run, snakemake.output.scorecard)
macros.write(run, entries, snakemake.output.macros)
