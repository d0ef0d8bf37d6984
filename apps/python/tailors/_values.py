"""Python's values as the text that the program's flags take."""
import numbers
import operator
import os
from collections.abc import Iterable
from typing import Any, TypeGuard

Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]


def is_path(value: object) -> TypeGuard[Path]:
    return isinstance(value, (str, bytes, os.PathLike))


def encoded(text: Path) -> bytes:
    """The text as bytes, in the file system's encoding."""
    found = os.fsencode(text)
    if b"\0" in found:
        raise ValueError(f"{text!r} has a null byte")
    return found


def file_name(path: Path) -> bytes:
    """The path as bytes, with ~ expanded. "-" names a file here, and not a standard stream."""
    found = os.path.expanduser(encoded(path))
    if not found:
        raise ValueError("a path cannot be empty")
    return b"./-" if found == b"-" else found


def whole(name: str, value: Any, least: int = 0, most: int = 2**63) -> int:
    """An integer within bounds. 1e6 counts as one."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    try:
        number: int = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {value!r}") from None
    if not least <= number <= most:
        raise ValueError(f"{name} must be from {least} to {most}, not {number}")
    return number


def extents(shape: Any, what: str = "a tile's shape") -> tuple[int, int]:
    try:
        rows, k = shape
    except (TypeError, ValueError):
        raise TypeError(f"{what} must be a pair (rows, k), not {shape!r}") from None
    return whole(f"the rows of {what}", rows, 1), whole(f"the k of {what}", k, 1)


def _is_table(value: Any) -> bool:
    """Whether the value is a matrix. A plain 2 × 3 array is not, since `tiles` may be given as one."""
    shape = getattr(value, "shape", ())
    is_plain = type(value).__name__ == "ndarray"
    return len(shape) >= 2 and not (is_plain and shape == (2, 3)) or hasattr(value, "nnz")


def text_of(key: str, value: Any) -> str:
    if not isinstance(value, type) and _is_table(value):
        raise TypeError(f"{key}: a matrix cannot be the value of a setting; only b takes one")
    if isinstance(value, str):
        return os.path.expanduser(value) if key in ("arch", "b", "energy") else value
    if isinstance(value, bool) or type(value).__name__ in ("bool_", "bool"):
        return "true" if value else "false"
    if isinstance(value, numbers.Real):
        return str(int(float(value))) if isinstance(value, float) and value.is_integer() else str(value)
    if key.startswith("precision") and (isinstance(value, type) or hasattr(value, "itemsize")):
        return value.__name__ if isinstance(value, type) else str(value)
    if is_path(value):
        # pathlib drops the "./" that tells a file from a word such as "same".
        path = os.path.expanduser(os.fsdecode(value))
        return path if "/" in path or "." in path else "./" + path
    if isinstance(value, Iterable):
        items = list(value)
        nested = any(isinstance(item, Iterable) and not isinstance(item, str) for item in items)
        return (":" if nested or key.endswith(".split") else ",").join(text_of(key, item) for item in items)
    raise TypeError(f"{key}: {value!r} cannot be the value of a setting")
