"""SciPy's and NumPy's matrices as the arrays that the library checks and reads.

SciPy's own conversions trust the indices, and can crash on bad ones, so none of them is used.
"""
import itertools
from typing import Any, NamedTuple

from ._needs import need
from ._values import whole
from .records import Integers

_INDEX_ARRAYS = {"csr": ("indptr", "indices"), "csc": ("indptr", "indices"), "bsr": ("indptr", "indices"),
                 "coo": ("row", "col"), "dia": ("offsets",)}


class Arrays(NamedTuple):
    format: str
    shape: tuple[int, int]
    named: dict[str, Any]

    def as_buffers(self) -> tuple[str, int, int, dict[str, tuple[str, tuple[int, ...], Any]]]:
        numpy = need("numpy")
        return self.format, *self.shape, {
            name: (array.dtype.str, array.shape, numpy.ascontiguousarray(array).reshape(-1).view("u1"))
            for name, array in self.named.items()}


def is_matrix(value: object) -> bool:
    return is_sparse(value) or (hasattr(value, "__array__") and getattr(value, "ndim", 2) != 0)


def is_sparse(value: object) -> bool:
    return any(base.__module__.startswith("scipy.sparse") for base in type(value).__mro__)


def _numbers(values: Any) -> Any:
    array = need("numpy").asarray(values)
    if array.dtype.kind not in "biufc":
        raise TypeError(f"a matrix holds numbers, not {array.dtype}")
    return array


def _indices(name: str, values: Any) -> Any:
    array = need("numpy").asarray(values)
    if array.ndim != 1 or (array.dtype.kind not in "iu" and array.size != 0):
        raise ValueError(f"the matrix's {name} is not a row of integers")
    return array if array.size != 0 else array.astype("i8")


def _listed(matrix: Any) -> dict[str, Any]:
    """The coordinates and values of a LIL or DOK matrix."""
    if matrix.format == "dok":
        items = list(matrix.items())
        return {"row": [at[0] for at, _ in items], "col": [at[1] for at, _ in items],
                "data": [value for _, value in items]}
    lengths = [len(row) for row in matrix.rows]
    if lengths != [len(row) for row in matrix.data]:
        raise ValueError("the matrix's rows and data hold different numbers of entries")
    numpy = need("numpy")
    return {"row": numpy.repeat(numpy.arange(len(lengths)), lengths),
            "col": list(itertools.chain.from_iterable(matrix.rows)),
            "data": list(itertools.chain.from_iterable(matrix.data))}


def _sparse_arrays(matrix: Any) -> tuple[str, dict[str, Any]]:
    if matrix.format in ("lil", "dok"):
        storage, given = "coo", _listed(matrix)
    else:
        storage = matrix.format
        given = {name: getattr(matrix, name) for name in (*_INDEX_ARRAYS[storage], "data")}
    named = {name: _indices(name, given[name]) for name in _INDEX_ARRAYS[storage]}
    named["data"] = _numbers(given["data"]) != 0
    if named["data"].ndim == 0:
        raise ValueError("the matrix's data is not an array")
    # SciPy allows spare room after the last entry.
    if len(named.get("indptr", ())) and len(named["indices"]) == len(named["data"]):
        used = max(0, int(named["indptr"][-1]))
        named.update(indices=named["indices"][:used], data=named["data"][:used])
    return storage, named


def arrays_of(matrix: Any) -> Arrays:
    if not is_matrix(matrix):
        raise TypeError("a matrix is a path, a SciPy sparse matrix, a NumPy array or a Workload, not "
                        + type(matrix).__name__)
    if not is_sparse(matrix):
        matrix = _numbers(matrix.filled(0) if hasattr(matrix, "filled") else matrix)
    if len(matrix.shape) != 2:
        raise ValueError(f"a matrix has two dimensions, and this has the shape {matrix.shape}"
                         + ('; for SpMV, give b="dense:1"' if len(matrix.shape) == 1 else ""))
    shape = whole("the number of rows", matrix.shape[0]), whole("the number of columns", matrix.shape[1])
    storage, named = _sparse_arrays(matrix) if is_sparse(matrix) else ("dense", {"data": matrix})
    return Arrays(storage, shape, named)


def integers(data: bytearray, stored: str = "u4") -> Integers:
    """Reads the library's array, whose type is `stored`, as int64, so that differences and squares of its
    values do not wrap round.
    """
    widened: Integers = need("numpy").frombuffer(data, stored).astype("i8")
    return widened


def csr_of(shape: tuple[int, int], offsets: bytearray | None, indices: bytearray | None) -> Any:
    """A CSR array with a one at each nonzero of the pattern. If the arrays are None, the pattern is dense."""
    numpy, sparse = need("numpy"), need("scipy.sparse")
    if offsets is None or indices is None:
        return sparse.csr_array(numpy.ones(shape))
    columns = numpy.frombuffer(indices, "i4")
    return sparse.csr_array((numpy.ones(len(columns)), columns, numpy.frombuffer(offsets, "i8")), shape)
