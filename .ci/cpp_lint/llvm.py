"""Runs LLVM's programs."""
import functools
import os
import re
import shutil
import subprocess
from pathlib import Path

JOBS = len(os.sched_getaffinity(0))


def program(name: str) -> Path:
    """The one beside clang-tidy, so that all are of one version and see the same headers."""
    # From version 22 on, clang-tidy passes over the libraries' headers, which saves much of its time.
    found = shutil.which("clang-tidy-22") or shutil.which("clang-tidy") or "clang-tidy"
    return Path(found).resolve().with_name(name)


@functools.cache
def files_of(name: str) -> frozenset[Path]:
    """The program and LLVM's shared libraries, which hold its parser and its analyser."""
    loaded = subprocess.run(["ldd", program(name)], capture_output=True, text=True).stdout
    return frozenset([program(name), *map(Path, re.findall(r"=> (\S*/lib(?:LLVM|clang)\S*)", loaded))])


def complaints(name: str, *arguments: str | Path) -> str:
    """What the program printed if it failed, which is never empty. Otherwise nothing."""
    done = subprocess.run([program(name), *arguments], stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True, errors="replace")
    return f"{done.stdout}{name} ended with status {done.returncode}\n" if done.returncode else ""
