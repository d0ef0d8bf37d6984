"""A check, and how a list of them is run."""
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import llvm
from passes import Passes


@dataclass(frozen=True)
class Check:
    """Its outcome must follow from `options` and the contents of `reads`, and from nothing else."""

    options: tuple[str, ...]
    reads: frozenset[Path]
    run: Callable[[], str]  # Returns its findings: nothing if it passes.


def run_checks(title: str, checks: list[Check], passes: Passes) -> bool:
    """Runs those that have not passed before, in order, and prints their findings."""
    def passed(key: str, check: Check) -> bool:
        findings = check.run()
        print(findings, end="", flush=True)
        # A file that was edited meanwhile may not be what the key describes.
        if not findings and all(path.stat().st_mtime < passes.since for path in check.reads):
            passes.add(key)
        return not findings

    start = time.monotonic()
    keyed = {passes.key(check.options, check.reads): check for check in checks}
    due = {key: check for key, check in keyed.items() if not passes.has(key)}
    with ThreadPoolExecutor(llvm.JOBS) as pool:
        failed = list(pool.map(passed, due, due.values())).count(False)
    print(f"{title}: {len(keyed) - len(due)} unchanged, {len(due) - failed} passed, {failed} failed "
          f"({time.monotonic() - start:.0f} s)", flush=True)
    return failed == 0
