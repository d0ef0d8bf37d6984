"""What a call is to multiply."""
from collections.abc import Iterable
from typing import Any, Protocol, TypeAlias

from . import _native
from ._arrays import arrays_of, is_matrix
from ._options import Options
from ._tables import Reading, text_of_table, warn_if_it_may_list_edges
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


def reading_of(given: Iterable[tuple[str, Any]], prefix: str = "") -> Reading:
    """The `format` and `columns` that the settings give for A, or with the prefix "b." for B."""
    values = dict(given)
    return Reading(values.get(prefix + "format"), values.get(prefix + "columns"))


def _source(matrix: object, reading: Reading) -> object:
    if is_path(matrix):
        return file_name(matrix)
    if known := loaded_of(matrix) or text_of_table(matrix, reading):
        return known
    arrays = arrays_of(matrix)
    if arrays.format == "dense":
        warn_if_it_may_list_edges(arrays.named["data"], reading)
    return arrays.as_buffers()


def encoded_name(name: object) -> bytes:
    """A workload's name as the library takes it. If it is empty, the library chooses one."""
    return encoded("" if name is None else str(name))


def operands_of(matrix: Matrix, options: Options) -> _native.Operands:
    """A and B as the library takes them.

    It removes `name` from the options. If `b` is a matrix in memory, the options keep only a label for it.
    """
    name, b = options.take("name"), options.take("b")
    held = None
    if b is not None and not is_path(b):
        held, loaded = _source(b, reading_of(options.given, "b.")), loaded_of(b)
        b = f"{loaded.name() if loaded else 'B'} (in memory)"
    if b is not None:
        options.given.append(("b", "./-" if b == "-" else b))
    return _native.Operands(_source(matrix, reading_of(options.given)), held, encoded_name(name))
