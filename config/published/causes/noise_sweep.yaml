- claims: {quantity: condition_number, setting: as stated}
  cause: A condition number is at least 1. The print gives its reciprocal (see the errata).
- claims: {part: icassp_text, quantity: nonzeros, setting: as stated}
  cause: The print counts one triangle, without the diagonal (see the errata).
- claims: {part: [icassp_fig1, icassp_slides], quantity: [rmse, rmse_sample, fpr, tpr], setting: as stated}
  cause: The printed values fit N = 1000 (see the errata).
- claims: {part: icassp_fig1, quantity: rmse}
  cause: Cause not established. One lead is that the paper may print its penalties rounded.
  tried: &other_runs [the fast solver in place of MM, the penalties of the other source]
- claims: {part: icassp_slides, quantity: rmse}
  cause: Cause not established. One lead is that 0.1180 may be the optimum's 0.1108 with two digits swapped.
  tried: *other_runs
