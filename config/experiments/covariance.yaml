# Benfenati et al., Section 5.1
#
# A link is a covariance above mu1 between two variables of different blocks. These three keys of a
# case are inferred from the false positive rates of Fig. 1:
#   pruned_links: a signal is redrawn until S has this many links, and the optimum keeps none.
#   links: a signal is redrawn until it has this many links itself, before the noise.
#   support_threshold: in place of the section's, unless you set that one and keep these cases.
# signals: on how many other signals, each with its own Y*, a method runs. Verdicts rest on those.
#   A count of Table 4 needs 39. Of any more, up to 20 are kept back to check the intervals.

paper:
  cases:
    - blocks: [14, 36, 18, 10, 22]
      mu0: 0.2
      mu1: 0.1
      pruned_links: [16, 40]
      support_threshold: 1.0e-6
      signals: {dr: 59, admm: 59, ipd: 39, auto: 40}
    - blocks: [39, 46, 27, 42, 39, 19, 14, 4, 21, 49]
      mu0: 0.01
      mu1: 0.12
      links: [4, 20]
      support_threshold: 1.0e-6
      signals: {dr: 59, admm: 59, ipd: 12, auto: 40}
  sigma: 0.1
  signal_sigma: 0.1 # the noise level of the S in `pruned_links`. It follows your `sigma`, but not --sigma.
  noise: gaussian # or laplace or student-t, at the same variance
  draws: 20
  fixed_signal: true # only the noise is redrawn
  methods: [dr, admm, ipd, auto]
  plugins: {} # name: module:function
  plugin_parameters: {} # name: {parameter: value}
  tolerances: [1.0e-6, 1.0e-7, 1.0e-8, 1.0e-9, 1.0e-10]
  max_iter: 2000
  support_threshold: 1.0e-4 # ours, for sweeps and for cases that have none
  convergence: true # our figure of each algorithm's error against its iterations and its time

quick:
  cases:
    - blocks: [14, 36, 18, 10, 22]
      mu0: 0.2
      mu1: 0.1
      pruned_links: [16, 40]
      support_threshold: 1.0e-6
      signals: {dr: 10, admm: 10, ipd: 5, auto: 20}
    - blocks: [39, 46, 27, 42, 39, 19, 14, 4, 21, 49]
      mu0: 0.01
      mu1: 0.12
      links: [4, 20]
      support_threshold: 1.0e-6
      signals: {dr: 7, admm: 7, auto: 20}
  draws: 1

smoke:
  cases: [{blocks: [4, 5, 3], mu0: 0.05, mu1: 0.05, signals: {dr: 2, auto: 2}}]
  draws: 2
  max_iter: 200
  convergence: false
