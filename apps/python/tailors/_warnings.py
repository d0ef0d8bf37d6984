"""The package's warnings."""
import sys
import warnings
from types import FrameType


class TailorsWarning(UserWarning):
    """A doubt about a file, a setting that has no effect, or a matrix that failed in a sweep."""


def warn(text: str) -> None:
    """Issues a TailorsWarning that points at the user's code: the nearest caller outside this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, TailorsWarning, stacklevel=level)
