"""clang-tidy, once for each source.

It takes a folder's sources together, so that the libraries' headers are parsed once for them all. The
analyser and some other checks pass over whatever a file only includes, so the sources are not included
but concatenated, and the lines of the findings are then mapped back.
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

# In a joined text, one source's use of a name would excuse another's unused declaration of it. So the few
# sources that have a using-declaration or a namespace alias get those two checks alone as well.
_BORROWED_NAME = re.compile(rb"\busing\s+[\w:]+\s*[;,]|\bnamespace\s+\w+\s*=")
_UNUSED_NAMES = "--checks=-*,misc-unused-using-decls,misc-unused-alias-decls"


def _analyser_flags() -> list[str]:
    # How far the analyser explores each function. Its own default, 225000, takes several times as long.
    words = ["-analyzer-config", f"max-nodes={os.environ.get('TAILORS_ANALYSER_NODES', 20000)}"]
    # Otherwise it leaves out a function that it has followed a call into, whatever the arguments were.
    words += ["-analyzer-inlining-mode=all"]
    return [flag for word in words for flag in ("-Xclang", word)]


def _lint(paths: list[Path], arguments: tuple[str, ...], scratch: Path) -> str:
    lines = [(path, number, line) for path in paths
             for number, line in enumerate(path.read_bytes().splitlines(), start=1)]

    def true_place(found: re.Match[str]) -> str:
        path, number, _ = lines[min(int(found[1]), len(lines)) - 1]
        return f"{path}:{number}"

    with tempfile.NamedTemporaryFile(dir=scratch, suffix=".cc") as unit:
        Path(unit.name).write_bytes(b"".join(line + b"\n" for _, _, line in lines))
        findings = llvm.complaints("clang-tidy", "--quiet", unit.name, *arguments)
    return re.sub(rf"{re.escape(unit.name)}:(\d+)", true_place, findings)


def _check(unit: list[Source], options: tuple[str, ...], scratch: Path) -> Check:
    config = Path(".clang-tidy").resolve()
    paths = [source.path for source in unit]
    arguments = (f"--config-file={config}", *options, "--", *unit[0].flags, f"-iquote{paths[0].parent}",
                 *_analyser_flags())
    reads = llvm.files_of("clang-tidy").union([config], *(source.reads for source in unit))
    return Check(("tidy", *map(str, paths), *arguments), reads,
                 functools.partial(_lint, paths, arguments, scratch))


def checks(sources: list[Source], scratch: Path) -> list[Check]:
    """The longest come first, so that no core waits for them at the end."""
    grouped = defaultdict(list)
    for source in sources:
        grouped[source.path.parent if source.joins_folder else source.path, source.flags].append(source)
    units = sorted(grouped.values(), key=lambda unit: -sum(source.path.stat().st_size for source in unit))
    with_names = [source for unit in units if len(unit) > 1 for source in unit
                  if _BORROWED_NAME.search(source.path.read_bytes())]
    return [*(_check(unit, (), scratch) for unit in units),
            *(_check([source], (_UNUSED_NAMES,), scratch) for source in with_names)]
