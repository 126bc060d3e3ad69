from proxcov.pipeline import stages
from proxcov.report import tables
from proxcov.report.run import Run

stages.begin(snakemake)
tables.write(Run.of_rows(snakemake.input[0], snakemake.params.settings), snakemake.output)
