- claims: {part: benfenati_fig1, quantity: rmse, setting: as stated}
  cause: The printed rmse is not squared (see the errata).
- claims: {part: benfenati_fig1, quantity: rmse}
  cause: The printed rmse lies at the upper edge of our spread between signals.
  detail: The three methods share one optimum, so their rows are one piece of evidence.
  tried: [signals with any number of links between blocks, the squared ratio]
- claims: {quantity: iterations, method: ipd, size: 100, tolerance: 1.0e-8, setting: with an inferred setting}
  cause: The printed count has lost its leading 1 (see the errata).
- claims: {quantity: iterations, method: [dr, admm], size: 100}
  cause: &unknown Cause not established. The counts depend on the signal, which the paper does not give.
  tried: &settings
    - a new signal in each draw, with any number of links
    - signals with no link
    - the objective at the semidefinite iterate
    - other values of DR's gamma, of which none fits both sizes
- claims: {quantity: iterations, method: [dr, admm], size: 300}
  cause: *unknown
  tried:
    - a new signal in each draw, with any number of links
    - signals with 0 to 20 links
    - the objective at the semidefinite iterate
- claims: {quantity: similar_supports}
  cause: IPD stops at its cap with small entries left, whose number depends on the signal.
- claims: {quantity: dr_and_admm_alike}
  cause: The ratio depends on DR's gamma, which the paper does not give.
  tried: *settings
- claims: {quantity: [level, growth, dr_over_admm]}
  cause: *unknown
  detail: The counts at all tolerances move with the signal.
  tried: *settings
