"""The library's CSV as a DataFrame."""
from collections.abc import Iterable
from typing import IO

from . import _native
from ._needs import need
from .records import DataFrame


def read_rows(csv: str | IO[str], text_columns: Iterable[str] = tuple(_native.TEXT_COLUMNS)) -> DataFrame:
    """Like pandas.read_csv, but a matrix called "NA" or "007" keeps its name, and floats lose no digits."""
    frame = need("pandas").read_csv(
        csv, dtype=dict.fromkeys(text_columns, str), keep_default_na=False, na_values=[""],
        float_precision="round_trip", encoding_errors="replace", low_memory=False)
    # Copying merges the frame's blocks of memory. Otherwise pandas 3 warns whenever a column is added.
    return frame.copy()
