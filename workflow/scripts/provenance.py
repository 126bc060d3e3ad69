from proxcov.pipeline import provenance, stages

stages.begin(snakemake)
provenance.record(snakemake.params.settings, snakemake.input, snakemake.output[0])
