"""clang-tidy, once for each source.

Most of its time goes on the libraries' headers, so it takes a folder's sources together. The analyser
and some other checks pass over whatever a file only includes, so the sources are not included but
concatenated, and the lines of the findings are then mapped back.
"""
import functools
import os
import re
import tempfile
from collections import defaultdict
from pathlib import Path

import llvm
from checks import Check
from sources import Source


def _analyser_flags() -> list[str]:
    # How far the analyser explores each function. Its own default, 225000, takes over twice as long.
    words = ["-analyzer-config", f"max-nodes={os.environ.get('TAILORS_ANALYSER_NODES', 50000)}"]
    # Otherwise it leaves out a function that it has followed a call into, whatever the arguments were.
    words += ["-analyzer-inlining-mode=all"]
    return [flag for word in words for flag in ("-Xclang", word)]


def _lint(paths: list[Path], config: Path, flags: tuple[str, ...], scratch: Path) -> str:
    lines = [(path, number, line) for path in paths
             for number, line in enumerate(path.read_bytes().splitlines(), start=1)]

    def true_place(found: re.Match[str]) -> str:
        path, number, _ = lines[min(int(found[1]), len(lines)) - 1]
        return f"{path}:{number}"

    with tempfile.NamedTemporaryFile(dir=scratch, suffix=".cc") as unit:
        Path(unit.name).write_bytes(b"".join(line + b"\n" for _, _, line in lines))
        findings = llvm.complaints("clang-tidy", "--quiet", f"--config-file={config}", unit.name, "--",
                                   *flags)
    return re.sub(rf"{re.escape(unit.name)}:(\d+)", true_place, findings)


def checks(sources: list[Source], scratch: Path) -> list[Check]:
    """The longest come first, so that no core waits for them at the end."""
    units = defaultdict(list)
    for source in sources:
        units[source.path.parent if source.joins_folder else source.path, source.flags].append(source)
    config = Path(".clang-tidy").resolve()
    made = []
    for unit in sorted(units.values(), key=lambda unit: -sum(each.path.stat().st_size for each in unit)):
        paths = [source.path for source in unit]
        flags = (*unit[0].flags, f"-iquote{paths[0].parent}", *_analyser_flags())
        reads = frozenset([config, llvm.program("clang-tidy")]).union(*(source.reads for source in unit))
        made.append(Check(("tidy", *map(str, paths), *flags), reads,
                          functools.partial(_lint, paths, config, flags, scratch)))
    return made
