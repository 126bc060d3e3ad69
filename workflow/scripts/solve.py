from proxcov.pipeline import stages

stages.begin(snakemake)
stages.solve(
    snakemake.params.job, snakemake.input.data, snakemake.input.tuning, snakemake.output[0]
)
