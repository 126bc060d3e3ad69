from proxcov.pipeline import stages

stages.begin(snakemake)
stages.aggregate(
    snakemake.input, snakemake.params.label, snakemake.output.rows, snakemake.output.arrays
)
