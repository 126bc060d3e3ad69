# The papers' settings. A preset in presets/ overrides them, and your own config overrides both.
# "ours" marks a value that the paper does not give.

seed: 2026
experiments: [covariance, noise_sweep, perspective, dtrace, prox_tables, applications]
threads: 1 # BLAS and Numba threads of one job
job_seconds: 90 # draws are batched into jobs of about this length

style:
  width: 7.0 # inches
  font_size: 9 # points
  formats: [pdf, png]

covariance: # Benfenati et al., Section 5.1
  cases:
    - {blocks: [14, 36, 18, 10, 22], mu0: 0.2, mu1: 0.1}
    - {blocks: [39, 46, 27, 42, 39, 19, 14, 4, 21, 49], mu0: 0.01, mu1: 0.12}
  sigma: 0.1
  draws: 20
  methods: [dr, admm, ipd, auto]
  plugins: {}
  tolerances: [1.0e-6, 1.0e-7, 1.0e-8, 1.0e-9, 1.0e-10]
  max_iter: 2000
  support_threshold: 1.0e-4 # ours

noise_sweep: # Benfenati et al., Section 5.2, and their ICASSP paper
  n: 100
  density: 0.001
  samples: 1000
  sigmas: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8]
  draws: 20
  tuning_draws: 3 # ours
  methods: [mm, dr, glasso, auto]
  plugins: {}
  support_threshold: 1.0e-4 # ours
  stopping: # GLASSO and the fast solver run to their certificates
    mm: {paper_tol: 1.0e-8, max_iter: 20}
    dr: {paper_tol: 1.0e-10, max_iter: 2000}
  icassp:
    samples: [10000, 1000] # as stated, and as its figures suggest
    sigmas: [0.1, 0.3, 0.5, 0.7]
    panel_sigma: 0.5
    panel_penalties: [[0.07, 0.03], [0.0716, 0.0278]] # mu0, mu1 in the paper and on the slides

perspective: # Won, Section 4.1
  inputs: [diagonal, dense]
  sizes: [10, 30, 50, 100, 500, 1000, 2000]
  draws: 10 # the text says 100; the printed standard deviations imply 10
  methods: [conic, scs, bisection, newton, auto]
  tolerance: 1.0e-8
  conic_limits: {mosek: 100, clarabel: 50, scs: 100} # the largest p; Clarabel takes a minute at 100

dtrace: # Xia et al., Section 3
  models: [{model: 1, p: 500}, {model: 2, p: 500}, {model: 3, p: 484}]
  samples: 400
  draws: 100
  folds: 5 # ours
  methods: [apg, admm, glasso, auto]
  plugins: {}
  path: [0.2, 0.18, 0.16, 0.15, 0.14, 0.13, 0.12, 0.11, 0.1, 0.09, 0.08, 0.07] # for the figure

prox_tables: # Benfenati et al., Tables 1 to 3
  eigenvalues: 9 # of each sign, from 1e-8 to 1e8
  weights: [1.0e-4, 0.7, 1.0e+4] # every pair serves as (gamma, mu)

applications: # Won, Section 4.2. A size is [N, p, PDHG's iteration cap].
  draws: 10
  slow_draws: 1 # PDHG and the conic solvers run on this many of them
  scaled_lasso:
    sizes: [[50, 20, 5000], [100, 20, 5000], [200, 20, 5000], [300, 20, 5000], [400, 20, 5000], [500, 20, 5000]]
    nonzeros: 5 # ours: this many coefficients are 1
    correlation: 0.3 # ours
    penalty_factor: 1.1 # ours: lambda is this times sqrt(2 log p) / N^(1/4)
    conic_limits: {mosek: 200, clarabel: 100, scs: 200} # the largest N for each
  joint_mle:
    sizes: [[30, 50, 30000], [60, 100, 10000], [100, 200, 2000], [300, 500, 200], [500, 1000, 40]]
    correlation: 0.3
    ridge_factor: 10 # the ridge is this over p^2
    tolerance: 1.0e-5
  pseudolikelihood:
    sizes: [[10, 10, 5000], [20, 30, 2000], [30, 50, 400]]
    penalty_factor: 2.0 # ours: lambda is this times sqrt(log p / N)
