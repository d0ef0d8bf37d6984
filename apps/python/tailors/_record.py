"""A part of a JSON document, read through typed attributes."""
import copy
import types
import typing
from collections.abc import Callable
from typing import TYPE_CHECKING, Any


def _reader(kind: Any) -> Callable[[Any], Any]:
    """A function that converts a JSON value to the annotated type `kind`."""
    origin, inner = typing.get_origin(kind), typing.get_args(kind)
    if origin in (types.UnionType, typing.Union):
        read = _reader(inner[0])
        return lambda value: None if value is None else read(value)
    if origin is tuple:
        read = _reader(inner[0])
        return lambda values: tuple(map(read, values or ()))
    if origin is dict:
        return copy.deepcopy
    if isinstance(kind, type) and issubclass(kind, Record):
        read_record: Callable[[Any], Any] = getattr(kind, "from_dict", kind)
        return read_record
    return lambda value: value


_READERS: dict[type, dict[str, Callable[[Any], Any]]] = {}


def _readers(record: type) -> dict[str, Callable[[Any], Any]]:
    if record not in _READERS:
        _READERS[record] = {name: _reader(kind) for name, kind in typing.get_type_hints(record).items()}
    return _READERS[record]


class Record:
    """Its annotations are the keys of its schema. An optional key that is absent reads as None."""

    def __init__(self, document: dict[str, Any]) -> None:
        vars(self)["_document"] = document

    def _fields(self) -> dict[str, Any]:
        document: dict[str, Any] = vars(self)["_document"]
        return document

    def to_dict(self) -> dict[str, Any]:
        """As the program gives it with --json."""
        return copy.deepcopy(self._fields())

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *_readers(type(self))]

    def __eq__(self, other: object) -> bool:
        """Records are compared without `timing`, which is how long the estimator itself took."""
        return (isinstance(other, Record) and type(self) is type(other)
                and {**self._fields(), "timing": None} == {**other._fields(), "timing": None})

    def __repr__(self) -> str:
        shown = (f"{name}={getattr(self, name)!r}" for name in _readers(type(self)) if name in self._fields())
        return f"{type(self).__name__}({', '.join(shown)})"

    if not TYPE_CHECKING:  # A type checker that saw __getattr__ would allow any attribute.
        def __getattr__(self, name):
            read = _readers(type(self)).get(name)
            if read is None:
                raise AttributeError(f"{type(self).__name__} has no attribute {name!r}", name=name, obj=self)
            return read(self._fields().get(name))

        def __setattr__(self, name, value):
            if not name.startswith("_"):
                raise AttributeError(f"a {type(self).__name__} cannot be changed")
            super().__setattr__(name, value)
