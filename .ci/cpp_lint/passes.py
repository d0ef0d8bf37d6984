"""Remembers which checks have passed, outside the checkout, as an empty file for each.

The file's name is a hash of the check's options, of the name and contents of every file that it reads,
and of the linter's own code. Names are taken from the root of the checkout, so that checkouts share it.
"""
import hashlib
import os
import time
from collections.abc import Iterable
from pathlib import Path

KEPT_SECONDS = 30 * 24 * 3600


def cache_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "tailors-lint"


class Passes:
    def __init__(self, folder: Path, root: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.since = time.time()  # Keys describe the files as they were at this time.
        self._folder = folder
        self._root = str(root)
        self._described: dict[Path, str] = {}
        self._own_code = [self._hash_of(path) for path in sorted(Path(__file__).parent.glob("*.py"))]

    @staticmethod
    def _hash_of(path: Path) -> str:
        return hashlib.sha256(path.read_bytes()).hexdigest()

    def _describe(self, path: Path) -> str:
        if path not in self._described:
            self._described[path] = f"{self._without_root(str(path))} {self._hash_of(path)}"
        return self._described[path]

    def _without_root(self, text: str) -> str:
        return text.replace(self._root, "ROOT")

    def key(self, options: Iterable[str], reads: Iterable[Path]) -> str:
        parts = [*self._own_code, *map(self._without_root, options), *sorted(map(self._describe, reads))]
        return hashlib.sha256("\0".join(parts).encode()).hexdigest()

    def has(self, key: str) -> bool:
        """Also marks the entry as still in use."""
        try:
            os.utime(self._folder / key)
        except FileNotFoundError:
            return False
        return True

    def add(self, key: str) -> None:
        (self._folder / key).touch()

    def forget_unused(self) -> None:
        for entry in self._folder.iterdir():
            if entry.stat().st_mtime < self.since - KEPT_SECONDS:
                entry.unlink(missing_ok=True)
