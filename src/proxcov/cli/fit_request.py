"""What the options of `proxcov fit` ask for: whether they agree, and the estimator they mean."""

from dataclasses import dataclass
from math import inf
from typing import Any

import proxcov
from proxcov.errors import InputError
from proxcov.io.preparing import Prepared


@dataclass(frozen=True)
class FitRequest:
    method: str
    alpha: float | None
    select: str | None
    sigma: float | None
    mu0: float | None
    standardize: bool
    is_covariance: bool
    samples: int | None
    missing: str
    top_variance: int | None
    correlation: str
    ebic_gamma: float | None
    ordered: bool
    bootstrap: int | None
    cores: int | None

    def __post_init__(self) -> None:
        """Refuse what is wrong whatever the file holds, before a large one is read."""
        if self.alpha is not None and self.select is not None:
            raise InputError("--alpha fixes the penalty and --select chooses it: give one of them.")
        for flag, value in (("--alpha", self.alpha), ("--ebic-gamma", self.ebic_gamma)):
            if value is not None and not 0 <= value < inf:
                raise InputError(f"{flag} must be a finite number of at least 0, got {value}.")
        if self.method in ("glasso", "dtrace") and (self.sigma, self.mu0) != (None, None):
            raise InputError(
                f"--sigma and --mu0 belong to noisy-glasso and low-rank, not to {self.method}."
            )
        if self.select == "ebic" and not self.has_likelihood:
            raise InputError(
                f"eBIC needs a likelihood, and {self.method} has none. Use --select cv or stars."
            )
        if self.is_covariance and self.correlation != "pearson":
            raise InputError("--correlation needs observations, and cannot go with --covariance.")

    @property
    def has_likelihood(self) -> bool:
        return self.method.endswith("glasso")

    def penalty(self, data: Prepared) -> float | str:
        """The number, or the rule that chooses it."""
        default = "ebic" if data.is_covariance else "cv"
        penalty = self.alpha if self.alpha is not None else self.select or default
        if data.is_covariance:
            self._require_no_rows(penalty, data)
        if self.ebic_gamma is not None and penalty != "ebic":
            raise InputError("--ebic-gamma belongs to eBIC. Pass --select ebic, without --alpha.")
        return penalty

    def sample_size(self, data: Prepared) -> int | None:
        """The rows that the covariance is worth."""
        return (self.samples or data.pair_rows) if data.is_covariance else data.rows

    def estimator(self, data: Prepared) -> Any:
        penalty = self.penalty(data)
        shared: dict[str, Any] = {"verbose": True, "n_jobs": self.cores}
        if data.is_covariance:
            shared["covariance"] = "precomputed"
        else:
            shared |= {"correlation": self.correlation, "cv": "ordered" if self.ordered else 5}
        if self.has_likelihood:
            shared["n_samples"] = self.sample_size(data)
        if self.ebic_gamma is not None:
            shared["ebic_gamma"] = self.ebic_gamma
        match self.method:
            case "glasso":
                return proxcov.GraphicalLasso(penalty, **shared)
            case "dtrace":
                return proxcov.DTrace(penalty, **shared)
            case "noisy-glasso":
                return proxcov.NoisyGraphicalLasso(self.sigma, self.mu0 or 0.0, penalty, **shared)
        # A covariance matrix cannot be cross-validated, so mu0 is then 0 unless it is given.
        mu0 = self.mu0 if self.mu0 is not None else 0.0 if data.is_covariance else "cv"
        return proxcov.SparseLowRankCovariance(mu0, penalty, self.sigma or 0.0, **shared)

    def _require_no_rows(self, penalty: float | str, data: Prepared) -> None:
        source = "A covariance matrix" if self.is_covariance else "A pairwise covariance"
        otherwise = "" if self.is_covariance else " Or pass --missing drop or --missing mean."
        if self.bootstrap:
            raise InputError(f"{source} has no rows to resample. Leave out --bootstrap.{otherwise}")
        can_use_ebic = self.has_likelihood and self.sample_size(data) is not None
        if isinstance(penalty, str) and not (penalty == "ebic" and can_use_ebic):
            how = "--select ebic" if can_use_ebic else "--samples N to choose it by eBIC"
            raise InputError(
                f"{source} cannot be cross-validated or subsampled. "
                f"Pass --alpha{f', or {how}' if self.has_likelihood else ''}.{otherwise}"
            )
