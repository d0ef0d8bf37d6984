"""Matrices in memory as files in a sweep's folder, so that the sweep resumes, merges and reports as any."""
import hashlib
import os
import tempfile
from pathlib import Path

from ._arrays import arrays_of
from ._call import Call
from ._needs import need
from ._operands import loaded_of


def _write(matrix: object, draft: Path, with_values: bool) -> Path:
    if loaded := loaded_of(matrix):
        path = draft / "matrix.mtx"
        with Call() as call:
            loaded.write(call, os.fsencode(path))
        return path
    numpy = need("numpy")
    storage, shape, named = arrays_of(matrix)
    if storage == "dense":
        # A file of whole numbers could be taken for a list of edges.
        numpy.save(draft / "matrix.npy", named["data"] if with_values else named["data"] != 0)
        return draft / "matrix.npy"
    numpy.savez(draft / "matrix.npz", format=storage.encode(), shape=shape, **named)
    return draft / "matrix.npz"


def stash(matrix: object, name: str, folder: str, with_values: bool) -> str:
    """Returns FOLDER/arrays/HASH/NAME.EXTENSION, so that no other matrix is ever replaced."""
    if name in ("", ".", "..") or "/" in name:
        raise ValueError(f"{name!r} cannot name a matrix in a sweep, since it becomes a file's name")
    arrays = Path(folder, "arrays")
    arrays.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".draft-", dir=arrays) as draft:
        written = _write(matrix, Path(draft), with_values)
        with written.open("rb") as file:
            digest = hashlib.file_digest(file, lambda: hashlib.blake2b(digest_size=8))
        path = arrays / digest.hexdigest() / (name + written.suffix)
        path.parent.mkdir(exist_ok=True)
        written.replace(path)
    return str(path)
