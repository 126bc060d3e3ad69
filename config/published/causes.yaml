# Why a row is close or not reproduced. `rows` is searched in "paper; item; claim", and the first
# match gives the note. Nothing here changes a verdict.

# Benfenati
- rows: 'Fig\. 1; rmse.*as stated: squared'
  cause: The printed rmse is not squared (see the errata).
- rows: 'Table 4; iterations, IPD, n = 100, tolerance 1e-08 \[as stated'
  cause: The printed count has lost its leading 1 (see the errata).
- rows: 'Table 4; iterations, (DR|ADMM)'
  cause: >-
    Our mean is raised by the draws whose estimate links two blocks by chance: 12 of 20 at n = 100
    and 11 at n = 300, which take 2 to 12 times the iterations of the others. The printed false
    positive rates are near zero. Why the paper's draws have few such links is unknown; its Y* is
    not published.
- rows: 'Table 4; iterations, IPD, n = 100'
  cause: IPD's count doubles on the draws whose estimate links two blocks, and Y* is not published.
- rows: '(Table 4; (iterations|time over ADMM.s), IPD|IPD misses 1e-9), n = 300'
  cause: >-
    Cause unknown. Down to 1e-8, our IPD needs about a quarter of the printed iterations, and
    redrawing Y* does not close the gap. The order of its steps is our choice.
- rows: 'Table 4; time over ADMM.s'
  cause: It follows from the iterations. Our ADMM takes more than printed, on draws that link blocks.
- rows: 'Fig\. 2; MM beats DR in fpr'
  cause: >-
    It fails only at sigma = 0.2. The penalties are tuned for rmse, which hardly fixes the fpr. There,
    the next mu1 on the lattice leaves MM's rmse the same to 0.1 %, and halves its fpr to below DR's.
- rows: 'nonzeros of the precision \[as stated'
  cause: The print counts one triangle, without the diagonal (see the errata).
- rows: 'ICASSP.*as stated: N = 10000'
  cause: The printed figures fit N = 1000 (see the errata).

# Won
- rows: 'Table 1; Secs over Newton.s, bisection.*diagonal X'
  cause: >-
    Our Newton step costs about one bisection step, so the ratio is near that of the iterations. The
    printed times make it 1.5 to 3.8 bisection steps.
- rows: 'Table 1; Secs over Newton.s, bisection'
  cause: Our Newton step is cheaper than the printed one, and a dense X needs more bisection steps.
- rows: 'bisection is in general less accurate'
  cause: >-
    Both stop at 1e-8, so the ratio is how far Newton's last step happens to overshoot. It is under
    10 at four or more of our seven sizes, and at three of the printed ones.
- rows: 'Table 1; sd of Iters, Newton'
  cause: The printed deviation is zero. One to three of our ten draws differ from the rest by a step.
- rows: 'Table 1; (sd of Iters, bisection|(sd of )?KKT, bisection|sd of KKT.*diagonal X)'
  cause: >-
    Probably chance. Where a root finder first lands under 1e-8 is luck, and one draw in ten can set
    the deviation. The rule's intervals assume normal values.
- rows: 'Table 1; .*as stated: dense X'
  cause: The printed table fits a diagonal X, and the optimum of (12) (see the errata).
- rows: 'Numvars'
  cause: The print leaves out the matrix's diagonal, or rounds to four digits (see the errata).
- rows: 'joint MLE; objective.*the true likelihood'
  cause: The print uses (2) as written, with phi in place of 2 phi (see the errata).
- rows: 'joint MLE; objective, N = 500, p = 1000'
  cause: Ours is the certified optimum. The paper says that its PDHG had not converged at this size.
- rows: 'graphical model; the symmetric lasso'
  cause: Run to convergence, the symmetric lasso reaches the optimum (see the errata).

# Xia
- rows: 'Xia; Section 3; APG beats Zhang'
  cause: APG and ADMM minimise one convex function, and give one estimate (see the errata).
- rows: 'Xia; Section 3; APG beats graphical lasso in TP, model 3'
  cause: Our APG has the TP printed for Zhang, which is below the graphical lasso's in the print too.
- rows: 'Xia; Table 1; operator, APG'
  cause: Lambda is not published. The print has the same value for Zhang.
- rows: 'Xia; Table 1; .*, APG'
  cause: >-
    Our APG gives Zhang's row (see the errata). The printed TP and TN lie above the lambda path
    (figure xia_paths), so no lambda explains them. Their source is unknown.
- rows: 'Xia; Table 1; .*, Zhang'
  cause: >-
    Lambda is not published. The printed TP and TN lie on our lambda path (figure xia_paths), at a
    lambda a few per cent above ours.
- rows: 'Xia; Table 1; .*, graphical lasso'
  cause: Lambda is not published. The printed TP and TN lie near our lambda path (figure xia_paths).
