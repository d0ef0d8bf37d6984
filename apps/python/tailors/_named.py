"""What a user's tilers and policies have in common."""
import re
import uuid
from collections.abc import Callable
from typing import Any, Generic, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])


class Named(Generic[Function]):
    """A user's function, with the name that it has in results."""

    def __init__(self, function: Function, name: str | None = None, version: object = None) -> None:
        kind = type(self).__name__
        if not callable(function):
            raise TypeError(f"a {kind.lower()} is a function, not {function!r}")
        self.function = function
        self.name: str = getattr(function, "__name__", "") if name is None else name
        self.version = version
        if not re.fullmatch(r"\w[\w.+=-]*", self.name):
            raise ValueError(f"{self.name!r} cannot name a {kind.lower()}: use letters, digits and "
                             f"_.+=-, as in tailors.{kind}(function, 'mine')")

    def _revision(self) -> str:
        """A sweep reuses only rows of the same revision. Without a `version`, it differs every time."""
        return uuid.uuid4().hex if self.version is None else f"version {self.version!a}"

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.name!r})"
