"""What a call is to multiply."""
from typing import Any, Protocol, TypeAlias

from . import _native
from ._arrays import arrays_of, is_matrix
from ._options import Options
from ._values import Path, encoded, file_name, is_path


class Shaped(Protocol):
    """A SciPy sparse matrix or a NumPy array."""

    @property
    def shape(self) -> Any: ...


class LoadedWorkload:
    """What a job needs of a Workload: the matrices that the library has read.

    Workload derives from this and adds the jobs as methods, so the jobs need not know of Workload.
    """

    def __init__(self, loaded: _native.Loaded) -> None:
        self._loaded = loaded


Matrix: TypeAlias = Path | Shaped | LoadedWorkload


def loaded_of(matrix: object) -> _native.Loaded | None:
    return matrix._loaded if isinstance(matrix, LoadedWorkload) else None


def in_memory(value: object) -> bool:
    return not is_path(value) and (loaded_of(value) is not None or is_matrix(value))


def _source(matrix: object) -> object:
    return file_name(matrix) if is_path(matrix) else loaded_of(matrix) or arrays_of(matrix).as_buffers()


def encoded_name(name: object) -> bytes:
    """A workload's name as the library takes it. If it is empty, the library chooses one."""
    return encoded("" if name is None else str(name))


def operands_of(matrix: Matrix, options: Options) -> _native.Operands:
    """Takes `name` out of the options, and a `b` that is a matrix."""
    name, b = options.take("name"), options.take("b")
    held = None
    if b is not None and not is_path(b):
        held, loaded = _source(b), loaded_of(b)
        b = f"{loaded.name() if loaded else 'B'} (in memory)"
    if b is not None:
        options.given.append(("b", "./-" if b == "-" else b))
    return _native.Operands(_source(matrix), held, encoded_name(name))
