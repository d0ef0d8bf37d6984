"""The dashboard."""
from __future__ import annotations

import html
import json
import os
import re
import tempfile
from collections.abc import Iterable
from typing import Any

from . import _native
from ._call import Call
from ._compare import Comparison
from ._jobs import run
from ._network import Network
from ._operands import Matrix, in_memory
from ._options import Options, Settings
from ._results import Result
from ._values import Path, encoded, file_name, is_path
from ._warnings import warn


class Page:
    """The dashboard's HTML, which needs no network. A notebook shows it in a frame."""

    def __init__(self, text: str, path: str | None) -> None:
        self.html = text
        self.path = path

    def _repr_html_(self) -> str:
        return (f'<iframe sandbox="allow-scripts allow-downloads" srcdoc="{html.escape(self.html)}" '
                'style="width: 100%; height: 80vh; border: 0"></iframe>')

    def __repr__(self) -> str:
        return f"<Page of {len(self.html):,} characters{f', in {self.path}' if self.path else ''}>"


def _holds_results(path: Path) -> bool:
    if not os.path.isfile(path):
        return os.path.isdir(path)
    with open(path, "rb") as file:
        return re.match(rb'(\xef\xbb\xbf)?\s*\{\s*["}]', file.read(256)) is not None


def report(results: Comparison | Network | Result | Matrix | Iterable[Result | Matrix],
           out: Path | None = None, settings: Settings | None = None, **options: Any) -> Page:
    """Makes the dashboard, and writes it to `out` if that is given.

    `results` is any of these, or a list of them: a sweep's folder, a file of results, a Result, or a
    matrix. A matrix is first run, under `settings` and `options`. Sweeps are compared side by side.
    A Comparison or a Network, or its folder, has a page of its own, and is given alone.
    """
    if out is not None:
        _native.check_writable(file_name(out))
    if isinstance(results, (Comparison, Network)):
        with tempfile.TemporaryDirectory(prefix="tailors-") as folder:
            with open(path := os.path.join(folder, "Designs"), "w") as file:
                json.dump(results.to_dict(), file)
            return report(path, out, settings, **options)
    if hasattr(results, "columns") and "cycles" in getattr(results, "columns"):
        raise TypeError("the page needs more than a frame has: give report the sweep's folder")
    one = isinstance(results, Result) or is_path(results) or in_memory(results)
    items: list[Any] = list(results) if isinstance(results, Iterable) and not one else [results]
    if not items:
        raise ValueError("there is nothing to report")
    stored = [item for item in items if is_path(item) and _holds_results(file_name(item))]
    others = [item for item in items if not (is_path(item) and item in stored)]
    runs = [item if isinstance(item, Result) else run(item, settings, **options) for item in others]
    given = Options(settings, **options)
    own = Options(threads=given.take("threads"), progress=given.take("progress"))
    if given.given and all(isinstance(item, Result) for item in others):
        warn(f"{given.given[0][0]} has no effect: no matrix is run")

    sources = [file_name(path) for path in stored]
    title = encoded(runs[0].workload.name if len({each.workload.name for each in runs}) == 1 else "results")
    while title in sources:
        title += b"'"
    held = {title: [each._run for each in runs]} if runs else {}
    with Call(own) as call:
        text = _native.report(call, [*sources, *held], held, b"" if out is None else file_name(out))
    return Page(text, None if out is None else os.fsdecode(out))
