"""Times tilers side by side."""
from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from . import _native
from ._call import Call
from ._needs import need
from ._operands import Matrix, operands_of
from ._options import Options, Settings, Variant
from ._results import TileResult
from ._values import encoded, text_of, whole
from ._warnings import warn
from .records import DataFrame


class TilerTimes:
    """A TileResult for each tiler, by its name or its index. It prints as a table.

    With repeats, each result's `timing.tiling_seconds` is the median of its `timing.tiling_seconds_each`.
    """

    def __init__(self, results: Sequence[TileResult], table: str) -> None:
        self._results = tuple(results)
        self._table = table

    def __iter__(self) -> Iterator[TileResult]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def __getitem__(self, tiler: str | int) -> TileResult:
        if not isinstance(tiler, str):
            return self._results[tiler]
        by_name = {result.strategy: result for result in self._results}
        if tiler not in by_name:
            raise KeyError(f"{tiler!r} was not timed; there are {', '.join(by_name)}")
        return by_name[tiler]

    def __repr__(self) -> str:
        return self._table.rstrip()

    def to_frame(self) -> DataFrame:
        """A row for each tiler, with dotted names."""
        return need("pandas").concat([result.to_frame() for result in self._results], ignore_index=True)


def time_tilers(matrix: Matrix, capacity: int | str, tilers: Variant | Sequence[Variant] = (),
                settings: Settings | None = None, *, repeats: int = 9, built_in: bool = True,
                **options: Any) -> TilerTimes:
    """Times the built-in tilers and your own on one operand, for a buffer of `capacity` nonzeros.

    Parameters
    ----------
    tilers : a function, a Tiler or a name, or a list of them
        They are timed after the built-in ones, or alone with `built_in=False`.
    repeats : int
        How often each is timed. If that is more than once, an untimed call comes first.
    settings, **options
        As for tile.

    The matrix is read once, and only the choice of a shape is timed. The time of a tiler in Python includes
    the call into Python.
    """
    given = Options(settings, **options)
    if given.take("b") is not None:
        warn("b has no effect: one operand is tiled")
    listed = [tilers] if isinstance(tilers, str) or not isinstance(tilers, Sequence) else tilers
    names = [*(_native.built_in_tilers() if built_in else ()), *map(given.variant_name, listed)]
    if not names:
        raise ValueError("there is no tiler to time")
    operands = operands_of(matrix, given)
    with Call(given) as call:
        results, table = _native.tile(call, operands, list(map(encoded, names)),
                                      text_of("capacity", capacity), whole("repeats", repeats, 1, 10**6))
    return TilerTimes([TileResult(*shown, occupancies) for shown, occupancies in results], table)
