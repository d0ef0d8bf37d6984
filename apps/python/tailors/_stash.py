"""Stores matrices that are in memory as files in a sweep's folder, so that the sweep can be resumed, merged
and reported like any other.
"""
import hashlib
import os
import tempfile
from collections.abc import Callable
from pathlib import Path

from ._arrays import arrays_of
from ._call import Call
from ._needs import need
from ._operands import loaded_of
from ._tables import Reading, text_of_table, warn_if_it_may_list_edges


def _write(matrix: object, draft: Path, reading: Reading) -> Path:
    if loaded := loaded_of(matrix):
        path = draft / "matrix.mtx"
        with Call() as call:
            loaded.write(call, os.fsencode(path))
        return path
    if text := text_of_table(matrix, reading):
        (draft / "matrix.csv").write_text(text, encoding="utf-8")
        return draft / "matrix.csv"
    numpy = need("numpy")
    storage, shape, named = arrays_of(matrix)
    if storage == "dense":
        warn_if_it_may_list_edges(named["data"], reading)
        # A file of whole numbers could be taken for a list of edges.
        numpy.save(draft / "matrix.npy", named["data"] if reading.format else named["data"] != 0)
        return draft / "matrix.npy"
    numpy.savez(draft / "matrix.npz", format=storage.encode(), shape=shape, **named)
    return draft / "matrix.npz"


def keep_in(folder: str, write: Callable[[Path], list[Path]]) -> Path:
    """Moves the files that `write` makes in a draft folder to FOLDER/arrays/HASH, and returns that.

    The hash is of their bytes, so no other matrix is ever replaced.
    """
    arrays = Path(folder, "arrays")
    arrays.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".draft-", dir=arrays) as draft:
        written = write(Path(draft))
        digest = hashlib.blake2b(digest_size=8)
        for path in written:
            with path.open("rb") as file:
                hashlib.file_digest(file, lambda: digest)
        kept = arrays / digest.hexdigest()
        kept.mkdir(exist_ok=True)
        for path in written:
            path.replace(kept / path.name)
    return kept


def stash(matrix: object, name: str, folder: str, reading: Reading) -> str:
    """Stores the matrix as FOLDER/arrays/HASH/NAME.EXTENSION, and returns that path."""
    if name in ("", ".", "..") or "/" in name:
        raise ValueError(f"{name!r} cannot name a matrix in a sweep, since it becomes a file's name")
    written: list[Path] = []

    def write(draft: Path) -> list[Path]:
        path = _write(matrix, draft, reading)
        written.append(path.replace(draft / (name + path.suffix)))
        return written

    return str(keep_in(folder, write) / written[0].name)
