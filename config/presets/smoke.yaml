# Every rule at toy sizes.
covariance:
  cases: [{blocks: [4, 5, 3], mu0: 0.05, mu1: 0.05}]
  draws: 2
  max_iter: 200
noise_sweep:
  n: 10
  density: 0.03
  samples: 300
  sigmas: [0.2, 0.5]
  draws: 2
  tuning_draws: 1
  icassp: {samples: [300], sigmas: [0.2, 0.5], panel_penalties: [[0.07, 0.03]]}
perspective:
  inputs: [diagonal]
  sizes: [6, 12]
  draws: 2
  conic_limits: {mosek: 6, clarabel: 6, scs: 6}
dtrace:
  models: [{model: 1, p: 16}, {model: 3, p: 16}]
  samples: 100
  draws: 2
  path: [0.3, 0.2, 0.1]
prox_tables:
  eigenvalues: 2
  weights: [0.7]
applications:
  draws: 2
  scaled_lasso:
    sizes: [[10, 6, 500]]
  joint_mle:
    sizes: [[30, 6, 50]]
  pseudolikelihood:
    sizes: [[6, 4, 500]]
