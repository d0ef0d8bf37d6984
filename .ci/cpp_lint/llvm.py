"""Runs LLVM's programs."""
import os
import shutil
import subprocess
from pathlib import Path

JOBS = len(os.sched_getaffinity(0))


def program(name: str) -> Path:
    """The one beside clang-tidy, so that all are of one version and see the same headers."""
    return Path(shutil.which("clang-tidy") or "clang-tidy").resolve().with_name(name)


def complaints(name: str, *arguments: str | Path) -> str:
    """What the program printed if it failed, which is never empty. Otherwise nothing."""
    done = subprocess.run([program(name), *arguments], stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True, errors="replace")
    return f"{done.stdout}{name} ended with status {done.returncode}\n" if done.returncode else ""
