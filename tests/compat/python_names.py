"""Lists the public names of the Python package: modules, functions, classes, members and parameters.

Each is a line, and a later release must list every line that an earlier one did. So it may add a name,
or an optional parameter after the others, but may not move or rename one, or change a default.
"""
import dis
import inspect
from collections.abc import Callable, Iterator
from types import ModuleType
from typing import Any

import tailors

OPERATORS = ("__call__", "__contains__", "__eq__", "__getitem__", "__iter__", "__len__")
# Objects of the other classes come from the package's functions.
MADE_BY_USERS = (tailors.Tiler,)


def parameters(path: str, function: Callable[..., Any]) -> Iterator[str]:
    required = []
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        if each.name == "self":
            continue
        if each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            yield f"{path}({'*' if each.kind == each.VAR_POSITIONAL else '**'})"
            continue
        default = "" if each.default is each.empty else f"={each.default!r}"
        yield f"{path}({each.name}{default})"
        if each.kind != each.KEYWORD_ONLY:
            yield f"{path}({each.name}) is argument {place}"
        if not default:
            required.append(each.name)
    yield f"{path} requires ({', '.join(required)})"


def is_ours(thing: object) -> bool:
    return str(getattr(thing, "__module__", "")).partition(".")[0] == "tailors"


def members(kind: type) -> set[str]:
    """Methods, annotated fields and those that __init__ sets, also of the package's base classes."""
    names: set[str] = set()
    for base in filter(is_ours, kind.__mro__):
        names |= {*vars(base), *inspect.get_annotations(base)}
        if "__init__" in vars(base):
            names |= {step.argval for step in dis.get_instructions(vars(base)["__init__"])
                      if step.opname == "STORE_ATTR"}
    return {name for name in names if not name.startswith("_") or name in OPERATORS}


def names_under(path: str, thing: object) -> Iterator[str]:
    yield path
    if isinstance(thing, ModuleType):
        defined = [name for name, value in vars(thing).items() if is_ours(value) and name[0] != "_"]
        for name in getattr(thing, "__all__", defined):
            yield from names_under(f"{path}.{name}", getattr(thing, name))
    elif isinstance(thing, type):
        if thing in MADE_BY_USERS:
            yield from parameters(path, thing)
        for name in members(thing):
            member = None if name.startswith("__") else getattr(thing, name, None)
            yield from names_under(f"{path}.{name}", member)
    elif (inspect.isfunction(thing) or inspect.ismethod(thing)) and is_ours(thing):
        yield from parameters(path, thing)


def python_names() -> list[str]:
    return sorted(names_under("tailors", tailors))


if __name__ == "__main__":
    print(*python_names(), sep="\n")
