"""Lints the C++: clang-tidy on every source, and a check that every source and header compiles alone.

Usage, from the root of the checkout: python3 .ci/cpp_lint BUILD [FILE...]

BUILD is configured without unity, and has its headers laid out. With FILEs, only they are linted.
A check that has passed is not run again until something that it reads changes; see passes.py.
"""
import sys
import tempfile
from pathlib import Path

import alone
import tidy
from checks import run_checks
from passes import Passes, cache_folder
from sources import Source, headers_of, project_sources, scanned

PLANTED = Path("tests/lint/planted_faults.cc")


def finds_planted_faults(scratch: Path) -> bool:
    """Guards against a set-up in which the analyser passes over the sources."""
    check, = tidy.checks(scanned([Source(PLANTED.resolve(), ("-std=c++20",))], scratch), scratch)
    findings = [line for line in check.run().splitlines() if f"{PLANTED}:" in line]
    return all(any(f"clang-analyzer-core.{fault}" in line for line in findings)
               for fault in ("NullDereference", "DivideZero"))


def sources_for(files: set[Path], sources: list[Source]) -> list[Source]:
    """Those among `files`. For each header that they do not include, one more that does."""
    chosen = [source for source in sources if source.path in files]
    for header in sorted(files):
        users = [source for source in sources if header in source.reads]
        if users and not any(header in source.reads for source in chosen):
            chosen.append(min(users, key=lambda source: (source.path.stem != header.stem, len(source.reads))))
    return chosen


def main(build: Path, files: set[Path], scratch: Path) -> int:
    if not finds_planted_faults(scratch):
        sys.exit(f"clang-tidy missed a fault in {PLANTED}")
    sources = scanned([source for source in project_sources(build) if source.path != PLANTED.resolve()],
                      scratch)
    headers = scanned(headers_of(sources), scratch)
    if files:
        sources = sources_for(files, sources)
        headers = [header for header in headers if header.path in files]
    passes = Passes(cache_folder(), Path.cwd())
    passes.forget_unused()
    ok = run_checks("Each file compiles alone", alone.checks(sources + headers, scratch), passes)
    ok &= run_checks("clang-tidy", tidy.checks(sources, scratch), passes)
    return 0 if ok else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(main(Path(sys.argv[1]).resolve(), {Path(name).resolve() for name in sys.argv[2:]},
                      Path(folder)))
