- claims: {quantity: estimates_better, method: admm}
  cause: APG and ADMM minimise one convex function, and give one estimate (see the errata).
- claims: {quantity: is_faster, setting: as stated}
  cause: >-
    As printed, each step of APG takes an eigendecomposition, while ADMM needs one in all as long
    as the cone is idle. The paper prints no times. Table xia_times also has our shortcut.
- claims: {part: xia_table1, method: apg}
  cause: >-
    APG gives Zhang and Zou's estimate (see the errata), and its printed TP and TN lie above the
    lambda path (figure xia_paths). We found no source for this line.
  tried: [lambda by cross-validation, every lambda on the path]
- claims: {part: xia_table1, reading: validation}
  cause: The paper does not say how it chose lambda, and ours is a few per cent from what its TN implies.
- claims: {part: xia_table1, reading: printed_tn}
  cause: >-
    We use one lambda for all draws. The paper does not say how it chose its own, which may differ
    from draw to draw.
  tried: [lambda by cross-validation]
- claims: {quantity: bound}
  cause: The proof needs the exact prox, and Theorem 1's step is not that where the cone binds (see the errata).
