preset: paper
name: race
race:
  problem: low_rank
  draws: 2
  methods:
  - dr
  - admm
  fixed:
    p: 8
  over:
    dr.gamma:
    - 0.3
    - 1.0
  log: []
