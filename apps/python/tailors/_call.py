"""One call into the library, with the messages, warnings and progress that it reports while it runs."""
import atexit
import logging
import os
import time

from . import _native
from ._options import Options
from ._progress import ProgressLine
from ._values import whole
from ._warnings import warn

_MOST_THREADS = 1024
_under_way: set["Call"] = set()
_exiting = False


class Call:
    """`with Call(options) as call` gives the `call` argument that the functions of _native take."""

    def __init__(self, options: Options | None = None) -> None:
        self._options = options or Options()
        threads, progress = self._options.take("threads"), self._options.take("progress")
        self._threads = 0 if threads is None else whole("threads", threads, 1, _MOST_THREADS)
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise TypeError("progress is True, False or a function of the stage, the work done and the total")
        self._line = ProgressLine(at_once=progress is True)
        self._show = progress if callable(progress) else None if progress is False else self._line

    def __enter__(self) -> _native.Call:
        pairs = self._options.pairs()
        native = _native.Call(pairs, self._threads, self, self._options.functions())
        _under_way.add(self)
        return native

    def __exit__(self, *exception: object) -> None:
        _under_way.discard(self)
        self._line.clear()

    def say(self, text: str) -> None:
        self._line.clear()
        logging.getLogger("tailors").warning("%s", text)

    def warn(self, text: str) -> None:
        self._line.clear()
        warn(text)

    def progress(self, stage: str, done: float, total: float) -> None:
        if _exiting:
            raise SystemExit
        if self._show is not None:
            self._show(stage, done, total)


@atexit.register
def _stop_calls() -> None:
    """Stops the calls that daemon threads still have under way, which must not outlive the interpreter.

    Each stops at its next report of progress. This waits for them for up to 10 seconds.
    """
    global _exiting
    _exiting = bool(_under_way)
    deadline = time.monotonic() + 10
    while _under_way and time.monotonic() < deadline:
        time.sleep(0.01)


os.register_at_fork(after_in_child=_under_way.clear)
