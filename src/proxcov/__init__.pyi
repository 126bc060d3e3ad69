# For type checkers and editors: the names that __init__.py loads on first use.
from proxcov import datasets as datasets
from proxcov import metrics as metrics
from proxcov import prox as prox
from proxcov.errors import ConvergenceWarning as ConvergenceWarning
from proxcov.errors import InputError as InputError
from proxcov.errors import UnboundedProblem as UnboundedProblem
from proxcov.estimators import DTrace as DTrace
from proxcov.estimators import GraphicalLasso as GraphicalLasso
from proxcov.estimators import NoisyGraphicalLasso as NoisyGraphicalLasso
from proxcov.estimators import SparseLowRankCovariance as SparseLowRankCovariance
from proxcov.problems.composite import pdhg as pdhg
from proxcov.problems.dtrace import dtrace as dtrace
from proxcov.problems.glasso import graphical_lasso as graphical_lasso
from proxcov.problems.joint_mle import gaussian_joint_mle as gaussian_joint_mle
from proxcov.problems.low_rank import sparse_low_rank as sparse_low_rank
from proxcov.problems.noisy import minimize_noisy_likelihood as minimize_noisy_likelihood
from proxcov.problems.noisy import noisy_graphical_lasso as noisy_graphical_lasso
from proxcov.problems.paths import solve_path as solve_path
from proxcov.problems.perspective import prox_perspective as prox_perspective
from proxcov.problems.pseudolikelihood import pseudolikelihood as pseudolikelihood
from proxcov.problems.scaled_lasso import scaled_lasso as scaled_lasso
from proxcov.problems.spectral import minimize_spectral as minimize_spectral
from proxcov.report.loaded import load_run as load_run
from proxcov.result import Result as Result

__version__: str
