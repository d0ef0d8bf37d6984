"""Figures of tiles."""
import re
from collections.abc import Iterator, Sequence

from . import _native
from ._needs import need
from ._plot_style import (INK, Axes, add_footnote, axes_or_new, colours_of, matrix_label, plain,
                          use_log_scale)
from ._results import Result, TileResult
from .records import Integers

_OVERBOOKED = "#ee5522"
_NOTES_ON_TILES = ("synthetic", "cut-for-other-hardware", "chosen-y", "chosen-settings")


def _buffer_label(buffer: str) -> str:
    level, operand = buffer.upper().split(".")
    return f"{operand}'s {level} tiles"


def _name_and_notes(result: Result, variants: Sequence[str]) -> tuple[str, list[str]]:
    return (matrix_label(result.workload.name, result.workload.a.synthetic),
            [note.code for note in result.notes
             if note.code in _NOTES_ON_TILES and note.variant in ("", *variants)])


def _curves(result: Result, variants: Sequence[str], buffer: str) -> Iterator[tuple[str, Integers, int]]:
    for variant in variants:
        tiles = result.occupancies(variant, buffer)
        yield variant, tiles, result._buffer(result._place(variant), buffer).capacity


def occupancy(result: Result | TileResult, buffer: str | None = None, *,
              variants: Sequence[str] | None = None, ax: Axes | None = None) -> Axes:
    """The share of nonempty tiles up to each occupancy, with the buffer's capacity marked.

    `buffer` is as in Result. Naive is left out unless `variants` names it.
    """
    if isinstance(result, TileResult):
        if buffer or variants:
            raise TypeError("the result of tile has one buffer and one tiler")
        curves = [(result.strategy, result.occupancies(), result.capacity)]
        title, note_codes = "Tiles", ["synthetic"] * result.matrix.synthetic
    else:
        shown = [variants] if isinstance(variants, str) else variants
        shown = shown or [name for name in result.variants if name != "naive"] or result.variants
        buffer = result._locate(shown[0], buffer)[1]
        curves = list(_curves(result, shown, buffer))
        name, note_codes = _name_and_notes(result, shown)
        title = f"{name}: {_buffer_label(buffer)}"
    curves = [curve for curve in curves if len(curve[1])]
    if not curves:
        raise ValueError(f"{buffer or 'the buffer'} holds no tiles")
    numpy, ax = need("numpy"), axes_or_new(ax)
    colours = colours_of([variant for variant, _, _ in curves])
    for variant, tiles, capacity in curves:
        values, counts = numpy.unique(tiles, return_counts=True)
        ax.step([values[0], *values], [0, *(100 * numpy.cumsum(counts) / len(tiles))], where="post",
                color=colours[variant],
                label=f"{plain(variant)}: {(tiles > capacity).sum():,} of {len(tiles):,} overbook")
    for capacity in sorted({capacity for _, _, capacity in curves}):
        ax.axvline(capacity, color=INK, linestyle="--", linewidth=0.8, label=f"capacity, {capacity:,}")
    use_log_scale(ax.xaxis)
    ax.set(title=title, xlabel="Occupancy (nonzeros)", ylabel="Tiles up to it (%)", ylim=(0, 102))
    ax.legend(frameon=False)
    add_footnote(ax, "Exact counts.", note_codes)
    return ax


def tile_map(result: Result, variant: str | None = None, buffer: str | None = None, *,
             ax: Axes | None = None) -> Axes:
    """The operand's tiles, shaded by how full they leave the buffer, with those that overbook it marked.

    It is the dashboard's map: where tiles are too many to draw, a cell shows the fullest in it.
    `variant` and `buffer` are as in Result.
    """
    place, buffer = result._locate(variant, buffer)
    rows, k, runs, merged, outlines = result._run.map(place, buffer)
    numpy, colors, shades = need("numpy"), need("matplotlib.colors"), _native.MAP_SHADES
    letters = "".join(letter * int(count or 1) for count, letter in re.findall(r"(\d*)([a-z])", runs))
    levels = numpy.array([ord(letter) - ord("a") for letter in letters]).reshape(len(rows) - 1, len(k) - 1)
    palette = colors.ListedColormap(need("matplotlib").colormaps["Blues"](numpy.linspace(0.15, 1, shades)))
    ax = axes_or_new(ax, 5.2, 4.4)
    lined = not merged and not outlines and max(levels.shape) <= 40
    mesh = ax.pcolormesh(k, rows, numpy.ma.masked_where(levels == 0, 100 * (levels - 0.5) / shades),
                         cmap=palette.with_extremes(over=_OVERBOOKED), vmin=0, vmax=100,
                         edgecolors="white" if lined else "none", lw=0.4)
    for top, bottom, left, right in outlines:
        ax.plot([left, right, right, left, left], [top, top, bottom, bottom, top], color="white", lw=0.4)
    ax.figure.colorbar(mesh, ax=ax, extend="max", label="Buffer filled (%); overbooked in orange")
    variant, tiles = result.variants[place], result._buffer(place, buffer)
    name, note_codes = _name_and_notes(result, [variant])
    ax.set(xlim=(0, k[-1]), ylim=(rows[-1], 0), xlabel="K", ylabel="M" if buffer.endswith("a") else "N")
    ax.set_title(f"{name}, {plain(variant)}\n{tiles.overbooked_tiles:,} of {tiles.tiles:,} of "
                 f"{_buffer_label(buffer)} overbook", fontsize="medium")
    add_footnote(ax, "A cell shows the fullest tile in it." if merged else "Exact counts.", note_codes)
    return ax
