"""Many matrices under many settings."""
from __future__ import annotations

import contextlib
import json
import os
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from . import _native
from ._call import Call
from ._frames import read_rows
from ._needs import need
from ._operands import Matrix, in_memory, loaded_of, reading_of
from ._options import Options, Settings, flattened
from ._stash import stash
from ._values import Path, encoded, file_name, is_path
from .records import DataFrame


def _is_one(value: Any) -> bool:
    """Whether the value is one matrix or path, and not several. A NumPy array of paths counts as several."""
    listed = getattr(getattr(value, "dtype", None), "kind", "") in ("O", "S", "U")
    return is_path(value) or (in_memory(value) and not listed)


def _values(key: str, values: Any) -> list[Any]:
    one = is_path(values) or not isinstance(values, Iterable) or (key == "b" and _is_one(values))
    return [values] if one else list(values)


def _named(matrices: Any) -> list[tuple[str | None, Any]]:
    """Each matrix with its name, which is None for a file. Names that clash are numbered."""
    if _is_one(matrices):
        matrices = [matrices]
    if isinstance(matrices, Mapping):
        if any(map(is_path, matrices.values())):
            raise TypeError("a file goes by its own name in a sweep; give paths in a list, or load them")
        return [(str(name), matrix) for name, matrix in matrices.items()]
    if not isinstance(matrices, Iterable):
        raise TypeError(f"a sweep takes a matrix, or a list or dict of them, not {type(matrices).__name__}")
    listed = list(matrices)
    names = [None if is_path(each) else loaded.name() if (loaded := loaded_of(each)) else "matrix"
             for each in listed]
    counts = Counter(names)
    return [(f"{name}-{place}" if name and counts[name] > 1 else name, each)
            for place, (name, each) in enumerate(zip(names, listed))]


def _axis(key: str, values: list[str]) -> bytes:
    if any(";" in value or not value.strip() for value in values):
        raise ValueError(f"{key}: a value in a grid cannot be empty or have a semicolon")
    return encoded(f"{key}={';'.join(values)};")


@contextlib.contextmanager
def folder_of(out: Path | None) -> Iterator[str]:
    """`out`, or else a folder that is removed afterwards."""
    if out is not None:
        yield os.fsdecode(file_name(out))
        return
    with tempfile.TemporaryDirectory(prefix="tailors-") as folder:
        yield folder


def sweep_into(folder: str, matrices: Any, grid: Settings | None, given: Options,
               designs: tuple[list[bytes], bytes] | None = None, is_network: bool = False) -> dict[str, Any]:
    """Runs the sweep, which compares `designs` if they are given. Returns the `attrs` of its frame."""
    if given.take("name") is not None:
        raise TypeError("a sweep's matrices are named by a dict, as in sweep({'mine': matrix})")
    axes = [(key, _values(key, values)) for key, values in flattened(grid)]
    of_a, of_b = (reading_of([*given.given, *axes], prefix) for prefix in ("", "b."))

    def as_value(key: str, value: Any) -> Any:
        return stash(value, "B", folder, of_b) if key == "b" and not is_path(value) else value

    paths = []
    for name, matrix in _named(matrices):
        if (loaded := loaded_of(matrix)) and loaded.b() != "transpose":
            raise ValueError(f"{name} was loaded with a B; in a sweep, give b to the sweep")
        paths.append(file_name(matrix if name is None else stash(matrix, name, folder, of_a)))
    given.given = [(key, given.text(key, as_value(key, value))) if key in ("b", "variants") else (key, value)
                   for key, value in given.given]
    texts = [_axis(key, [given.text(key, as_value(key, value)) for value in values]) for key, values in axes]
    with Call(given) as call:
        rows, computed, reused = _native.sweep(call, paths, texts, file_name(folder), given.revisions(),
                                               designs, is_network)
    with open(os.path.join(folder, "errors.jsonl"), "rb") as lines:
        errors = [json.loads(line) for line in lines]
    if errors and rows == 0:
        raise ValueError(f"every {'layer' if is_network else 'matrix'} failed; "
                         f"the first: {errors[0]['error']}")
    return {"computed_rows": computed, "reused_rows": reused, "errors": errors}


def sweep(paths: Matrix | Iterable[Matrix] | Mapping[str, Matrix], grid: Settings | None = None,
          out: Path | None = None, settings: Settings | None = None, **options: Any) -> DataFrame:
    """Runs many matrices under many settings, and returns results.csv: a row for each variant of each run.

    Parameters
    ----------
    paths : matrices, folders of them and study files; or a dict of names and matrices in memory
    grid : dict
        A list of values for each setting to sweep, as {"y": [0.1, 0.3], "seed": range(5)}.
    out : folder
        Where the sweep is kept, as by `tailors sweep`. The same call then resumes it, and `report`
        draws it. Matrices in memory are stored there too. By default nothing is kept.
    settings, **options
        As for run.

    A matrix that fails gets a warning, and the others go on. The frame's `attrs` has the `errors`, and
    the numbers of `computed_rows` and `reused_rows`.
    """
    need("pandas")
    given = Options(settings, **options)
    with folder_of(out) as folder:
        attrs = sweep_into(folder, paths, grid, given)
        frame = read_rows(os.path.abspath(os.path.join(folder, "results.csv")))
    frame.attrs.update(attrs)
    return frame
