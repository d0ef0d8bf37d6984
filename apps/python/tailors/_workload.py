"""Workloads that stay in memory."""
from __future__ import annotations

from typing import Any

from . import _jobs, _native
from ._arrays import csr_of, integers
from ._call import Call
from ._operands import LoadedWorkload, Matrix, encoded_name, operands_of
from ._options import Options, Settings
from ._values import Path, extents, file_name, text_of, whole
from ._warnings import warn
from .records import Integers, Origin


class Workload(LoadedWorkload):
    """Z = A·B, read once. It keeps the work that its jobs share, so a loop over settings costs what a
    sweep does. It has its own copy of the pattern, and may be used from several threads.
    """

    run = _jobs.run
    tile = _jobs.tile
    trace = _jobs.trace
    reorder = _jobs.reorder
    size = _jobs.size
    verify = _jobs.verify

    @property
    def name(self) -> str:
        return self._loaded.name()

    @property
    def origin(self) -> Origin:
        """Where A came from, and its size."""
        return Origin(self._loaded.origin())

    @property
    def shape(self) -> tuple[int, int]:
        return self.origin.rows, self.origin.cols

    @property
    def nnz(self) -> int:
        return self.origin.nonzeros

    def occupancies(self, shape: tuple[int, int]) -> Integers:
        """The nonzeros in each nonempty tile of A, in row-major order. `shape` is a tile's (rows, k)."""
        with Call() as call:
            return integers(self._loaded.occupancies(call, *extents(shape)))

    def to_scipy(self) -> Any:
        """A's pattern, as a CSR array of ones."""
        with Call() as call:
            return csr_of(*self._loaded.arrays(call))

    def save(self, path: Path) -> None:
        """Writes A's pattern as Matrix Market, compressed if the name ends in .gz."""
        with Call() as call:
            self._loaded.write(call, file_name(path))

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("a Workload cannot be pickled; pass its path or to_scipy(), or use threads")

    def __repr__(self) -> str:
        rows, cols = self.shape
        return (f"<Workload {self.name}{' (synthetic)' if self.origin.synthetic else ''}: "
                f"{rows:,} x {cols:,}, {self.nnz:,} nonzeros; b={self._loaded.b()}>")


def load(matrix: Matrix, settings: Settings | None = None, *, b: Matrix | None = None,
         name: str | None = None, **options: Any) -> Workload:
    """Reads A and B. Only the settings for reading apply, such as `keep_zeros`, `ids` and `member`."""
    given = Options(settings, b=b, name=name, **options)
    if given.take("arch") is not None:
        warn("arch has no effect: give it to each job")
    operands = operands_of(matrix, given)
    with Call(given) as call:
        return Workload(_native.load(call, operands))


def generate(kind: str, rows: int, cols: int | None = None, *, nonzeros: int | None = None,
             density: float | str | None = None, bandwidth: int | None = None,
             block: int | tuple[int, int] | str | None = None, seed: int = 1,
             name: str | None = None) -> Workload:
    """A synthetic matrix, as `tailors generate` makes it.

    The kind is "uniform", "banded", "rmat", "road", "block", or N:M such as "2:4". Give `nonzeros`, or
    their share of all positions as `density`. Its results are labelled synthetic.
    """
    if density is not None and not isinstance(density, str):
        density = repr(float(density))
    with Call() as call:
        loaded = _native.generate(call, kind.lower(), whole("rows", rows), whole("cols", cols or 0),
                                  None if nonzeros is None else whole("nonzeros", nonzeros), density,
                                  None if bandwidth is None else whole("bandwidth", bandwidth),
                                  "" if block is None else text_of("block", block), whole("seed", seed),
                                  encoded_name(name))
    return Workload(loaded)
