- claims: {part: [won_table2_scaled_lasso, won_table2_graphical], quantity: numvars, setting: as stated}
  cause: The print leaves out the matrix's diagonal (see the errata).
- claims: {part: won_table2_joint_mle, quantity: objective_converged}
  cause: PDHG approaches the optimum so slowly that its objective seems to stand still (see the errata).
  detail: Ours is the certified optimum of the same problem on the same data.
- claims: {reading: correct}
  cause: &fault >-
    Run to convergence on his data, the symmetric lasso reaches PDHG's optimum. The printed gap is
    that of a fault in a public implementation (see the errata).
- claims: {quantity: is_suboptimal}
  cause: *fault
- claims: {part: won_table2_graphical, quantity: relerr}
  cause: Cause not established. One lead is that his Relerr is from PDHG's last iterate, and ours from the optimum.
  tried: [the symmetric lasso without the offset]
- claims: {part: won_table2_graphical, quantity: nonzero_share}
  cause: His PDHG presumably stopped before one small pair of entries had left zero.
  detail: It stopped earlier than ours, and the optimum has the printed NZ-sym.
