"""DataFrames and arrays that list edges, and so are no dense matrices."""
from typing import Any, NamedTuple

from . import _native
from ._needs import need
from ._warnings import warn


class Reading(NamedTuple):
    """What a call says of how one operand is to be read. None is for a setting that is not given."""

    format: Any = None
    columns: Any = None


def text_of_table(matrix: Any, reading: Reading) -> str | None:
    """The frame as CSV, if it lists edges or entries. It is then read as a file of it would be."""
    if hasattr(matrix, "to_pandas") and hasattr(matrix, "columns"):  # Polars and Arrow.
        matrix = matrix.to_pandas()
    if not hasattr(matrix, "to_csv") or not hasattr(matrix, "columns") or reading.format == "dense":
        return None
    names = [str(name) for name in matrix.columns]
    is_labelled_square = len(matrix) == len(names) and [str(name) for name in matrix.index] == names
    has_words = any(getattr(dtype, "kind", "O") not in "biufc" for dtype in matrix.dtypes)
    if reading.columns is None and not has_words and (is_labelled_square or not _native.names_edges(names)):
        return None
    has_names = any(isinstance(name, str) for name in matrix.columns)
    text: str = matrix.to_csv(index=False, header=has_names)
    return text


def warn_if_it_may_list_edges(dense: Any, reading: Reading) -> None:
    """Its two or three rows or columns begin with two of ids, as those of an edge index do."""
    lanes = min(dense.shape)
    if reading.format is not None or lanes not in (2, 3) or max(dense.shape) <= 3:
        return
    numpy = need("numpy")
    along_rows = dense.shape[0] == lanes
    ids = (dense if along_rows else dense.T)[:2]
    if ids.dtype.kind in "iuf" and ids.min() >= 0 and ids.max() > 1 and (ids == numpy.floor(ids)).all():
        warn(f"this array of {dense.shape[0]} x {dense.shape[1]} was read as a dense matrix, and "
             f'format="dense" confirms that. If it lists edges, give format="'
             f'{"edge-index" if along_rows else "edges"}"; for B the keyword is b_format')
