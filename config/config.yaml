# Edit this file to change what `make`, `snakemake` and `proxcov reproduce` run in this folder.
# Flags and --config win over it.

# These keys hold for reproductions alone. Remove the first # of a line to use it.
#preset: paper           # smoke, quick (the default) or paper
#name: loud              # writes results/loud/ and figures/loud/
#targets: [benfenati_fig2]   # as `proxcov list` names them. Default: all.
#noise_sweep:            # any key of experiments/noise_sweep.yaml, and likewise for the others
#  sigmas: [0.5, 1.0, 1.5]   # those of benfenati_fig2
#  draws: 10

# These hold for sweeps and races too.
seed: 2026
threads: 1 # BLAS and Numba threads of one job
job_seconds: 60 # cells are batched into jobs of at most about this length
time_limit: null # seconds for one call of a method, after which it is stopped

style:
  width: 7.0 # inches
  font_size: 9 # points
  formats: [pdf, png]
