"""The project's C++ files, each with its flags and the files that it includes."""
import functools
import json
import re
import shlex
import subprocess
import sys
from dataclasses import dataclass, replace
from pathlib import Path

import llvm


@dataclass(frozen=True)
class Source:
    path: Path
    flags: tuple[str, ...]
    # False if it cannot share a unit with the other sources of its folder.
    joins_folder: bool = False
    # Itself, and all that it includes, directly or not. scanned() fills this in.
    reads: frozenset[Path] = frozenset()


def _listed(pattern: str) -> list[str]:
    """The files that git knows or could add."""
    names = subprocess.run(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", pattern],
                           check=True, capture_output=True, text=True).stdout
    return sorted(name for name in set(names.split("\0")) if Path(name).is_file())


def _plain_flags() -> tuple[str, ...]:
    """For a file that the build does not compile."""
    return ("-std=c++20", f"-I{Path.cwd()}/lib", f"-I{Path.cwd()}")


def project_sources(build: Path) -> list[Source]:
    flags = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        flags[Path(entry["file"]).resolve()] = tuple(words[1:words.index("-o")])
    sources = []
    for name in _listed("*.cc"):
        path = Path(name).resolve()
        if path in flags:
            # As in cmake/Units.cmake, a file that Highway compiles several times stands alone.
            sources.append(Source(path, flags[path], "hwy/foreach_target.h" not in path.read_text()))
        elif name.startswith(("examples/", "tests/compat/")):  # They use the installed headers.
            sources.append(Source(path, ("-std=c++20", f"-I{build}/include", '-DTAILORS_EXAMPLE_MATRIX=""')))
        else:
            sources.append(Source(path, _plain_flags()))
    return sources


def headers_of(sources: list[Source]) -> list[Source]:
    """The project's own headers, each with the flags of a source that includes it: a near one if any."""
    headers = []
    for header in (Path(name).resolve() for name in _listed("*.h")):
        users = [source for source in sources if header in source.reads]
        near = [source for source in users if source.path.parent == header.parent]
        headers.append(Source(header, (near or users)[0].flags if users else _plain_flags()))
    return headers


@functools.cache
def _real_path(escaped: str) -> Path:
    return Path(re.sub(r"\\([ #])", r"\1", escaped).replace("$$", "$")).resolve()


def scanned(sources: list[Source], scratch: Path) -> list[Source]:
    """Asks clang what each one includes now, so that a header which newly hides another is noticed."""
    database = scratch / "scan.json"
    database.write_text(json.dumps([
        {"directory": str(scratch), "file": str(source.path),
         "arguments": [str(llvm.program("clang++")), *source.flags, "-w", "-x", "c++", "-c",
                       str(source.path), "-o", f"{place}.o"]} for place, source in enumerate(sources)]))
    done = subprocess.run([llvm.program("clang-scan-deps"), f"-compilation-database={database}",
                           "-j", str(llvm.JOBS)], capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    # It prints a rule of make for each: "PLACE.o: FILE FILE ...".
    reads = {}
    for rule in done.stdout.replace("\\\n", " ").splitlines():
        target, *files = re.findall(r"(?:\\ |\S)+", rule)
        reads[target] = frozenset(map(_real_path, files))
    return [replace(source, reads=reads[f"{place}.o:"]) for place, source in enumerate(sources)]
