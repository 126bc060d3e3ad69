- claims: {part: benfenati_fig1, quantity: rmse, setting: as stated}
  cause: The printed rmse is not squared (see the errata).
- claims: {part: benfenati_fig1, quantity: rmse}
  cause: The printed rmse lies at the upper edge of our spread between signals.
  detail: The three methods share one optimum, so their rows are one piece of evidence.
  tried: [signals with any number of links between blocks, the squared ratio]
- claims: {part: benfenati_fig1, quantity: fpr, method: ipd, size: 100}
  cause: IPD stops short of the optimum, and the paper gives no threshold for its small entries.
  detail: It stops at its cap. At the optimum, the print's DR and ADMM have no false entry.
  tried: [IPD with the cone as a step of its own, a support threshold of 0]
- claims: {quantity: iterations, method: ipd, size: 100, tolerance: 1.0e-8, setting: with an inferred setting}
  cause: The printed count has lost its leading 1 (see the errata).
- claims: {quantity: iterations, method: [dr, admm], size: 100}
  cause: &unknown Not established. The paper gives neither its signal nor DR's gamma.
  detail: Ours is 1; with 0.3, DR's counts at tight tolerances fall to about the printed ones.
  tried: &settings
    - a new signal in each draw, with any number of links
    - the objective at the semidefinite iterate
    - DR with gamma = 0.3 and 2
- claims: {quantity: iterations, method: [dr, admm], size: 300}
  cause: *unknown
  detail: At tight tolerances the printed counts are above ours.
  tried:
    - a new signal in each draw, with any number of links
    - signals with 0 to 20 links
    - the objective at the semidefinite iterate
- claims: {quantity: seconds, method: [dr, ipd]}
  cause: A ratio of times follows the two methods' iterations, which vary with the signal.
  tried: *settings
- claims: {quantity: dr_and_admm_alike}
  cause: The ratio depends on DR's gamma, which the paper does not give.
  tried: *settings
- claims: {quantity: [level, growth, dr_over_admm]}
  cause: *unknown
  detail: The counts at all tolerances move with the signal.
  tried: *settings
