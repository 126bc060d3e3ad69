preset: paper
name: sweep
noise_sweep:
  plugins:
    ridge: proxcov.examples:ridge_precision
sweep:
  experiment: noise_sweep
  draws: 2
  methods:
  - mm
  - ridge
  fixed:
    n: 8
  over:
    sigma:
    - 0.2
    - 0.5
  log: []
