"""Figures of gains."""
import math
import statistics
from collections.abc import Sequence
from typing import Any

from . import _native
from ._gain_rows import Results, gains_of, swept_besides
from ._options import flattened
from ._plot_style import (INK, Axes, add_footnote, axes_or_new, colours_of, matrix_label, plain,
                          use_log_scale)

_SHARES = ("y", "glb.y", "pe.y")


def _value_label(key: str, value: Any) -> str:
    if isinstance(value, str) or isinstance(value, bool):
        return plain(value)
    if key in _SHARES:
        return f"{100 * value:g}%"
    return _native.short_bytes(int(value)) if key.endswith(".size") and value >= 0 else f"{value:,.10g}"


def gains(results: Results, *, baseline: str | None = None, variants: Sequence[str] | None = None,
          measure: str = "speedup", ax: Axes | None = None) -> Axes:
    """Bars for each matrix and their geometric mean, as in the paper's Figs. 7 and 8.

    `results` is a Result, several, or a sweep's frame at one point of its grid. The baseline is
    prescient by default, or else the first variant. `measure` is "speedup" or "energy".
    """
    rows, shown, title, note_codes = gains_of(results, baseline, variants, measure)
    if swept := swept_besides(rows):
        raise ValueError(f"the results differ in {', '.join(swept)}: choose one point, or use gain_against")
    matrices = rows.drop_duplicates("matrix").set_index("matrix")
    labels = [matrix_label(*each) for each in zip(matrices["name"], matrices["synthetic"])]
    several = len(labels) > 1
    ax = axes_or_new(ax, width=max(6.4, min(20, 0.2 * len(labels) * (len(shown) + 1))))
    colours, width = colours_of(shown), 0.8 / len(shown)
    for place, variant in enumerate(shown):
        values = list(rows[rows["variant"] == variant].set_index("matrix")["gain"].reindex(matrices.index))
        if several:
            complete = all(value > 0 for value in values)
            values.append(statistics.geometric_mean(values) if complete else math.nan)
        ax.bar([i - 0.4 + (place + 0.5) * width for i in range(len(values))], [value - 1 for value in values],
               width, bottom=1, color=colours[variant], label=plain(variant))
    ax.set_xticks(range(len(labels) + several), labels + ["geometric mean"] * several,
                  **({"rotation": 35, "ha": "right", "rotation_mode": "anchor"} if len(labels) > 2 else {}))
    ax.axhline(1, color=INK, linewidth=0.8)
    use_log_scale(ax.yaxis, "×")
    ax.set_ylabel(plain(title))
    ax.legend(frameon=False, loc="lower left", bbox_to_anchor=(0, 1), ncol=min(4, len(shown)))
    add_footnote(ax, "Estimates.", note_codes)
    return ax


def _place_values(ax: Axes, key: str, column: Any) -> dict[Any, float]:
    """Sets up the x axis for a setting, and returns the position of each of its values.

    Words are evenly spaced. Sizes, and numbers that span a wide range, get a logarithmic axis.
    """
    values = list(column.unique())
    if column.dtype.kind not in "iuf":
        ax.set_xticks(range(len(values)), [plain(value) for value in values])
        return {value: place for place, value in enumerate(values)}
    if key in _SHARES:
        ax.xaxis.set_major_formatter(lambda value, _: _value_label(key, value))
    elif min(values) > 0 and max(values) > 8 * min(values) or key.endswith(".size"):
        ax.set_xscale("log")
        ticks = sorted(values)[::math.ceil(len(values) / 8)]
        ax.set_xticks(ticks, [_value_label(key, value) for value in ticks])
        ax.set_xticks([], minor=True)
    return {value: value for value in values}


def gain_against(results: Results, setting: str, *, baseline: str | None = None,
                 variants: Sequence[str] | None = None, measure: str = "speedup",
                 ax: Axes | None = None) -> Axes:
    """The gain against a swept setting, as the paper's Fig. 10 has it against "y".

    A line is the geometric mean over matrices and seeds, and its band their range. Each value of any
    other swept setting has a line of its own. The other arguments are those of gains.
    """
    rows, shown, title, note_codes = gains_of(results, baseline, variants, measure)
    (key, _), = flattened({setting: None})
    if key not in rows or rows[key].isna().any():
        swept = ", ".join(swept_besides(rows)) or "nothing"
        raise KeyError(f"the results have no {key}; they differ in {swept}")
    others = [other for other in swept_besides(rows, [key]) if other != "seed"]
    series = [", ".join([plain(row["variant"])] * (len(shown) > 1 or not others)
                        + [f"{other}={_value_label(other, row[other])}" for other in others])
              for row in rows[["variant", *others]].to_dict("records")]
    ax = axes_or_new(ax)
    places, colours = _place_values(ax, key, rows[key]), colours_of(list(dict.fromkeys(series)))
    counts = set()
    for label, line in rows.assign(x=rows[key].map(places), series=series).groupby("series", sort=False):
        points = line.groupby("x")["gain"].agg([statistics.geometric_mean, "min", "max"])
        counts.update(line.groupby("x")["matrix"].nunique())
        ax.plot(points.index, points["geometric_mean"], marker="o", markersize=3, color=colours[label],
                label=label)
        ax.fill_between(points.index, points["min"], points["max"], color=colours[label], alpha=0.15, lw=0)
    ax.axhline(1, color=INK, linewidth=0.8)
    use_log_scale(ax.yaxis, "×")
    ax.set(xlabel=key, ylabel=plain(title))
    ax.legend(frameon=False)
    matrices = f"{min(counts)} to {max(counts)}" if len(counts) > 1 else str(max(counts))
    seeds = f" and {rows['seed'].nunique()} seeds" if key != "seed" and rows["seed"].nunique() > 1 else ""
    add_footnote(ax, f"Estimates: the geometric mean and the range over {matrices} "
                 f"{'matrix' if matrices == '1' else 'matrices'}{seeds}.", note_codes)
    return ax
