from proxcov.pipeline import stages

stages.begin(snakemake)
stages.tune(snakemake.params.job, snakemake.output[0])
