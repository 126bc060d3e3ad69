from proxcov.pipeline import stages

stages.begin(snakemake)
stages.generate(snakemake.params.job, snakemake.output[0])
