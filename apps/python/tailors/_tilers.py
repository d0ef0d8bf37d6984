"""Tilers written in Python."""
from collections.abc import Callable
from typing import Any

from . import _native
from ._arrays import csr_of, integers
from ._named import Named
from ._values import extents, whole
from .records import Integers


class TileRequest:
    """One operand to size for one buffer. The operand is seen as rows × K: A as it is, and B transposed.

    Whatever a tiler measures through the methods below is counted as its tax.
    """

    shape: tuple[int, int]
    """The operand's rows and K."""
    nonzeros: int
    capacity: int
    """The buffer's capacity, in nonzeros. A bitmap's mask takes some of it: see capacity_at()."""
    bound: tuple[int, int]
    """The shape of the enclosing tile, to which the answer is clipped. The grid restarts in each such tile.
    """
    fixed_k: int | None
    """The k extent, if the other operand's tiles have fixed it. Only the answer's rows are then used."""
    y: float
    """The share of tiles that may overbook."""
    seed: int
    sample_size: int
    """How many tiles Swiftiles would sample."""

    def __init__(self, native: _native.Request, facts: dict[str, Any]) -> None:
        self._native = native
        vars(self).update(facts)

    @property
    def density(self) -> float:
        return self.nonzeros / max(1, self.shape[0] * self.shape[1])

    def capacity_at(self, shape: tuple[int, int]) -> int:
        """The nonzeros that fit in a tile of that shape, beside its mask if the operand is a bitmap."""
        return self._native.capacity_at(*extents(shape))

    def shape_of_size(self, positions: float) -> tuple[int, int]:
        """A shape of about that many positions (rows × k), within `bound`, as the setting `shape` forms it.
        """
        return self._native.shape_of_size(int(min(max(positions, 1), 2**62)))

    def occupancies(self, shape: tuple[int, int]) -> Integers:
        """The occupancy of every nonempty tile of that shape. It costs a pass over the operand."""
        return integers(self._native.occupancies(*extents(shape)))

    def sample(self, shape: tuple[int, int], tiles: int | None = None) -> Integers:
        """The occupancies, in falling order, of nonempty tiles drawn at random under the seed."""
        count = self.sample_size if tiles is None else whole("tiles", tiles)
        return integers(self._native.sample(*extents(shape), count), "u8")

    def occupancy(self, rows: slice, k: slice) -> int:
        """The occupancy of one tile, as in `occupancy(slice(0, 128), slice(None))`."""
        spans = [range(size)[part] for size, part in zip(self.shape, (rows, k))]
        if any(span.step != 1 for span in spans):
            raise ValueError("a tile's slices have no step")
        first, second = ((span.start, span.start + len(span)) for span in spans)
        return self._native.occupancy(*first, *second)

    def to_scipy(self) -> Any:
        """The operand's pattern, as a CSR array of ones. It counts as a pass over the operand."""
        return csr_of(*self._native.arrays())

    def __repr__(self) -> str:
        facts = ", ".join(f"{name}={value!r}" for name, value in vars(self).items() if name != "_native")
        return f"TileRequest({facts})"


TilerFunction = Callable[[TileRequest], tuple[int, int]]


class Tiler(Named[TilerFunction]):
    """A named function from a TileRequest to (rows, k). A plain function goes by its own name.

    A sweep cannot tell whether a function has been edited. So it reuses stored rows only if the tiler has a
    `version`, and the rows were made with the same version.
    """

    def _answer(self, native: _native.Request, facts: dict[str, Any]) -> tuple[int, int]:
        return extents(self.function(TileRequest(native, facts)), f"what the tiler {self.name} returns")
