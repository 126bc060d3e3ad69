# Won, Section 4.2. A size is [N, p, PDHG's iteration cap].

paper:
  draws: 1 # as in the paper
  slow_draws: 1 # PDHG and the conic solvers run on this many of them
  # With `data: author`, the first draw at each of his sizes is his own, whatever the seed. Fresh
  # data get no verdict. A config that sets a key of the fresh data, and not `data`, gets them.
  scaled_lasso:
    data: author # or fresh
    sizes: [[50, 20, 50000], [100, 20, 50000], [200, 20, 50000], [300, 20, 50000], [400, 20, 50000], [500, 20, 50000]]
    conic_limits: {mosek: 200, clarabel: 100, scs: 200} # the largest N; Clarabel takes a minute at 100
    nonzeros: 5 # of fresh data: this many coefficients are 1
    correlation: 0.3 # of fresh data
    penalty_factor: 1.1 # for fresh data: lambda is this times sqrt(2 log p) / N^(1/4)
  joint_mle:
    data: author
    sizes: [[30, 50, 50000], [60, 100, 50000], [100, 200, 50000], [300, 500, 50000], [500, 1000, 50000]]
    pdhg_minutes: 60 # PDHG is not run at a size where it would take longer, by our estimate
    full_pdhg_up_to: 200 # above this p, PDHG is approximated in a subspace (ours); null: never
    correlation: 0.3
    ridge_factor: 10 # the ridge is this over p^2
    tolerance: 1.0e-5
  pseudolikelihood:
    data: author
    sizes: [[10, 10, 20000], [20, 30, 20000], [30, 50, 20000]]
    penalty_factor: 2.0 # for fresh data: lambda is this times sqrt(log p / N)

quick:
  scaled_lasso:
    sizes: [[50, 20, 50000], [100, 20, 50000], [200, 20, 50000], [300, 20, 50000]]
    conic_limits: {mosek: 100, clarabel: 50, scs: 100}
  joint_mle:
    pdhg_minutes: 1
  pseudolikelihood:
    sizes: [[10, 10, 20000], [20, 30, 20000]]

smoke:
  draws: 2
  scaled_lasso:
    sizes: [[10, 6, 500]]
  joint_mle:
    sizes: [[30, 6, 50]]
  pseudolikelihood:
    sizes: [[6, 4, 500]]
