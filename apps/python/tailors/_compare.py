"""Designs side by side on one machine."""
from __future__ import annotations

import io
import json
import os
from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

from . import _native, records
from ._frames import read_rows
from ._operands import Matrix
from ._options import Options, Settings
from ._record import Record
from ._sweep import folder_of, sweep_into
from ._values import Path, file_name, is_path
from .records import DataFrame


class Comparison(Record):
    """The document of `tailors compare --json`. `comparison["gamma"]` is one design's means.

    `tailors.plot` draws it, and `tailors.report` makes its page.
    """

    schema: str
    version: str
    model_version: int
    baseline: str
    matrices: tuple[str, ...]
    """The matrices on which every design has a result. The means are over these."""
    points: tuple[records.Machine, ...]
    designs: tuple[records.ComparedDesign, ...]
    rows: tuple[records.ComparedRow, ...]
    uncharged: tuple[str, ...]
    area_leaves_out: str
    left_out: tuple[records.LeftOut, ...]
    machines_left_out: tuple[str, ...]
    missing: tuple[str, ...]

    @classmethod
    def from_dict(cls, document: dict[str, Any]) -> Comparison:
        """From to_dict(), or from the compare.json of a folder."""
        _native.show_comparison(json.dumps(document))
        return cls(document)

    def __reduce__(self) -> tuple[Any, ...]:
        return Comparison, (self._fields(),)

    def __getitem__(self, design: str | tuple[str, int]) -> records.ComparedDesign:
        """With a grid, give the machine's index in `points` too: `comparison["gamma", 2]`."""
        if isinstance(design, str) and len(self.points) > 1:
            raise KeyError(f"there are {len(self.points)} machines; give one, as in [{design!r}, 0]")
        wanted = (design, 0) if isinstance(design, str) else design
        for each in self.designs:
            if (each.name, each.point) == wanted:
                return each
        raise KeyError(f"{design!r} is not among {', '.join(dict.fromkeys(d.name for d in self.designs))}")

    def to_frame(self) -> DataFrame:
        """compare.csv: a row for each matrix, machine and design."""
        text = _native.show_comparison(json.dumps(self._fields()))[1]
        return read_rows(io.StringIO(text), ("matrix", "design", "baseline", "notes"))

    def __str__(self) -> str:
        return _native.show_comparison(json.dumps(self._fields()))[0]

    def __repr__(self) -> str:
        return (f"<Comparison of {len({row.design for row in self.rows})} designs on {len(self.matrices)} "
                f"matrices, against {self.baseline}>")

    def _repr_html_(self) -> str:
        return f'<pre class="tex2jax_ignore mathjax_ignore">{escape(str(self))}</pre>'


def design_words(designs: Path | Iterable[Path] | None) -> list[bytes]:
    if designs is None:
        return []
    listed: Any = [designs] if is_path(designs) else designs
    if isinstance(designs, str):
        listed = designs.split(",")
    if isinstance(listed, Mapping) or not (listed := list(listed)) or not all(map(is_path, listed)):
        raise TypeError("designs is a list of built-in designs' names and of architecture files")
    return [file_name(design) for design in listed]


def compare(paths: Matrix | Iterable[Matrix] | Mapping[str, Matrix], settings: Settings | None = None, *,
            designs: Path | Iterable[Path] | None = None, baseline: Path | None = None,
            grid: Settings | None = None, out: Path | None = None, **options: Any) -> Comparison:
    """Runs accelerator designs on one machine, over many matrices, as `tailors compare` does.

    Parameters
    ----------
    paths, grid, out
        As for sweep.
    settings, **options
        The machine that all the designs get. By default it has 2 MB of SRAM, 64 PEs, 128 GB/s and fp32.
    designs : list
        Architecture files, and any of extensor, extensor-p, extensor-ob, drt, gamma, matraptor, outerspace
        and sparch. "all" stands for those eight, which are the default.
    baseline : str
        The design that gains are measured against: by default extensor-p, or else the first.

    A matrix that fails gets a warning, and is listed in `left_out`.
    """
    words = (design_words(designs), b"" if baseline is None else file_name(baseline))
    with folder_of(out) as folder:
        sweep_into(folder, paths, grid, Options(settings, **options), words)
        with open(os.path.join(folder, "compare.json"), "rb") as file:
            return Comparison(json.load(file))
