# The papers' sizes wherever affordable, with fewer draws.
covariance:
  draws: 2
  max_iter: 700
noise_sweep:
  draws: 2
  tuning_draws: 1
perspective:
  sizes: [10, 30, 50, 100, 500, 1000]
  draws: 2
  conic_limits: {mosek: 50, clarabel: 50, scs: 50}
dtrace:
  draws: 2
prox_tables:
  eigenvalues: 5
  weights: [1.0e-3, 30]
applications:
  draws: 1
  scaled_lasso:
    sizes: [[50, 20, 1000], [100, 20, 1000], [200, 20, 1000], [500, 20, 300]]
    conic_limits: {mosek: 50, clarabel: 50, scs: 100}
  joint_mle:
    sizes: [[30, 50, 2000], [100, 200, 100], [500, 1000, 3]]
  pseudolikelihood:
    sizes: [[10, 10, 2000], [20, 30, 100], [30, 50, 10]]
