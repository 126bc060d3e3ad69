- claims: {quantity: estimates_better, method: admm}
  cause: APG and ADMM minimise one convex function, and give one estimate (see the errata).
- claims: {part: xia_table1, method: apg}
  cause: >-
    Cause not established. One lead is that APG's printed l1,inf errors are, to within 0.01, those
    of the identity matrix, as if it had stopped next to its start.
  detail: >-
    No λ gives its printed TP and TN: see the figure xia_paths. APG gives Zhang and Zou's estimate
    (see the errata).
  tried: [lambda by cross-validation, every lambda on the path]
- claims: {part: xia_table1, reading: validation}
  cause: The paper does not say how it chose lambda, and ours is a few per cent from what its TN implies.
- claims: {part: xia_table1, reading: printed_tn}
  cause: We use one λ for all draws, and the paper's may differ from draw to draw.
  tried: [lambda by cross-validation]
- claims: {quantity: is_prox}
  cause: Theorem 1 is false. Where the cone binds, thresholding and then projecting is not the prox (see the errata).
- claims: {part: xia_theorem2}
  cause: The proof needs the exact prox, and Theorem 1's step is not that where the cone binds (see the errata).
  detail: The paper means ε to be small, and the cone then seldom binds.
