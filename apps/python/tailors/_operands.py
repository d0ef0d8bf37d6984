"""What a call is to multiply."""
from __future__ import annotations

from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from . import _native
from ._arrays import arrays_of, is_matrix
from ._options import Options
from ._values import Path, encoded, file_name, is_path

if TYPE_CHECKING:
    from ._workload import Workload


class Shaped(Protocol):
    """A SciPy sparse matrix or a NumPy array."""

    @property
    def shape(self) -> Any: ...


Matrix: TypeAlias = "Path | Shaped | Workload"


def loaded_of(matrix: object) -> _native.Loaded | None:
    loaded = getattr(matrix, "_loaded", None)
    return loaded if isinstance(loaded, _native.Loaded) else None


def in_memory(value: object) -> bool:
    return not is_path(value) and (loaded_of(value) is not None or is_matrix(value))


def _source(matrix: object) -> object:
    return file_name(matrix) if is_path(matrix) else loaded_of(matrix) or arrays_of(matrix).as_buffers()


def operands_of(matrix: Matrix, options: Options) -> _native.Operands:
    """Takes `name` out of the options, and a `b` that is a matrix."""
    name, b = options.take("name"), options.take("b")
    held = None
    if b is not None and not is_path(b):
        held, loaded = _source(b), loaded_of(b)
        b = f"{loaded.name() if loaded else 'B'} (in memory)"
    if b is not None:
        options.given.append(("b", "./-" if b == "-" else b))
    return _native.Operands(_source(matrix), held, encoded("" if name is None else str(name)))
