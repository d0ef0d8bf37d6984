"""Progress on standard error: a line that redraws itself in a terminal or a notebook, else plain lines."""
import shutil
import sys
import time

_QUIET_SECONDS = 2.0
_BAR_WIDTH = 20


class ProgressLine:
    def __init__(self, at_once: bool) -> None:
        self._start = time.monotonic()
        self._next = self._start + (0 if at_once else _QUIET_SECONDS)
        self._drawn = 0

    def __call__(self, stage: str, done: float, total: float) -> None:
        now = time.monotonic()
        if now < self._next or sys.stderr is None:
            return
        redraws = sys.stderr.isatty() or type(sys.stderr).__module__.startswith("ipykernel")
        self._next = now + (0.2 if redraws else 5)
        minutes, seconds = divmod(int(now - self._start), 60)
        text = "".join(letter if letter.isprintable() else "?" for letter in stage or "working")
        text = f"{minutes}:{seconds:02}  {text}"
        if total > 0:
            share = min(1.0, done / total)
            text = f"[{'#' * int(share * _BAR_WIDTH):.<{_BAR_WIDTH}}] {int(100 * share):3}%  {text}"
        if redraws:
            text = text[:shutil.get_terminal_size().columns - 1]  # A line that wraps could not be redrawn.
            print("\r" + text.ljust(self._drawn), end="", file=sys.stderr, flush=True)
            self._drawn = len(text)
        else:
            print(text, file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._drawn:
            print("\r" + " " * self._drawn + "\r", end="", file=sys.stderr, flush=True)
        self._drawn = 0
