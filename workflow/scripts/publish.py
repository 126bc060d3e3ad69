from proxcov.pipeline import publish, stages

stages.begin(snakemake)
publish.publish(snakemake.input)
