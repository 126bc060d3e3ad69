- claims: {part: [won_table2_scaled_lasso, won_table2_graphical], quantity: numvars, setting: as stated}
  cause: The print leaves out the matrix's diagonal (see the errata).
- claims: {part: won_table2_joint_mle, quantity: largest_diagonal, size: 500}
  cause: His seed gives the other four sizes, but not p = 500, where his data are unknown.
  tried:
    - every N from 50 to 1000 in steps of 50
    - his other seed, 1234
    - seven ways to go on in the stream after other sizes, of which one gives 1.093 but an objective far from the print
- claims: {part: won_table2_joint_mle, quantity: objective_converged}
  cause: PDHG approaches the optimum so slowly that its objective seems to stand still (see the errata).
  detail: Ours is the certified optimum of the same problem on the same data.
- &converged
  claims: {quantity: [objective_symmetric, is_suboptimal, symmetric_error]}
  cause: Run to convergence on his data, the symmetric lasso reaches PDHG's optimum.
  detail: >-
    So the printed gap belongs to his implementation of it or to its stop, which are in a Supplement
    that we do not have.
- {<<: *converged, claims: {part: won_table2_graphical, quantity: relerr}}
- claims: {part: won_table2_graphical, quantity: nonzero_share}
  cause: His PDHG presumably stopped before one small pair of entries had left zero.
  detail: It stopped earlier than ours, and the optimum has the printed NZ-sym.
