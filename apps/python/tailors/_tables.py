"""Tells a DataFrame or an array that lists edges from one that is a dense matrix.

A frame lists edges if its columns are named as the ends of edges are, if it has columns that are not numbers,
or if it is narrow and its first two columns look like node ids. It is then passed to the library as CSV. An
array is read as a dense matrix unless `format` says otherwise, with a warning if it looks like edges.
"""
from typing import Any, NamedTuple

from . import _native
from ._needs import need
from ._warnings import warn

_WIDEST_EDGES = 8  # An edge with its weight, its time and a few labels has no more columns.


class Reading(NamedTuple):
    """What a call says of how one operand is to be read. None is for a setting that is not given."""

    format: Any = None
    columns: Any = None


def _are_ids(ids: Any) -> bool:
    """Whether the values could be node ids: whole numbers from 0 up, and not just zeros and ones."""
    return bool(ids.dtype.kind in "iuf" and ids.min() >= 0 and ids.max() > 1
                and (ids == need("numpy").floor(ids)).all())


def _begins_with_ids(frame: Any, kinds: list[str]) -> bool:
    if not 2 <= len(kinds) <= min(_WIDEST_EDGES, len(frame) - 1) or not set(kinds[:2]) <= set("iu"):
        return False
    if len(kinds) > 3 and set(kinds) <= set("iu"):
        largest = frame.max()
        if largest.max() <= 4 * largest.min():
            return False  # Its columns are alike, as those of a table of counts are.
    ids = frame.iloc[:, :2].fillna(0).to_numpy("f8")
    return _are_ids(ids) and bool((ids == 0).mean() < 0.5)


def _with_ends_as_columns(frame: Any) -> Any:
    """Makes the ends of edges columns again, where groupby() or set_index() has moved them to the index."""
    levels = [str(name) for name in getattr(frame.index, "names", ()) if name is not None]
    names = [str(name) for name in frame.columns]
    if not levels or set(levels) & set(names) or _native.names_edges(names):
        return frame
    holds_both = len(levels) == 2 and (len(names) <= 1 or _native.names_edges(levels))
    holds_one = len(names) <= 2 and _native.names_edges(levels + names)
    return frame.reset_index() if holds_both or holds_one else frame


def text_of_table(matrix: Any, reading: Reading) -> str | None:
    """The frame as CSV, if it lists edges or entries. It is then read as a file of it would be."""
    if hasattr(matrix, "to_pandas") and hasattr(matrix, "columns"):  # Polars and Arrow.
        matrix = matrix.to_pandas()
    if hasattr(matrix, "to_frame") and getattr(getattr(matrix, "index", None), "nlevels", 0) == 2:
        matrix = matrix.to_frame("weight")  # A Series, as groupby().size() gives.
    if not hasattr(matrix, "to_csv") or not hasattr(matrix, "columns") or reading.format == "dense":
        return None
    matrix = _with_ends_as_columns(matrix)
    names = [str(name) for name in matrix.columns]
    has_names = any(isinstance(name, str) for name in matrix.columns)
    kinds = [getattr(dtype, "kind", "O") for dtype in matrix.dtypes]
    if reading.columns is None and set(kinds) <= set("biufc"):
        if len(matrix) == len(names) and [str(name) for name in matrix.index] == names:
            return None  # An adjacency matrix.
        if not _native.names_edges(names):
            if not has_names or not _begins_with_ids(matrix, kinds):
                return None
            if reading.format is None:
                warn(f"the frame was read as its CSV file would be, since {names[0]!r} and {names[1]!r} "
                     'may be ids. format="edges" confirms that, and format="dense" reads it as it stands')
    text: str = matrix.to_csv(index=False, header=has_names)
    return text


def warn_if_it_may_list_edges(dense: Any, reading: Reading) -> None:
    """Warns if the array has only a few rows or columns, and the first two of them look like node ids."""
    lanes = min(dense.shape)
    along_rows = dense.shape[0] == lanes
    is_narrow = lanes <= 3 or (lanes <= _WIDEST_EDGES and dense.shape[0] > 2 * lanes)
    if reading.format is not None or lanes < 2 or not is_narrow or max(dense.shape) <= 3:
        return
    ids = (dense if along_rows else dense.T)[:2]
    if _are_ids(ids) and (lanes <= 3 or (ids == 0).mean() < 0.5):
        warn(f"this array of {dense.shape[0]} x {dense.shape[1]} was read as a dense matrix, and "
             f'format="dense" confirms that. If it lists edges, give format="'
             f'{"edge-index" if along_rows else "edges"}"; for B the keyword is b_format')
