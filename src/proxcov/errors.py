"""The errors and warnings that proxcov raises."""

import sys
import warnings
from inspect import currentframe


class _Explained(ValueError):
    """Its message is its `cause` and then its `remedy`.

    A remedy is given apart if it names an argument or an option, so that a command with other
    names for them can word its own. Otherwise `cause` is the whole message.
    """

    def __init__(self, *args: object, remedy: str = "") -> None:
        super().__init__(*args)
        self.cause, self.remedy = str(self), remedy
        if remedy:
            self.args = (f"{self.cause} {remedy}",)


class InputError(_Explained):
    """An argument, file or setting is unusable. The message names it and the remedy."""


class UnboundedProblem(_Explained):
    """The objective has no minimiser. `working_penalty`, where known, has one."""

    def __init__(
        self, message: str, working_penalty: float | None = None, *, remedy: str = ""
    ) -> None:
        super().__init__(message, remedy=remedy)
        self.working_penalty = working_penalty


class _Placeholder(UserWarning):
    """A base class that `ConvergenceWarning` can swap for scikit-learn's warning.

    Python does not let a class swap a built-in base such as `UserWarning`.
    """


class ConvergenceWarning(_Placeholder):
    """A solver stopped before its certificate reached `tol`.

    A filter for scikit-learn's warning of the same name catches this one too.
    """

    def __init__(self, *args: object) -> None:
        # Importing scikit-learn here would cost every job a second. Anyone who filters its warning
        # has imported it already, so adopt it as our base class only then. This is early enough:
        # Python makes the instance before it consults the filters.
        theirs = getattr(sys.modules.get("sklearn.exceptions"), "ConvergenceWarning", None)
        if theirs is not None and not isinstance(self, theirs):
            ConvergenceWarning.__bases__ = (theirs,)
        super().__init__(*args)


UNEQUAL_VARIANCES = 100  # the ratio above which one penalty cannot suit all columns


class ScaleWarning(UserWarning):
    """The columns' variances differ so much that one penalty cannot suit them all."""


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Warn at the line that called into this package."""
    frame, level = currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "proxcov":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
