# Won, Section 4.1

paper:
  # "author" is his own ten diagonal draws at each of his sizes, whatever the seed. All other draws
  # are fresh: they are checks of robustness, and get no verdict.
  data: author # or fresh
  inputs: [diagonal, dense] # his X is diagonal
  sizes: [10, 30, 50, 100, 500, 1000, 2000]
  draws: 10 # the text says 100; his script and the printed standard deviations have 10
  dense_conic_draws: 2 # MOSEK or Clarabel runs on this many of our dense ones; null: on all
  methods: [conic, scs, bisection, newton, auto]
  tolerance: 1.0e-8
  conic_limits: {mosek: 100, clarabel: 100, scs: 100} # the largest p; Clarabel takes a minute at 100

quick:
  inputs: [diagonal]
  sizes: [10, 30, 50, 100, 500, 1000]
  conic_limits: {mosek: 50, clarabel: 30, scs: 50}

smoke:
  inputs: [diagonal]
  sizes: [6, 12]
  draws: 2
  conic_limits: {mosek: 6, clarabel: 6, scs: 6}
