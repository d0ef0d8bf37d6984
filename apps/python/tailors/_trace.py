"""Traces, and replaying them."""
from typing import Any

from . import _native
from ._call import Call
from ._options import Options, Settings
from ._policies import Policy
from ._results import Result
from ._values import Path, file_name


class Trace:
    """What tilings leave behind: all that the model needs, and no matrix."""

    def __init__(self, native: _native.Trace, policies: dict[str, Policy] | None = None) -> None:
        self._native = native
        self._policies = policies or {}  # The Python policies that the trace was made under.

    @property
    def settings(self) -> dict[str, Any]:
        """The settings that the trace was made under."""
        return self._native.settings()

    def replay(self, settings: Settings | None = None, *, arch: Path | None = None, **options: Any) -> Result:
        """Runs the model on the trace's tiles, under the trace's settings with any changes given here."""
        given = Options(settings, arch=arch, **options)
        given.inherited = self._policies
        with Call(given) as call:
            return Result(self._native.replay(call))

    def save(self, path: Path) -> None:
        """Writes the file of `tailors trace`."""
        with Call() as call:
            self._native.write(call, file_name(path))

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("a Trace cannot be pickled; save it, and read it with tailors.read_trace")

    def __repr__(self) -> str:
        return f"<Trace of {self._native.name()}: {', '.join(self.settings['variants'])}>"


def read_trace(path: Path) -> Trace:
    """Reads a trace of this or any earlier release."""
    with Call() as call:
        return Trace(_native.read_trace(call, file_name(path)))


def replay(trace: Trace | Path, settings: Settings | None = None, *, arch: Path | None = None,
           **options: Any) -> Result:
    """Trace.replay, of a trace or its file."""
    return (trace if isinstance(trace, Trace) else read_trace(trace)).replay(settings, arch=arch, **options)
