"""What can go wrong besides bad input."""

import warnings
from inspect import currentframe


class InternalError(RuntimeError):
    """A fault in chorecert, such as a proof that the checker rejects. No answer is given."""


class Notice(UserWarning):
    """Something that the user should know about how her input was read."""


class Doubt(Notice):
    """The input may well mean something else. The command line repeats this beside the verdict."""


def give_notice(message: str, category: type[Notice] = Notice) -> None:
    """At the caller's own line: Python shows a warning only once for each line."""
    level, frame = 1, currentframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in ("chorecert", "contextlib"):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)
