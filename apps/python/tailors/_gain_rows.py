"""Gains over a baseline, from the rows of results."""
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from . import _native
from ._results import Result, _place_among, to_frame
from .records import DataFrame

Results: TypeAlias = "Result | Iterable[Result] | DataFrame"

_MEASURES = {"speedup": ("cycles", "Speedup"), "energy": ("energy_pj", "Energy saving")}
# Settings from which others are derived come first, so that swept_besides() names the setting that was swept,
# such as a size, and not a capacity that follows from it.
_SETTINGS = sorted((key for key in _native.SETTING_KEYS if key != "variants"),
                   key=lambda key: (key != "arch", not key.endswith(".size"), key.startswith("energy")))


class Gains(NamedTuple):
    rows: DataFrame
    """The rows of the variants to show, with two more columns: `gain`, and `matrix`, a number for each."""
    variants: list[str]
    title: str
    note_codes: set[str]


def _groups(frame: DataFrame, keys: Sequence[str]) -> list[int]:
    """A group number for each row, counted from 0. Rows that agree in the columns `keys` share a number."""
    numbers: dict[tuple[str, ...], int] = {}
    cells = zip(*(map(str, frame[key]) for key in keys))
    return [numbers.setdefault(row, len(numbers)) for row in cells] or [0] * len(frame)


def _varying(frame: DataFrame) -> list[str]:
    return [key for key in _SETTINGS if key in frame and frame[key].nunique(dropna=False) > 1]


def swept_besides(frame: DataFrame, known: Sequence[str] = ()) -> list[str]:
    """The settings that, together with `known`, tell the frame's points apart.

    Each setting that varies is tried in turn, and is kept only if it separates more points.
    """
    keys = list(known)
    told_apart = len(set(_groups(frame, keys)))
    for key in _varying(frame):
        with_key = len(set(_groups(frame, [*keys, key])))
        if with_key > told_apart:
            keys.append(key)
            told_apart = with_key
    return keys[len(known):]


def gains_of(results: Results, baseline: str | None, variants: Sequence[str] | None, measure: str) -> Gains:
    if measure not in _MEASURES:
        raise ValueError(f"the measure is speedup or energy, not {measure!r}")
    column, title = _MEASURES[measure]
    frame: DataFrame = results
    if not hasattr(frame, "columns"):
        frame = to_frame([frame] if isinstance(frame, Result) else frame)
    present = list(frame["variant"].unique())
    if not present:
        raise ValueError("there are no results to draw")
    baseline = baseline or ("prescient" if "prescient" in present else present[0])
    baseline = present[_place_among(present, baseline)]
    others = [name for name in present if name != baseline]
    shown = [variants] if isinstance(variants, str) else list(variants or ())
    # By default naive is left out: it is so much slower that the other bars would be too short to compare.
    shown = shown or [name for name in others if name != "naive"] or others or present
    shown = [present[_place_among(present, name)] for name in shown]

    frame = frame[frame["variant"].isin([baseline, *shown])].reset_index(drop=True).copy()
    frame = frame.assign(matrix=_groups(frame, ["name", "hash"]),
                         run=_groups(frame, ["name", "hash", *_varying(frame)]))
    frame = frame.drop_duplicates(["run", "variant", column])
    if frame.duplicated(["run", "variant"]).any():
        raise ValueError("some variant has two results for one matrix under the same settings")
    base = frame["run"].map(frame[frame["variant"] == baseline].set_index("run")[column])
    if base.isna().any():
        raise ValueError(f"some runs have no result for the baseline, {baseline}")
    frame = frame.assign(gain=(base / frame[column]).where(frame[column] > 0, 1.0))
    return Gains(frame[frame["variant"].isin(shown)], shown, f"{title} over {baseline}",
                 {code for codes in frame["notes"].dropna() for code in codes.split(";")})
