seed: 2026
threads: 1
job_seconds: 60
time_limit: null
style:
  width: 7.0
  font_size: 9
  formats: [pdf, png]
experiments: [covariance, noise_sweep, prox_tables, perspective, applications, dtrace]
covariance:
  cases:
  - blocks: [4, 5, 3]
    mu0: 0.05
    mu1: 0.05
    signals:
      dr: 2
      auto: 2
  sigma: 0.1
  noise: gaussian
  draws: 2
  fixed_signal: true
  methods: [dr, admm, ipd, auto]
  plugins: {}
  plugin_parameters: {}
  tolerances: [1.0e-06, 1.0e-07, 1.0e-08, 1.0e-09, 1.0e-10]
  max_iter: 200
  support_threshold: 0.0001
  convergence: false
noise_sweep:
  n: 10
  density: 0.03
  rcond: 0.125
  samples: 300
  sigmas: [0.2, 0.5]
  noise: gaussian
  draws: 2
  tuning_draws: 1
  penalize_diagonal: true
  methods: [mm, dr, glasso, auto]
  plugins:
    ridge: proxcov.examples:ridge_precision
  plugin_parameters: {}
  support_threshold: 0.0001
  stopping:
    mm:
      paper_tol: 1.0e-08
      max_iter: 3
    dr:
      paper_tol: 1.0e-06
      max_iter: 2000
    glasso:
      paper_tol: 1.0e-06
      max_iter: 100
  icassp:
    samples: [300]
    sigmas: [0.2, 0.5]
    panel_sigma: 0.5
    panel_penalties: [[0.07, 0.03]]
  rival_sigmas: [0.5]
  graphs:
    names: []
    n: 10
    density: 0.03
    samples: 300
    sigmas: [0.5]
    draws: 2
prox_tables:
  eigenvalues: 2
  weights: [0.7]
perspective:
  data: author
  inputs: [diagonal]
  sizes: [6, 12]
  draws: 2
  methods: [conic, scs, bisection, newton, auto]
  tolerance: 1.0e-08
  conic_limits:
    mosek: 6
    clarabel: 6
    scs: 6
applications:
  draws: 2
  slow_draws: 1
  scaled_lasso:
    data: author
    sizes: [[10, 6, 500]]
    conic_limits:
      mosek: 200
      clarabel: 100
      scs: 200
    nonzeros: 5
    correlation: 0.3
    penalty_factor: 1.1
  joint_mle:
    data: author
    sizes: [[30, 6, 50]]
    pdhg_minutes: 60
    correlation: 0.3
    ridge_factor: 10
    tolerance: 1.0e-05
  pseudolikelihood:
    data: author
    sizes: [[6, 4, 500]]
    penalty_factor: 2.0
dtrace:
  models:
  - model: 1
    p: 16
  - model: 3
    p: 16
  samples: 100
  sigma: 0
  noise: gaussian
  draws: 2
  slow_draws: null
  printed_draws: 10
  penalty: null
  folds: 5
  methods: [apg, apg-printed, admm, glasso, auto]
  plugins: {}
  plugin_parameters: {}
  path: [0.3, 0.2, 0.1]
  convergence: false
preset: smoke
name: mine
