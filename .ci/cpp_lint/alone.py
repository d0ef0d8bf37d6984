"""Checks that each source and each header compiles alone, which a build by folders does not show.

Most of that time would go on parsing a few large headers of libraries again and again, so they are
precompiled. A file is given only those that it includes anyway, and thus sees no name that it would not
see without them. It may see one earlier, and so may the headers that it includes: that is why each
header is checked by itself too, unless a source's check begins with exactly that work.
"""
import functools
import re
import threading
from collections import Counter
from pathlib import Path

import llvm
from checks import Check
from sources import Source

LARGE_HEADERS = ("absl/status/statusor.h", "absl/container/flat_hash_map.h", "nlohmann/json.hpp",
                 "CLI/CLI.hpp", "pybind11/pybind11.h", "gmock/gmock.h")
# Precompiling takes about as long as it then saves on two files.
FEWEST_USERS = 3


class _Precompiled:
    """Some of LARGE_HEADERS under one set of flags. They are compiled when they are first needed."""

    def __init__(self, names: tuple[str, ...], flags: tuple[str, ...], header: Path) -> None:
        header.write_text("".join(f"#include <{name}>\n" for name in names))
        self._arguments = (*flags, "-w", "-fpch-instantiate-templates", "-x", "c++-header", str(header))
        self._output = header.with_suffix(".pch")
        self._lock = threading.Lock()

    def flags(self) -> list[str]:
        """If precompiling fails there is no such file, and each check that asks for it fails."""
        with self._lock:
            if not self._output.exists():
                print(llvm.complaints("clang++", *self._arguments, "-o", self._output), end="")
        return ["-include-pch", str(self._output)]


def _large_headers_of(source: Source) -> tuple[str, ...]:
    paths = "".join(f"{path}\n" for path in source.reads)
    return tuple(name for name in LARGE_HEADERS if f"/{name}\n" in paths)


def _compile(source: Source, precompiled: _Precompiled | None) -> str:
    return llvm.complaints("clang++", *source.flags, *(precompiled.flags() if precompiled else []), "-w",
                           "-fsyntax-only", "-x", "c++", source.path)


_FIRST_INCLUDE = re.compile(rb'(?:\s*//.*\n)*\s*#include "([^"]+)"')


def _without_repeats(sources: list[Source]) -> list[Source]:
    """Leaves out a header that its own source includes first, after the same precompiled headers."""
    by_path = {source.path: source for source in sources}

    def is_repeat(header: Source) -> bool:
        own = by_path.get(header.path.with_suffix(".cc"))
        if own is None or own is header or header.path not in own.reads:
            return False
        first = _FIRST_INCLUDE.match(own.path.read_bytes())
        return (first is not None and str(header.path).endswith(f"/{first[1].decode()}")
                and _large_headers_of(own) == _large_headers_of(header))

    return [source for source in sources if not is_repeat(source)]


def checks(files: list[Source], scratch: Path) -> list[Check]:
    sources = _without_repeats(files)
    needs = [(_large_headers_of(source), source.flags) for source in sources]
    precompiled = {(names, flags): _Precompiled(names, flags, scratch / f"large-{place}.h")
                   for place, ((names, flags), users) in enumerate(Counter(needs).items())
                   if names and users >= FEWEST_USERS}
    return [Check(("alone", str(source.path), *source.flags), source.reads | llvm.files_of("clang++"),
                  functools.partial(_compile, source, precompiled.get(need)))
            for source, need in zip(sources, needs)]
