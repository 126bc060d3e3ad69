"""What can go wrong."""


class InputError(ValueError):
    """An argument, file or setting is unusable. The message names it and the remedy."""


class UnboundedProblem(ValueError):
    """The objective has no minimiser. `working_penalty`, where known, has one."""

    def __init__(self, message: str, working_penalty: float | None = None) -> None:
        super().__init__(message)
        self.working_penalty = working_penalty


class ConvergenceWarning(UserWarning):
    """A solver stopped before its certificate reached `tol`."""
