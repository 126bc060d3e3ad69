signatures:
  proxcov:
    ConvergenceWarning: '*args'
    InputError: ''
    UnboundedProblem: message, working_penalty=None
    DTrace: alpha='cv', eps=None, *, weights=None, known_zeros=None, grid=None, cv=5, covariance=None,
      assume_centered=False, solver='auto', tol=1e-06, max_iter=5000, verbose=False, correlation='pearson',
      stars_threshold=0.05, n_jobs=None, random_state=0
    DTrace.bootstrap: self, X, n_resamples=200, level=0.95, groups=None
    DTrace.error_norm: self, comp_cov, norm='frobenius', scaling=True, squared=True
    DTrace.fit: self, X, y=None, groups=None
    DTrace.get_precision: self
    DTrace.mahalanobis: self, X
    DTrace.score: self, X, y=None
    DTrace.to_frame: self, matrix='precision'
    GraphicalLasso: alpha='cv', penalize_diagonal=False, *, weights=None, known_zeros=None, grid=None,
      cv=5, covariance=None, assume_centered=False, solver='auto', tol=1e-06, max_iter=5000, verbose=False,
      correlation='pearson', stars_threshold=0.05, n_jobs=None, random_state=0, ebic_gamma=0.5, n_samples=None
    GraphicalLasso.bootstrap: self, X, n_resamples=200, level=0.95, groups=None
    GraphicalLasso.error_norm: self, comp_cov, norm='frobenius', scaling=True, squared=True
    GraphicalLasso.fit: self, X, y=None, groups=None
    GraphicalLasso.get_precision: self
    GraphicalLasso.mahalanobis: self, X
    GraphicalLasso.score: self, X, y=None
    GraphicalLasso.to_frame: self, matrix='precision'
    NoisyGraphicalLasso: sigma=None, mu0=0.0, mu1='cv', *, weights=None, known_zeros=None, grid=None,
      cv=5, covariance=None, assume_centered=False, solver='auto', tol=1e-06, max_iter=2000, verbose=False,
      correlation='pearson', stars_threshold=0.05, n_jobs=None, random_state=0, ebic_gamma=0.5, n_samples=None
    NoisyGraphicalLasso.bootstrap: self, X, n_resamples=200, level=0.95, groups=None
    NoisyGraphicalLasso.error_norm: self, comp_cov, norm='frobenius', scaling=True, squared=True
    NoisyGraphicalLasso.fit: self, X, y=None, groups=None
    NoisyGraphicalLasso.get_precision: self
    NoisyGraphicalLasso.mahalanobis: self, X
    NoisyGraphicalLasso.score: self, X, y=None
    NoisyGraphicalLasso.to_frame: self, matrix='precision'
    SparseLowRankCovariance: mu0='cv', mu1='cv', sigma=0.0, *, weights=None, known_zeros=None, grid=None,
      cv=5, covariance=None, assume_centered=False, solver='auto', tol=1e-06, max_iter=5000, verbose=False,
      correlation='pearson', stars_threshold=0.05, n_jobs=None, random_state=0
    SparseLowRankCovariance.bootstrap: self, X, n_resamples=200, level=0.95, groups=None
    SparseLowRankCovariance.error_norm: self, comp_cov, norm='frobenius', scaling=True, squared=True
    SparseLowRankCovariance.fit: self, X, y=None, groups=None
    SparseLowRankCovariance.get_precision: self
    SparseLowRankCovariance.mahalanobis: self, X
    SparseLowRankCovariance.score: self, X, y=None
    SparseLowRankCovariance.to_frame: self, matrix='precision'
    dtrace: S, alpha, eps=1e-08, *, solver='auto', tol=1e-06, max_iter=5000, init=None, solver_options=None
    graphical_lasso: S, alpha, penalize_diagonal=False, *, solver='auto', tol=1e-06, max_iter=5000, init=None,
      paper_tol=None, solver_options=None
    gaussian_joint_mle: X, contrasts=None, ridge=0.0, *, as_printed=False, solver='auto', tol=1e-06, max_iter=50000,
      init=None, paper_tol=None, solver_options=None
    sparse_low_rank: S, mu0, mu1, sigma=0.0, *, solver='auto', tol=1e-06, max_iter=5000, init=None, paper_tol=None,
      solver_options=None
    minimize_noisy_likelihood: S, sigma, g0=None, g1=None, *, solver='auto', tol=1e-06, max_iter=2000,
      init=None, paper_tol=None
    noisy_graphical_lasso: S, sigma, mu0, mu1, *, solver='auto', tol=1e-06, max_iter=2000, init=None,
      paper_tol=None, solver_options=None
    solve_path: problem, S, penalties, **options
    prox_perspective: X, y, gamma=1.0, *, solver='auto', tol=1e-06, max_iter=500, init=None, paper_tol=None,
      solver_options=None
    pseudolikelihood: Y, alpha, *, solver='auto', tol=1e-06, max_iter=50000, init=None, paper_tol=None,
      solver_options=None
    scaled_lasso: X, y, alpha, *, solver='auto', tol=1e-06, max_iter=50000, init=None, paper_tol=None,
      solver_options=None
    minimize_spectral: T, f, g0=None, g1=None, *, psd=False, gamma=None, solver='auto', tol=1e-06, max_iter=5000,
      init=None, paper_tol=None
    load_run: run='reference'
    Result: matrix, objective, residual, converged, iterations, solver, trace, vector=None, state=None
  proxcov.prox:
    L1: mu
    L1.prox: self, C, gamma
    L1.value: self, C
    Cauchy: mu, epsilon
    Cauchy.minimiser_with: self, f, t, w
    Cauchy.prox: self, x, gamma
    Cauchy.slope: self, d
    Cauchy.value: self, d
    EigenvalueBounds: low=-inf, high=inf
    EigenvalueBounds.minimiser_with: self, f, t, w
    EigenvalueBounds.prox: self, x, gamma
    EigenvalueBounds.slope: self, d
    EigenvalueBounds.value: self, d
    FrobeniusBall: radius
    FrobeniusBall.minimiser_with: self, f, t, w
    FrobeniusBall.prox: self, x, gamma
    FrobeniusBall.slope: self, d
    FrobeniusBall.value: self, d
    FrobeniusNorm: mu
    FrobeniusNorm.minimiser_with: self, f, t, w
    FrobeniusNorm.prox: self, x, gamma
    FrobeniusNorm.slope: self, d
    FrobeniusNorm.value: self, d
    InverseSchatten: mu, p=1.0
    InverseSchatten.minimiser_with: self, f, t, w
    InverseSchatten.prox: self, x, gamma
    InverseSchatten.slope: self, d
    InverseSchatten.value: self, d
    LogDet: ''
    LogDet.minimiser: self, t, w
    LogDet.slope: self, d
    LogDet.terms: self, d
    LogDet.value: self, d
    Loss: ''
    Loss.minimiser: self, t, w
    Loss.slope: self, d
    Loss.terms: self, d
    Loss.value: self, d
    MatrixPenalty: '*args, **kwargs'
    MatrixPenalty.prox: self, C, gamma, /
    MatrixPenalty.value: self, C, /
    NoisyLogDet: sigma
    NoisyLogDet.minimiser: self, t, w
    NoisyLogDet.slope: self, d
    NoisyLogDet.terms: self, d
    NoisyLogDet.value: self, d
    Nuclear: mu
    Nuclear.minimiser_with: self, f, t, w
    Nuclear.prox: self, x, gamma
    Nuclear.slope: self, d
    Nuclear.value: self, d
    Penalty: ''
    Penalty.minimiser_with: self, f, t, w
    Penalty.prox: self, x, gamma
    Penalty.slope: self, d
    Penalty.value: self, d
    Quadratic: ''
    Quadratic.minimiser: self, t, w
    Quadratic.slope: self, d
    Quadratic.terms: self, d
    Quadratic.value: self, d
    Rank: mu
    Rank.minimiser_with: self, f, t, w
    Rank.prox: self, x, gamma
    Rank.slope: self, d
    Rank.value: self, d
    Schatten: mu, p
    Schatten.minimiser_with: self, f, t, w
    Schatten.prox: self, x, gamma
    Schatten.slope: self, d
    Schatten.value: self, d
    SpectralNorm: mu
    SpectralNorm.minimiser_with: self, f, t, w
    SpectralNorm.prox: self, x, gamma
    SpectralNorm.slope: self, d
    SpectralNorm.value: self, d
    SquaredFrobenius: mu
    SquaredFrobenius.minimiser_with: self, f, t, w
    SquaredFrobenius.prox: self, x, gamma
    SquaredFrobenius.slope: self, d
    SquaredFrobenius.value: self, d
    VonNeumann: ''
    VonNeumann.minimiser: self, t, w
    VonNeumann.slope: self, d
    VonNeumann.terms: self, d
    VonNeumann.value: self, d
    bregman_divergence: C, Y, f
    bregman_prox: Y, f, g0
    congruent_prox: C, W, g0=None, gamma=1.0
    eigenvalue_prox: x, f, g0=None, gamma=1.0, *, psd=False
    spectral_prox: C, f, g0=None, gamma=1.0, *, T=None, psd=False
  proxcov.examples:
    ridge_precision: S, sigma, penalty
  proxcov.datasets:
    block_factors: rng, sizes
    covsel_precision: rng, n, density
    banded_precision: p, bandwidth
    grid_precision: p
    chain_precision: p, correlation=0.5
    hub_precision: p
    scale_free_precision: rng, p
    random_precision: rng, p
    compound_symmetry: p, correlation
    autoregressive: p, correlation
    one_factor: rng, p
    gaussian_symmetric: rng, p
    sample: rng, covariance, rows
    second_moment: X
  proxcov.metrics:
    relative_error: estimate, truth
    support_rates: estimate, truth, threshold=0.0
    operator_error: estimate, truth
    row_sum_error: estimate, truth
    edge_tpr: estimate, truth, threshold=0.0
    edge_fpr: estimate, truth, threshold=0.0
    f1: estimate, truth, threshold=0.0
    mcc: estimate, truth, threshold=0.0
    shd: estimate, truth, threshold=0.0
    precision_error: estimate, truth
    covariance_error: estimate, truth
    kl: estimate, truth
fitted attributes:
  GraphicalLasso: [alpha_, converged_, covariance_, feature_names_in_, location_, n_features_in_, n_iter_,
    precision_, residual_, result_, scores_]
  NoisyGraphicalLasso: [converged_, covariance_, feature_names_in_, location_, mu1_, n_features_in_, n_iter_,
    precision_, residual_, result_, scores_]
  DTrace: [alpha_, converged_, covariance_, eps_, feature_names_in_, location_, n_features_in_, n_iter_,
    precision_, residual_, result_, scores_]
  SparseLowRankCovariance: [converged_, covariance_, feature_names_in_, location_, mu0_, mu1_, n_features_in_,
    n_iter_, precision_, residual_, result_, scores_]
flags:
  proxcov reproduce: [--preset, --out, --name, --config, --set, --plugin, --cores, --profile, --dry-run,
    --strict, --recompute, --time-limit, --help]
  proxcov sweep: [--over, --zip, --name, --methods, --plugin, --draws, --set, --truth, --generator, --scores,
    --scorer, --curve, --keep-estimates, --paper-algorithms, --max-cells, --out, --config, --cores, --profile,
    --dry-run, --strict, --recompute, --time-limit, --help]
  proxcov race: [--methods, --plugin, --over, --zip, --set, --draws, --name, --tol, --measure, --max-iter,
    --time-limit, --truth, --generator, --max-cells, --out, --config, --cores, --profile, --dry-run, --strict,
    --recompute, --help]
  proxcov restyle: [--out, --width, --font-size, --format, --figure, --methods, --height, --style, --table,
    --label, --color, --scores, --help]
  proxcov fit: [--out, --method, --method=glasso, --method=noisy-glasso, --method=dtrace, --method=low-rank,
    --alpha, --select, --select=cv, --select=ebic, --select=stars, --sigma, --mu0, --standardize, --covariance,
    --samples, --columns, --drop, --drop-rows, --unit-diagonal, --missing, --missing=drop, --missing=pairwise,
    --missing=mean, --missing=error, --na, --header, --no-header, --decimal, --encoding, --sheet, --table,
    --member, --transpose, --top-variance, --correlation, --correlation=pearson, --correlation=spearman,
    --correlation=kendall, --correlation=polychoric, --ebic-gamma, --ordered, --bootstrap, --cores, --help]
  benchmarks: [--case, --resume, --time-limit, --fit-limit, --shrink, --out, --docs]
snakemake: [agreement, all, applications, covariance, draw_benfenati_fig1, draw_benfenati_fig2, draw_benfenati_table4_counts,
  draw_dtrace_convergence, draw_icassp_panels, draw_icassp_sweep, draw_low_rank_convergence, draw_noise_graphs,
  draw_noise_rivals, draw_prox_operators, draw_won_fig1, draw_xia_bound, draw_xia_paths, dtrace, figure_covariance,
  figure_dtrace, figure_noise_sweep, figure_perspective, figure_prox_tables, noise_sweep, perspective,
  provenance, prox_tables, publish, report_page, scorecard, table_applications, table_covariance, table_dtrace,
  table_noise_sweep, table_perspective, table_prox_tables, tabulate_benfenati_fig1_scores, tabulate_benfenati_table4,
  tabulate_benfenati_tables1to3, tabulate_icassp_panel_scores, tabulate_noise_graphs, tabulate_noise_rivals,
  tabulate_noise_sweep, tabulate_won_table1, tabulate_won_table2_graphical, tabulate_won_table2_joint_mle,
  tabulate_won_table2_scaled_lasso, tabulate_xia_table1, tabulate_xia_times]
make: [reproduce, test, lint, benchmark, publish, PYTHON, PRESET, ARGS]
run:
  figures/smoke/benfenati_fig1.pdf: []
  figures/smoke/benfenati_fig1.png: []
  figures/smoke/benfenati_fig2.pdf: []
  figures/smoke/benfenati_fig2.png: []
  figures/smoke/benfenati_table4_counts.pdf: []
  figures/smoke/benfenati_table4_counts.png: []
  figures/smoke/dtrace_convergence.pdf: []
  figures/smoke/dtrace_convergence.png: []
  figures/smoke/icassp_panels.pdf: []
  figures/smoke/icassp_panels.png: []
  figures/smoke/icassp_sweep.pdf: []
  figures/smoke/icassp_sweep.png: []
  figures/smoke/low_rank_convergence.pdf: []
  figures/smoke/low_rank_convergence.png: []
  figures/smoke/noise_graphs.pdf: []
  figures/smoke/noise_graphs.png: []
  figures/smoke/noise_rivals.pdf: []
  figures/smoke/noise_rivals.png: []
  figures/smoke/prox_operators.pdf: []
  figures/smoke/prox_operators.png: []
  figures/smoke/won_fig1.pdf: []
  figures/smoke/won_fig1.png: []
  figures/smoke/xia_bound.pdf: []
  figures/smoke/xia_bound.png: []
  figures/smoke/xia_paths.pdf: []
  figures/smoke/xia_paths.png: []
  results/smoke/README.md: []
  results/smoke/agreement.csv: [study, cell, method, draw, agrees, differences]
  results/smoke/config.yaml: []
  results/smoke/macros.tex: []
  results/smoke/outcome.svg: []
  results/smoke/provenance.json: [blas, commit, conic_solver, core_minutes_solving, cores, cpu, date,
    format_version, preset, python, seed, settings, settings.applications, settings.applications.draws,
    settings.applications.joint_mle, settings.applications.joint_mle.correlation, settings.applications.joint_mle.data,
    settings.applications.joint_mle.pdhg_minutes, settings.applications.joint_mle.ridge_factor, settings.applications.joint_mle.sizes,
    settings.applications.joint_mle.tolerance, settings.applications.pseudolikelihood, settings.applications.pseudolikelihood.data,
    settings.applications.pseudolikelihood.penalty_factor, settings.applications.pseudolikelihood.sizes,
    settings.applications.scaled_lasso, settings.applications.scaled_lasso.conic_limits, settings.applications.scaled_lasso.conic_limits.clarabel,
    settings.applications.scaled_lasso.conic_limits.mosek, settings.applications.scaled_lasso.conic_limits.scs,
    settings.applications.scaled_lasso.correlation, settings.applications.scaled_lasso.data, settings.applications.scaled_lasso.nonzeros,
    settings.applications.scaled_lasso.penalty_factor, settings.applications.scaled_lasso.sizes, settings.applications.slow_draws,
    settings.covariance, settings.covariance.cases, settings.covariance.cases.blocks, settings.covariance.cases.mu0,
    settings.covariance.cases.mu1, settings.covariance.cases.signals, settings.covariance.cases.signals.auto,
    settings.covariance.cases.signals.dr, settings.covariance.convergence, settings.covariance.draws,
    settings.covariance.fixed_signal, settings.covariance.max_iter, settings.covariance.methods, settings.covariance.noise,
    settings.covariance.plugin_parameters, settings.covariance.plugins, settings.covariance.sigma, settings.covariance.support_threshold,
    settings.covariance.tolerances, settings.dtrace, settings.dtrace.convergence, settings.dtrace.draws,
    settings.dtrace.folds, settings.dtrace.methods, settings.dtrace.models, settings.dtrace.models.model,
    settings.dtrace.models.p, settings.dtrace.noise, settings.dtrace.path, settings.dtrace.penalty, settings.dtrace.plugin_parameters,
    settings.dtrace.plugins, settings.dtrace.printed_draws, settings.dtrace.samples, settings.dtrace.sigma,
    settings.dtrace.slow_draws, settings.experiments, settings.job_seconds, settings.label, settings.name,
    settings.noise_sweep, settings.noise_sweep.density, settings.noise_sweep.draws, settings.noise_sweep.graphs,
    settings.noise_sweep.graphs.density, settings.noise_sweep.graphs.draws, settings.noise_sweep.graphs.n,
    settings.noise_sweep.graphs.names, settings.noise_sweep.graphs.samples, settings.noise_sweep.graphs.sigmas,
    settings.noise_sweep.icassp, settings.noise_sweep.icassp.panel_penalties, settings.noise_sweep.icassp.panel_sigma,
    settings.noise_sweep.icassp.samples, settings.noise_sweep.icassp.sigmas, settings.noise_sweep.methods,
    settings.noise_sweep.n, settings.noise_sweep.noise, settings.noise_sweep.penalize_diagonal, settings.noise_sweep.plugin_parameters,
    settings.noise_sweep.plugins, settings.noise_sweep.rcond, settings.noise_sweep.rival_sigmas, settings.noise_sweep.samples,
    settings.noise_sweep.sigmas, settings.noise_sweep.stopping, settings.noise_sweep.stopping.dr, settings.noise_sweep.stopping.dr.max_iter,
    settings.noise_sweep.stopping.dr.paper_tol, settings.noise_sweep.stopping.mm, settings.noise_sweep.stopping.mm.max_iter,
    settings.noise_sweep.stopping.mm.paper_tol, settings.noise_sweep.support_threshold, settings.noise_sweep.tuning_draws,
    settings.perspective, settings.perspective.conic_limits, settings.perspective.conic_limits.clarabel,
    settings.perspective.conic_limits.mosek, settings.perspective.conic_limits.scs, settings.perspective.data,
    settings.perspective.draws, settings.perspective.inputs, settings.perspective.methods, settings.perspective.sizes,
    settings.perspective.tolerance, settings.preset, settings.prox_tables, settings.prox_tables.eigenvalues,
    settings.prox_tables.weights, settings.seed, settings.style, settings.style.font_size, settings.style.formats,
    settings.style.width, settings.threads, settings.time_limit, system, timed_on, versions, versions.clarabel,
    versions.cvxpy, versions.numba, versions.numpy, versions.proxcov, versions.scipy, versions.scs, versions.snakemake]
  results/smoke/report.html: []
  results/smoke/rows/covariance.csv: [format_version, preset, n, blocks, mu0, mu1, truth, draw, method,
    solver, status, objective, residual, iterations, seconds, iterations@1e-06, seconds@1e-06, gap@1e-06,
    met@1e-06, iterations@1e-07, seconds@1e-07, gap@1e-07, met@1e-07, iterations@1e-08, seconds@1e-08,
    gap@1e-08, met@1e-08, iterations@1e-09, seconds@1e-09, gap@1e-09, met@1e-09, iterations@1e-10, seconds@1e-10,
    gap@1e-10, met@1e-10, on_edge, rmse, rmse_squared, tpr, fpr, edge_tpr, edge_fpr, f1, mcc, shd, covariance_error,
    precision_error, kl, truth_size, truth_edges, tuned_by, noise_is, source, cell, timed_on]
  results/smoke/rows/covariance.npz: []
  results/smoke/rows/dtrace.csv: [format_version, preset, model, p, samples, draw, method, solver, status,
    objective, residual, iterations, seconds, lambda, on_edge, operator, l1_inf, tp, tn, rmse, edge_tpr,
    edge_fpr, f1, mcc, shd, covariance_error, precision_error, kl, truth_size, truth_edges, tuned_by,
    noise_is, source, cell, timed_on, bound_share]
  results/smoke/rows/dtrace.npz: []
  results/smoke/rows/dtrace_convergence.csv: [format_version, preset, draw, method, solver, status, objective,
    residual, iterations, seconds]
  results/smoke/rows/dtrace_convergence.npz: []
  results/smoke/rows/joint_mle.csv: [format_version, preset, N, p, form, draw, method, solver, status,
    objective, residual, iterations, seconds, violation_1, violation_2, violation_3, violation_4, violation_5,
    largest_diagonal, numvars, data, source, cell, timed_on]
  results/smoke/rows/joint_mle.npz: []
  results/smoke/rows/low_rank_convergence.csv: [format_version, preset, draw, method, solver, status,
    objective, residual, iterations, seconds]
  results/smoke/rows/low_rank_convergence.npz: []
  results/smoke/rows/noise_authors_draw.csv: [format_version, preset, draw, method, solver, status, objective,
    residual, iterations, seconds]
  results/smoke/rows/noise_authors_draw.npz: []
  results/smoke/rows/noise_graphs.csv: [format_version, preset, draw, method, solver, status, objective,
    residual, iterations, seconds]
  results/smoke/rows/noise_graphs.npz: []
  results/smoke/rows/noise_panels.csv: [format_version, preset, samples, sigma, mu0, mu1, draw, method,
    solver, status, objective, residual, iterations, seconds, on_edge, rmse, rmse_sample, tpr, fpr, truth_nonzeros,
    truth_condition, truth_rcond, edge_tpr, edge_fpr, f1, mcc, shd, covariance_error, precision_error,
    kl, truth_size, truth_edges, tuned_by, noise_is, source, cell, timed_on]
  results/smoke/rows/noise_panels.npz: []
  results/smoke/rows/noise_rivals.csv: [format_version, preset, samples, sigma, penalize_diagonal, draw,
    method, solver, status, objective, residual, iterations, seconds, mu0, mu1, on_edge, rmse, rmse_sample,
    tpr, fpr, truth_nonzeros, truth_condition, truth_rcond, edge_tpr, edge_fpr, f1, mcc, shd, covariance_error,
    precision_error, kl, truth_size, truth_edges, tuned_by, noise_is, source, cell, timed_on]
  results/smoke/rows/noise_rivals.npz: []
  results/smoke/rows/noise_sweep.csv: [format_version, preset, samples, sigma, draw, method, solver, status,
    objective, residual, iterations, seconds, mu0, mu1, on_edge, rmse, rmse_sample, tpr, fpr, truth_nonzeros,
    truth_condition, truth_rcond, edge_tpr, edge_fpr, f1, mcc, shd, covariance_error, precision_error,
    kl, truth_size, truth_edges, tuned_by, noise_is, source, cell, timed_on]
  results/smoke/rows/noise_sweep.npz: []
  results/smoke/rows/perspective.csv: [format_version, preset, input, p, draw, method, solver, status,
    objective, residual, iterations, seconds, call_seconds, kkt, primal_objective, dual_objective, data,
    source, cell, timed_on, note]
  results/smoke/rows/perspective.npz: []
  results/smoke/rows/prox_tables.csv: [format_version, preset, draw, method, solver, status, objective,
    residual, iterations, seconds, table, f, g0, points, printed_error, source, cell, timed_on]
  results/smoke/rows/prox_tables.npz: []
  results/smoke/rows/pseudolikelihood.csv: [format_version, preset, N, p, draw, method, solver, status,
    objective, residual, iterations, seconds, relerr, nonzero_share, alpha, numvars, data, source, cell,
    timed_on]
  results/smoke/rows/pseudolikelihood.npz: []
  results/smoke/rows/scaled_lasso.csv: [format_version, preset, N, p, draw, method, solver, status, objective,
    residual, iterations, seconds, eigenvalue_1, eigenvalue_2, eigenvalue_3, eigenvalue_4, relerr, alpha,
    numvars, data, source, cell, timed_on, call_seconds]
  results/smoke/rows/scaled_lasso.npz: []
  results/smoke/scorecard.csv: [paper, item, claim, published, ours, low, high, verdict, note, preset,
    number, setting, headline, exact, key, reason, minor, bounds]
  results/smoke/tables/benfenati_fig1_scores.csv: [n, method, truth, rmse, rmse sd, rmse printed, rmse
      squared, tpr, tpr sd, tpr printed, fpr, fpr sd, fpr printed, worst residual, draws, preset]
  results/smoke/tables/benfenati_fig1_scores.md: []
  results/smoke/tables/benfenati_fig1_scores.tex: []
  results/smoke/tables/benfenati_fig1_scores_compared.md: []
  results/smoke/tables/benfenati_fig1_scores_compared.tex: []
  results/smoke/tables/benfenati_table4.csv: [n, tolerance, method, seconds, seconds se, seconds printed,
    iterations, iterations se, iterations printed, median gap, draws, iterations on other signals, iterations
      on other signals sd, preset]
  results/smoke/tables/benfenati_table4.md: []
  results/smoke/tables/benfenati_table4.tex: []
  results/smoke/tables/benfenati_table4_compared.md: []
  results/smoke/tables/benfenati_table4_compared.tex: []
  results/smoke/tables/benfenati_tables1to3.csv: [table, f, g0, points, status, worst error, error as
      printed, preset]
  results/smoke/tables/benfenati_tables1to3.md: []
  results/smoke/tables/benfenati_tables1to3.tex: []
  results/smoke/tables/icassp_panel_scores.csv: [N, mu0, mu1, method, rmse, rmse sd, rmse printed, rmse
      of S, rmse of S sd, rmse of S printed, fpr, fpr sd, fpr printed, tpr, tpr sd, tpr printed, worst
      residual, draws, preset]
  results/smoke/tables/icassp_panel_scores.md: []
  results/smoke/tables/icassp_panel_scores.tex: []
  results/smoke/tables/icassp_panel_scores_compared.md: []
  results/smoke/tables/icassp_panel_scores_compared.tex: []
  results/smoke/tables/noise_graphs.csv: [preset]
  results/smoke/tables/noise_graphs.md: []
  results/smoke/tables/noise_graphs.tex: []
  results/smoke/tables/noise_rivals.csv: [diagonal, sigma, model, mu0, mu1, rmse, rmse se, fpr, fpr se,
    tpr, lead, lead low, lead high, worst residual, draws, preset]
  results/smoke/tables/noise_rivals.md: []
  results/smoke/tables/noise_rivals.tex: []
  results/smoke/tables/noise_sweep.csv: [N, sigma, method, mu0, mu1, rmse, rmse se, fpr, fpr se, tpr,
    seconds, worst residual, draws, preset]
  results/smoke/tables/noise_sweep.md: []
  results/smoke/tables/noise_sweep.tex: []
  results/smoke/tables/won_table1.csv: [input, p, method, Iters, Iters sd, Iters printed, Secs, Secs sd,
    Secs printed, KKT, KKT sd, KKT printed, Obj, Obj sd, Obj printed, worst residual, draws, preset]
  results/smoke/tables/won_table1.md: []
  results/smoke/tables/won_table1.tex: []
  results/smoke/tables/won_table1_compared.md: []
  results/smoke/tables/won_table1_compared.tex: []
  results/smoke/tables/won_table2_graphical.csv: [N, p, method, Numvars, Numvars printed, Iters, Iters
      printed, objective, objective printed, NZ, NZ printed, Relerr, Relerr printed, seconds, worst residual,
    draws, preset]
  results/smoke/tables/won_table2_graphical.md: []
  results/smoke/tables/won_table2_graphical.tex: []
  results/smoke/tables/won_table2_graphical_compared.md: []
  results/smoke/tables/won_table2_graphical_compared.tex: []
  results/smoke/tables/won_table2_joint_mle.csv: [N, p, form, method, Numvars, Numvars printed, Iters,
    Iters printed, objective, objective printed, violations, violations printed, Largestdiag, Largestdiag
      printed, seconds, worst residual, draws, preset]
  results/smoke/tables/won_table2_joint_mle.md: []
  results/smoke/tables/won_table2_joint_mle.tex: []
  results/smoke/tables/won_table2_joint_mle_compared.md: []
  results/smoke/tables/won_table2_joint_mle_compared.tex: []
  results/smoke/tables/won_table2_scaled_lasso.csv: [N, p, method, Numvars, Numvars printed, Iters, Iters
      printed, objective, objective printed, Relerr, Relerr printed, eigenvalues, eigenvalues printed,
    seconds, worst residual, draws, preset]
  results/smoke/tables/won_table2_scaled_lasso.md: []
  results/smoke/tables/won_table2_scaled_lasso.tex: []
  results/smoke/tables/won_table2_scaled_lasso_compared.md: []
  results/smoke/tables/won_table2_scaled_lasso_compared.tex: []
  results/smoke/tables/xia_table1.csv: [model, p, method, operator, operator se, operator printed, 'l1,inf',
    'l1,inf se', 'l1,inf printed', TP, TP se, TP printed, TN, TN se, TN printed, lambda, seconds, worst
      residual, draws, preset]
  results/smoke/tables/xia_table1.md: []
  results/smoke/tables/xia_table1.tex: []
  results/smoke/tables/xia_table1_compared.md: []
  results/smoke/tables/xia_table1_compared.tex: []
  results/smoke/tables/xia_times.csv: [model, p, method, seconds, seconds se, iterations, iterations se,
    objective, worst residual, draws, preset]
  results/smoke/tables/xia_times.md: []
  results/smoke/tables/xia_times.tex: []
fit:
  covariance.csv: ['Unnamed: 0', a, b, '''=c', größe, e f]
  edges.csv: [source, target, partial_correlation, correlation]
  network.graphml: []
  picture.png: []
  precision.csv: ['Unnamed: 0', a, b, '''=c', größe, e f]
  summary.json: [bootstrap, columns, converged, correlation, ebic_gamma, edges, effective_rows, file,
    format_version, iterations, method, missing, missing.policy, missing.rows_dropped, missing.values,
    notes, objective, ordered, penalties, penalties.alpha, proxcov, residual, rows, scores, scores.fold_0,
    scores.fold_1, scores.fold_2, scores.fold_3, scores.fold_4, scores.parameter, scores.penalty, scores.score,
    selection, sigma, standardized, warnings]
macros:
  smoke:
  - lines: ['']
    columns: [preset]
  - lines: [verdicts/benfenati, verdicts/benfenati-icassp, verdicts/won, verdicts/xia, verdicts/benfenati/on-the-author-s-draws,
      verdicts/benfenati/after-an-erratum, verdicts/benfenati/as-stated, verdicts/benfenati/with-an-inferred-setting,
      verdicts/benfenati-icassp/on-the-author-s-draws, verdicts/benfenati-icassp/after-an-erratum, verdicts/benfenati-icassp/as-stated,
      verdicts/benfenati-icassp/with-an-inferred-setting, verdicts/won/on-the-author-s-draws, verdicts/won/after-an-erratum,
      verdicts/won/as-stated, verdicts/won/with-an-inferred-setting, verdicts/xia/on-the-author-s-draws,
      verdicts/xia/after-an-erratum, verdicts/xia/as-stated, verdicts/xia/with-an-inferred-setting]
    columns: [reproduced, close, not-reproduced, not-comparable, exact, evidence, exact-evidence, minor,
      depends-on-the-machine-or-mosek, data-not-available, used-to-infer-a-setting, too-wide, not-run]
  - lines: [benfenati-fig1-scores/12/dr/fixed, benfenati-fig1-scores/12/admm/fixed, benfenati-fig1-scores/12/ipd/fixed,
      benfenati-fig1-scores/12/fast-auto/fixed, benfenati-fig1-scores/12/fast-auto/redrawn, benfenati-fig1-scores/12/dr/other-signals,
      benfenati-fig1-scores/12/fast-auto/other-signals]
    columns: [rmse, rmse-sd, rmse-squared, tpr, tpr-sd, fpr, fpr-sd, worst-residual]
  - lines: [benfenati-table4/12/1e-06/dr, benfenati-table4/12/1e-07/dr, benfenati-table4/12/1e-08/dr,
      benfenati-table4/12/1e-09/dr, benfenati-table4/12/1e-10/dr, benfenati-table4/12/own/fast-auto]
    columns: [seconds, seconds-se, iterations, iterations-se, median-gap, iterations-on-other-signals,
      iterations-on-other-signals-sd]
  - lines: [benfenati-table4/12/1e-06/admm, benfenati-table4/12/1e-06/ipd, benfenati-table4/12/1e-07/admm,
      benfenati-table4/12/1e-07/ipd, benfenati-table4/12/1e-08/admm, benfenati-table4/12/1e-08/ipd, benfenati-table4/12/1e-09/admm,
      benfenati-table4/12/1e-09/ipd, benfenati-table4/12/1e-10/admm, benfenati-table4/12/1e-10/ipd]
    columns: [seconds, seconds-se, iterations, iterations-se, median-gap]
  - lines: [noise-sweep/300/0.2/mm, noise-sweep/300/0.2/dr, noise-sweep/300/0.2/glasso, noise-sweep/300/0.2/fast-auto,
      noise-sweep/300/0.5/mm, noise-sweep/300/0.5/dr, noise-sweep/300/0.5/glasso, noise-sweep/300/0.5/fast-auto]
    columns: [mu0, mu1, rmse, rmse-se, fpr, fpr-se, tpr, seconds, worst-residual]
  - lines: [icassp-panel-scores/300/0.07/0.03/mm, icassp-panel-scores/300/0.07/0.03/fast-auto]
    columns: [rmse, rmse-sd, rmse-of-s, rmse-of-s-sd, fpr, fpr-sd, tpr, tpr-sd, worst-residual]
  - lines: [noise-rivals/penalised/0.5/mm, noise-rivals/free/0.5/mm]
    columns: [mu0, mu1, rmse, rmse-se, fpr, fpr-se, tpr, worst-residual]
  - lines: [noise-rivals/penalised/0.5/corrected, noise-rivals/penalised/0.5/corrected-dr, noise-rivals/free/0.5/corrected,
      noise-rivals/free/0.5/corrected-dr]
    columns: [mu0, mu1, rmse, rmse-se, fpr, fpr-se, tpr, lead, lead-low, lead-high, worst-residual]
  - lines: [benfenati-tables1to3/1/quadratic/nuclear-norm, benfenati-tables1to3/1/quadratic/frobenius-norm,
      benfenati-tables1to3/1/quadratic/squared-frobenius, benfenati-tables1to3/1/quadratic/schatten-p-2.5,
      benfenati-tables1to3/1/quadratic/inverse-schatten-p-1, benfenati-tables1to3/1/quadratic/frobenius-ball,
      benfenati-tables1to3/1/quadratic/eigenvalue-bounds, benfenati-tables1to3/1/quadratic/rank, benfenati-tables1to3/1/quadratic/cauchy,
      benfenati-tables1to3/1/quadratic/spectral-norm-remark-3.2, benfenati-tables1to3/2/logdet/squared-frobenius,
      benfenati-tables1to3/2/logdet/schatten-p-2.5, benfenati-tables1to3/2/logdet/inverse-schatten-p-1,
      benfenati-tables1to3/2/logdet/eigenvalue-bounds, benfenati-tables1to3/2/logdet/cauchy, benfenati-tables1to3/3/vonneumann/squared-frobenius,
      benfenati-tables1to3/3/vonneumann/schatten-p-2.5, benfenati-tables1to3/3/vonneumann/eigenvalue-bounds,
      benfenati-tables1to3/3/vonneumann/rank, benfenati-tables1to3/57/noisylogdet/inverse-schatten-p-1]
    columns: [points, worst-error]
  - lines: [benfenati-tables1to3/1/quadratic/schatten-3, benfenati-tables1to3/1/quadratic/schatten-4,
      benfenati-tables1to3/1/quadratic/schatten-4-3, benfenati-tables1to3/1/quadratic/schatten-3-2, benfenati-tables1to3/2/logdet/nuclear-norm,
      benfenati-tables1to3/3/vonneumann/nuclear-norm]
    columns: [points, worst-error, error-as-printed]
  - lines: [won-table1/diagonal/6/clarabel, won-table1/diagonal/6/scs]
    columns: [secs, secs-sd, kkt, kkt-sd, obj, obj-sd, worst-residual]
  - lines: [won-table1/diagonal/6/bisection, won-table1/diagonal/6/newton, won-table1/diagonal/12/bisection,
      won-table1/diagonal/12/newton]
    columns: [iters, iters-sd, secs, secs-sd, kkt, kkt-sd, obj, obj-sd, worst-residual]
  - lines: [won-table1/diagonal/6/fast-auto, won-table1/diagonal/12/fast-auto]
    columns: [secs, secs-sd, obj, obj-sd, worst-residual]
  - lines: [won-table2-scaled-lasso/10/6/fast-auto, won-table2-scaled-lasso/10/6/pdhg, won-table2-scaled-lasso/10/6/clarabel,
      won-table2-scaled-lasso/10/6/scs]
    columns: [numvars, iters, objective, relerr, seconds, worst-residual]
  - lines: [won-table2-joint-mle/30/6/printed/fast-auto, won-table2-joint-mle/30/6/printed/pdhg, won-table2-joint-mle/30/6/likelihood/fast-auto]
    columns: [numvars, iters, objective, largestdiag, seconds, worst-residual]
  - lines: [won-table2-graphical/6/4/fast-auto, won-table2-graphical/6/4/symmetric-lasso, won-table2-graphical/6/4/pdhg]
    columns: [numvars, iters, objective, nz, relerr, seconds, worst-residual]
  - lines: [xia-table1/1/16/d-trace-apg, xia-table1/1/16/d-trace-apg-as-printed, xia-table1/1/16/d-trace-admm,
      xia-table1/1/16/graphical-lasso-auto, xia-table1/1/16/d-trace-fast-auto, xia-table1/3/16/d-trace-apg,
      xia-table1/3/16/d-trace-apg-as-printed, xia-table1/3/16/d-trace-admm, xia-table1/3/16/graphical-lasso-auto,
      xia-table1/3/16/d-trace-fast-auto]
    columns: [operator, operator-se, l1-inf, l1-inf-se, tp, tp-se, tn, tn-se, lambda, seconds, worst-residual]
  - lines: [xia-times/1/16/d-trace-apg-as-printed, xia-times/1/16/d-trace-apg, xia-times/1/16/d-trace-admm,
      xia-times/1/16/d-trace-fast-auto, xia-times/3/16/d-trace-apg-as-printed, xia-times/3/16/d-trace-apg,
      xia-times/3/16/d-trace-admm, xia-times/3/16/d-trace-fast-auto]
    columns: [seconds, seconds-se, iterations, iterations-se, objective, worst-residual]
  reference:
  - lines: ['']
    columns: [preset]
  - lines: [verdicts/benfenati, verdicts/benfenati-icassp, verdicts/won, verdicts/xia, verdicts/benfenati/on-the-author-s-draws,
      verdicts/benfenati/after-an-erratum, verdicts/benfenati/as-stated, verdicts/benfenati/with-an-inferred-setting,
      verdicts/benfenati-icassp/on-the-author-s-draws, verdicts/benfenati-icassp/after-an-erratum, verdicts/benfenati-icassp/as-stated,
      verdicts/benfenati-icassp/with-an-inferred-setting, verdicts/won/on-the-author-s-draws, verdicts/won/after-an-erratum,
      verdicts/won/as-stated, verdicts/won/with-an-inferred-setting, verdicts/xia/on-the-author-s-draws,
      verdicts/xia/after-an-erratum, verdicts/xia/as-stated, verdicts/xia/with-an-inferred-setting]
    columns: [reproduced, close, not-reproduced, not-comparable, exact, evidence, exact-evidence, minor,
      depends-on-the-machine-or-mosek, data-not-available, used-to-infer-a-setting, too-wide, not-run]
  - lines: [benfenati-fig1-scores/100/dr/fixed, benfenati-fig1-scores/100/admm/fixed, benfenati-fig1-scores/100/ipd/fixed,
      benfenati-fig1-scores/100/fast-auto/fixed, benfenati-fig1-scores/100/fast-auto/redrawn, benfenati-fig1-scores/100/dr/other-signals,
      benfenati-fig1-scores/100/admm/other-signals, benfenati-fig1-scores/100/ipd/other-signals, benfenati-fig1-scores/100/fast-auto/other-signals,
      benfenati-fig1-scores/300/dr/fixed, benfenati-fig1-scores/300/admm/fixed, benfenati-fig1-scores/300/ipd/fixed,
      benfenati-fig1-scores/300/fast-auto/fixed, benfenati-fig1-scores/300/fast-auto/redrawn, benfenati-fig1-scores/300/dr/other-signals,
      benfenati-fig1-scores/300/admm/other-signals, benfenati-fig1-scores/300/fast-auto/other-signals]
    columns: [rmse, rmse-sd, rmse-squared, tpr, tpr-sd, fpr, fpr-sd, worst-residual]
  - lines: [benfenati-table4/100/1e-06/dr, benfenati-table4/100/1e-06/admm, benfenati-table4/100/1e-06/ipd,
      benfenati-table4/100/1e-07/dr, benfenati-table4/100/1e-07/admm, benfenati-table4/100/1e-07/ipd,
      benfenati-table4/100/1e-08/dr, benfenati-table4/100/1e-08/admm, benfenati-table4/100/1e-08/ipd,
      benfenati-table4/100/1e-09/dr, benfenati-table4/100/1e-09/admm, benfenati-table4/100/1e-09/ipd,
      benfenati-table4/100/1e-10/dr, benfenati-table4/100/1e-10/admm, benfenati-table4/100/1e-10/ipd,
      benfenati-table4/100/own/fast-auto, benfenati-table4/300/1e-06/dr, benfenati-table4/300/1e-06/admm,
      benfenati-table4/300/1e-07/dr, benfenati-table4/300/1e-07/admm, benfenati-table4/300/1e-08/dr, benfenati-table4/300/1e-08/admm,
      benfenati-table4/300/1e-09/dr, benfenati-table4/300/1e-09/admm, benfenati-table4/300/1e-10/dr, benfenati-table4/300/1e-10/admm,
      benfenati-table4/300/own/fast-auto]
    columns: [seconds, seconds-se, iterations, iterations-se, median-gap, iterations-on-other-signals,
      iterations-on-other-signals-sd]
  - lines: [benfenati-table4/300/1e-06/ipd, benfenati-table4/300/1e-07/ipd, benfenati-table4/300/1e-08/ipd,
      benfenati-table4/300/1e-09/ipd, benfenati-table4/300/1e-10/ipd]
    columns: [seconds, seconds-se, iterations, iterations-se, median-gap]
  - lines: [noise-sweep/1000/0.1/mm, noise-sweep/1000/0.1/dr, noise-sweep/1000/0.1/glasso, noise-sweep/1000/0.1/fast-auto,
      noise-sweep/1000/0.2/mm, noise-sweep/1000/0.2/dr, noise-sweep/1000/0.2/glasso, noise-sweep/1000/0.2/fast-auto,
      noise-sweep/1000/0.3/mm, noise-sweep/1000/0.3/dr, noise-sweep/1000/0.3/glasso, noise-sweep/1000/0.3/fast-auto,
      noise-sweep/1000/0.4/mm, noise-sweep/1000/0.4/dr, noise-sweep/1000/0.4/glasso, noise-sweep/1000/0.4/fast-auto,
      noise-sweep/1000/0.5/mm, noise-sweep/1000/0.5/dr, noise-sweep/1000/0.5/glasso, noise-sweep/1000/0.5/fast-auto,
      noise-sweep/1000/0.6/mm, noise-sweep/1000/0.6/dr, noise-sweep/1000/0.6/glasso, noise-sweep/1000/0.6/fast-auto,
      noise-sweep/1000/0.7/mm, noise-sweep/1000/0.7/dr, noise-sweep/1000/0.7/glasso, noise-sweep/1000/0.7/fast-auto,
      noise-sweep/1000/0.8/mm, noise-sweep/1000/0.8/dr, noise-sweep/1000/0.8/glasso, noise-sweep/1000/0.8/fast-auto,
      noise-sweep/10000/0.1/mm, noise-sweep/10000/0.1/dr, noise-sweep/10000/0.1/glasso, noise-sweep/10000/0.1/fast-auto,
      noise-sweep/10000/0.3/mm, noise-sweep/10000/0.3/dr, noise-sweep/10000/0.3/glasso, noise-sweep/10000/0.3/fast-auto,
      noise-sweep/10000/0.5/mm, noise-sweep/10000/0.5/dr, noise-sweep/10000/0.5/glasso, noise-sweep/10000/0.5/fast-auto,
      noise-sweep/10000/0.7/mm, noise-sweep/10000/0.7/dr, noise-sweep/10000/0.7/glasso, noise-sweep/10000/0.7/fast-auto]
    columns: [mu0, mu1, rmse, rmse-se, fpr, fpr-se, tpr, seconds, worst-residual]
  - lines: [icassp-panel-scores/10000/0.07/0.03/mm, icassp-panel-scores/10000/0.07/0.03/fast-auto, icassp-panel-scores/10000/0.0716/0.0278/mm,
      icassp-panel-scores/10000/0.0716/0.0278/fast-auto, icassp-panel-scores/1000/0.07/0.03/mm, icassp-panel-scores/1000/0.07/0.03/fast-auto,
      icassp-panel-scores/1000/0.0716/0.0278/mm, icassp-panel-scores/1000/0.0716/0.0278/fast-auto]
    columns: [rmse, rmse-sd, rmse-of-s, rmse-of-s-sd, fpr, fpr-sd, tpr, tpr-sd, worst-residual]
  - lines: [icassp-panel-scores/1000/0.07/0.03/mm-on-the-authors-draw, icassp-panel-scores/1000/0.07/0.03/fast-auto-on-the-authors-draw,
      icassp-panel-scores/1000/0.0716/0.0278/mm-on-the-authors-draw, icassp-panel-scores/1000/0.0716/0.0278/fast-auto-on-the-authors-draw]
    columns: [rmse, rmse-of-s, fpr, tpr, worst-residual]
  - lines: [noise-rivals/penalised/0.2/mm, noise-rivals/penalised/0.5/mm, noise-rivals/penalised/0.8/mm,
      noise-rivals/penalised/1.1/mm, noise-rivals/penalised/1.4/mm, noise-rivals/free/0.2/mm, noise-rivals/free/0.5/mm,
      noise-rivals/free/0.8/mm, noise-rivals/free/1.1/mm, noise-rivals/free/1.4/mm]
    columns: [mu0, mu1, rmse, rmse-se, fpr, fpr-se, tpr, worst-residual]
  - lines: [noise-rivals/penalised/0.2/corrected, noise-rivals/penalised/0.2/corrected-dr, noise-rivals/penalised/0.5/corrected,
      noise-rivals/penalised/0.5/corrected-dr, noise-rivals/penalised/0.8/corrected, noise-rivals/penalised/0.8/corrected-dr,
      noise-rivals/penalised/1.1/corrected, noise-rivals/penalised/1.1/corrected-dr, noise-rivals/penalised/1.4/corrected,
      noise-rivals/penalised/1.4/corrected-dr, noise-rivals/free/0.2/corrected, noise-rivals/free/0.2/corrected-dr,
      noise-rivals/free/0.5/corrected, noise-rivals/free/0.5/corrected-dr, noise-rivals/free/0.8/corrected,
      noise-rivals/free/0.8/corrected-dr, noise-rivals/free/1.1/corrected, noise-rivals/free/1.1/corrected-dr,
      noise-rivals/free/1.4/corrected, noise-rivals/free/1.4/corrected-dr]
    columns: [mu0, mu1, rmse, rmse-se, fpr, fpr-se, tpr, lead, lead-low, lead-high, worst-residual]
  - lines: [noise-graphs/covsel/0.3/oracle/mm, noise-graphs/covsel/0.3/oracle/glasso, noise-graphs/covsel/0.3/oracle/corrected,
      noise-graphs/covsel/0.8/oracle/mm, noise-graphs/covsel/0.8/oracle/glasso, noise-graphs/covsel/0.8/oracle/corrected,
      noise-graphs/covsel/1.4/oracle/mm, noise-graphs/covsel/1.4/oracle/glasso, noise-graphs/covsel/1.4/oracle/corrected,
      noise-graphs/hub/0.3/oracle/mm, noise-graphs/hub/0.3/oracle/glasso, noise-graphs/hub/0.3/oracle/corrected,
      noise-graphs/hub/0.8/oracle/mm, noise-graphs/hub/0.8/oracle/glasso, noise-graphs/hub/0.8/oracle/corrected,
      noise-graphs/hub/1.4/oracle/mm, noise-graphs/hub/1.4/oracle/glasso, noise-graphs/hub/1.4/oracle/corrected,
      noise-graphs/banded/0.3/oracle/mm, noise-graphs/banded/0.3/oracle/glasso, noise-graphs/banded/0.3/oracle/corrected,
      noise-graphs/banded/0.8/oracle/mm, noise-graphs/banded/0.8/oracle/glasso, noise-graphs/banded/0.8/oracle/corrected,
      noise-graphs/banded/1.4/oracle/mm, noise-graphs/banded/1.4/oracle/glasso, noise-graphs/banded/1.4/oracle/corrected]
    columns: [mu0, mu1, rmse, rmse-se, fpr, fpr-se, tpr, tpr-se, roc-area, roc-area-se, best-f1, best-f1-se,
      worst-residual]
  - lines: [noise-graphs/covsel/0.3/cv/mm, noise-graphs/covsel/0.3/cv/glasso, noise-graphs/covsel/0.3/cv/corrected,
      noise-graphs/covsel/0.8/cv/mm, noise-graphs/covsel/0.8/cv/glasso, noise-graphs/covsel/0.8/cv/corrected,
      noise-graphs/covsel/1.4/cv/mm, noise-graphs/covsel/1.4/cv/glasso, noise-graphs/covsel/1.4/cv/corrected,
      noise-graphs/hub/0.3/cv/mm, noise-graphs/hub/0.3/cv/glasso, noise-graphs/hub/0.3/cv/corrected, noise-graphs/hub/0.8/cv/mm,
      noise-graphs/hub/0.8/cv/glasso, noise-graphs/hub/0.8/cv/corrected, noise-graphs/hub/1.4/cv/mm, noise-graphs/hub/1.4/cv/glasso,
      noise-graphs/hub/1.4/cv/corrected, noise-graphs/banded/0.3/cv/mm, noise-graphs/banded/0.3/cv/glasso,
      noise-graphs/banded/0.3/cv/corrected, noise-graphs/banded/0.8/cv/mm, noise-graphs/banded/0.8/cv/glasso,
      noise-graphs/banded/0.8/cv/corrected, noise-graphs/banded/1.4/cv/mm, noise-graphs/banded/1.4/cv/glasso,
      noise-graphs/banded/1.4/cv/corrected]
    columns: [mu0, mu1, rmse, rmse-se, fpr, fpr-se, tpr, tpr-se, worst-residual]
  - lines: [benfenati-tables1to3/1/quadratic/nuclear-norm, benfenati-tables1to3/1/quadratic/frobenius-norm,
      benfenati-tables1to3/1/quadratic/squared-frobenius, benfenati-tables1to3/1/quadratic/schatten-p-2.5,
      benfenati-tables1to3/1/quadratic/inverse-schatten-p-1, benfenati-tables1to3/1/quadratic/frobenius-ball,
      benfenati-tables1to3/1/quadratic/eigenvalue-bounds, benfenati-tables1to3/1/quadratic/rank, benfenati-tables1to3/1/quadratic/cauchy,
      benfenati-tables1to3/1/quadratic/spectral-norm-remark-3.2, benfenati-tables1to3/2/logdet/squared-frobenius,
      benfenati-tables1to3/2/logdet/schatten-p-2.5, benfenati-tables1to3/2/logdet/inverse-schatten-p-1,
      benfenati-tables1to3/2/logdet/eigenvalue-bounds, benfenati-tables1to3/2/logdet/cauchy, benfenati-tables1to3/3/vonneumann/squared-frobenius,
      benfenati-tables1to3/3/vonneumann/schatten-p-2.5, benfenati-tables1to3/3/vonneumann/eigenvalue-bounds,
      benfenati-tables1to3/3/vonneumann/rank, benfenati-tables1to3/57/noisylogdet/inverse-schatten-p-1]
    columns: [points, worst-error]
  - lines: [benfenati-tables1to3/1/quadratic/schatten-3, benfenati-tables1to3/1/quadratic/schatten-4,
      benfenati-tables1to3/1/quadratic/schatten-4-3, benfenati-tables1to3/1/quadratic/schatten-3-2, benfenati-tables1to3/2/logdet/nuclear-norm,
      benfenati-tables1to3/3/vonneumann/nuclear-norm]
    columns: [points, worst-error, error-as-printed]
  - lines: [won-table1/diagonal/10/clarabel, won-table1/diagonal/10/scs, won-table1/diagonal/30/clarabel,
      won-table1/diagonal/30/scs, won-table1/diagonal/50/clarabel, won-table1/diagonal/50/scs, won-table1/diagonal/100/clarabel,
      won-table1/diagonal/100/scs, won-table1/dense/10/clarabel, won-table1/dense/10/scs, won-table1/dense/30/clarabel,
      won-table1/dense/30/scs, won-table1/dense/50/clarabel, won-table1/dense/50/scs, won-table1/dense/100/clarabel,
      won-table1/dense/100/scs]
    columns: [secs, secs-sd, kkt, kkt-sd, obj, obj-sd, worst-residual]
  - lines: [won-table1/diagonal/10/bisection, won-table1/diagonal/10/newton, won-table1/diagonal/30/bisection,
      won-table1/diagonal/30/newton, won-table1/diagonal/50/bisection, won-table1/diagonal/50/newton,
      won-table1/diagonal/100/bisection, won-table1/diagonal/100/newton, won-table1/diagonal/500/bisection,
      won-table1/diagonal/500/newton, won-table1/diagonal/1000/bisection, won-table1/diagonal/1000/newton,
      won-table1/diagonal/2000/bisection, won-table1/diagonal/2000/newton, won-table1/dense/10/bisection,
      won-table1/dense/10/newton, won-table1/dense/30/bisection, won-table1/dense/30/newton, won-table1/dense/50/bisection,
      won-table1/dense/50/newton, won-table1/dense/100/bisection, won-table1/dense/100/newton, won-table1/dense/500/bisection,
      won-table1/dense/500/newton, won-table1/dense/1000/bisection, won-table1/dense/1000/newton, won-table1/dense/2000/bisection,
      won-table1/dense/2000/newton]
    columns: [iters, iters-sd, secs, secs-sd, kkt, kkt-sd, obj, obj-sd, worst-residual]
  - lines: [won-table1/diagonal/10/fast-auto, won-table1/diagonal/30/fast-auto, won-table1/diagonal/50/fast-auto,
      won-table1/diagonal/100/fast-auto, won-table1/diagonal/500/fast-auto, won-table1/diagonal/1000/fast-auto,
      won-table1/diagonal/2000/fast-auto, won-table1/dense/10/fast-auto, won-table1/dense/30/fast-auto,
      won-table1/dense/50/fast-auto, won-table1/dense/100/fast-auto, won-table1/dense/500/fast-auto, won-table1/dense/1000/fast-auto,
      won-table1/dense/2000/fast-auto]
    columns: [secs, secs-sd, obj, obj-sd, worst-residual]
  - lines: [won-table2-scaled-lasso/50/20/fast-auto, won-table2-scaled-lasso/50/20/pdhg, won-table2-scaled-lasso/50/20/clarabel,
      won-table2-scaled-lasso/50/20/scs, won-table2-scaled-lasso/100/20/fast-auto, won-table2-scaled-lasso/100/20/pdhg,
      won-table2-scaled-lasso/100/20/clarabel, won-table2-scaled-lasso/100/20/scs, won-table2-scaled-lasso/200/20/fast-auto,
      won-table2-scaled-lasso/200/20/pdhg, won-table2-scaled-lasso/200/20/scs, won-table2-scaled-lasso/300/20/fast-auto,
      won-table2-scaled-lasso/300/20/pdhg, won-table2-scaled-lasso/400/20/fast-auto, won-table2-scaled-lasso/400/20/pdhg,
      won-table2-scaled-lasso/500/20/fast-auto, won-table2-scaled-lasso/500/20/pdhg]
    columns: [numvars, iters, objective, relerr, seconds, worst-residual]
  - lines: [won-table2-joint-mle/30/50/printed/fast-auto, won-table2-joint-mle/30/50/printed/pdhg, won-table2-joint-mle/30/50/likelihood/fast-auto,
      won-table2-joint-mle/60/100/printed/fast-auto, won-table2-joint-mle/60/100/printed/pdhg, won-table2-joint-mle/60/100/likelihood/fast-auto,
      won-table2-joint-mle/100/200/printed/fast-auto, won-table2-joint-mle/100/200/printed/pdhg, won-table2-joint-mle/100/200/likelihood/fast-auto,
      won-table2-joint-mle/300/500/printed/fast-auto, won-table2-joint-mle/300/500/printed/pdhg, won-table2-joint-mle/300/500/likelihood/fast-auto,
      won-table2-joint-mle/500/1000/printed/fast-auto, won-table2-joint-mle/500/1000/printed/pdhg, won-table2-joint-mle/500/1000/likelihood/fast-auto]
    columns: [numvars, iters, objective, largestdiag, seconds, worst-residual]
  - lines: [won-table2-graphical/10/10/fast-auto, won-table2-graphical/10/10/symmetric-lasso, won-table2-graphical/10/10/pdhg,
      won-table2-graphical/20/30/fast-auto, won-table2-graphical/20/30/symmetric-lasso, won-table2-graphical/20/30/pdhg,
      won-table2-graphical/30/50/fast-auto, won-table2-graphical/30/50/symmetric-lasso, won-table2-graphical/30/50/pdhg]
    columns: [numvars, iters, objective, nz, relerr, seconds, worst-residual]
  - lines: [xia-table1/1/500/d-trace-apg, xia-table1/1/500/d-trace-apg-as-printed, xia-table1/1/500/d-trace-admm,
      xia-table1/1/500/graphical-lasso-auto, xia-table1/1/500/d-trace-fast-auto, xia-table1/2/500/d-trace-apg,
      xia-table1/2/500/d-trace-apg-as-printed, xia-table1/2/500/d-trace-admm, xia-table1/2/500/graphical-lasso-auto,
      xia-table1/2/500/d-trace-fast-auto, xia-table1/3/484/d-trace-apg, xia-table1/3/484/d-trace-apg-as-printed,
      xia-table1/3/484/d-trace-admm, xia-table1/3/484/graphical-lasso-auto, xia-table1/3/484/d-trace-fast-auto]
    columns: [operator, operator-se, l1-inf, l1-inf-se, tp, tp-se, tn, tn-se, lambda, seconds, worst-residual]
  - lines: [xia-times/1/500/d-trace-apg-as-printed, xia-times/1/500/d-trace-apg, xia-times/1/500/d-trace-admm,
      xia-times/1/500/d-trace-fast-auto, xia-times/2/500/d-trace-apg-as-printed, xia-times/2/500/d-trace-apg,
      xia-times/2/500/d-trace-admm, xia-times/2/500/d-trace-fast-auto, xia-times/3/484/d-trace-apg-as-printed,
      xia-times/3/484/d-trace-apg, xia-times/3/484/d-trace-admm, xia-times/3/484/d-trace-fast-auto]
    columns: [seconds, seconds-se, iterations, iterations-se, objective, worst-residual]
