seed: 2026
experiments: [covariance, noise_sweep, perspective, dtrace, prox_tables, applications]
threads: 1
job_seconds: 90
style:
  width: 7.0
  font_size: 9
  formats: [pdf, png]
covariance:
  cases:
  - blocks: [4, 5, 3]
    mu0: 0.05
    mu1: 0.05
  sigma: 0.1
  draws: 2
  methods: [dr, admm, ipd, auto]
  plugins: {}
  tolerances: [1.0e-06, 1.0e-07, 1.0e-08, 1.0e-09, 1.0e-10]
  max_iter: 200
  support_threshold: 0.0001
noise_sweep:
  n: 10
  density: 0.03
  samples: 300
  sigmas: [0.2, 0.5]
  draws: 2
  tuning_draws: 1
  methods: [mm, dr, glasso, auto]
  plugins:
    ridge: proxcov.examples:ridge_precision
  support_threshold: 0.0001
  stopping:
    mm:
      paper_tol: 1.0e-08
      max_iter: 20
    dr:
      paper_tol: 1.0e-10
      max_iter: 2000
    glasso:
      paper_tol: 1.0e-06
      max_iter: 100
  icassp:
    samples: [300]
    sigmas: [0.2, 0.5]
    panel_sigma: 0.5
    panel_penalties: [[0.07, 0.03]]
perspective:
  inputs: [diagonal]
  sizes: [6, 12]
  draws: 2
  methods: [conic, scs, bisection, newton, auto]
  tolerance: 1.0e-08
  conic_limits:
    mosek: 6
    clarabel: 6
    scs: 6
dtrace:
  models:
  - model: 1
    p: 16
  - model: 3
    p: 16
  samples: 100
  draws: 2
  folds: 5
  methods: [apg, admm, glasso, auto]
  plugins: {}
  path: [0.3, 0.2, 0.1]
prox_tables:
  eigenvalues: 2
  weights: [0.7]
applications:
  draws: 2
  slow_draws: 1
  scaled_lasso:
    sizes: [[10, 6, 500]]
    nonzeros: 5
    correlation: 0.3
    penalty_factor: 1.1
    conic_limits:
      mosek: 200
      clarabel: 100
      scs: 200
  joint_mle:
    sizes: [[30, 6, 50]]
    correlation: 0.3
    ridge_factor: 10
    tolerance: 1.0e-05
  pseudolikelihood:
    sizes: [[6, 4, 500]]
    penalty_factor: 2.0
preset: smoke
name: mine
