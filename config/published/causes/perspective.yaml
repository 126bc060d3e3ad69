- claims: {part: won_table1, quantity: seconds, method: bisection}
  cause: The iterations are the same, so the ratio of times differs by implementation.
  detail: >-
    Our Newton step costs little more than a bisection step; his script also decomposes Xbar twice
    before either method starts, and forms C(mu) at every step.
- claims: {part: won_table1, quantity: [kkt, kkt_sd], method: [newton, bisection]}
  cause: The last residual differs only in digits that rounding in the eigensolver decides.
  detail: >-
    The iterations are the same. His eigensolver is a rank-one update, and ours LAPACK's divide and
    conquer.
- claims: {part: won_table1, method: mosek}
  cause: It depends on the conic solver's version and default accuracy.
