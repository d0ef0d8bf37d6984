"""Figures of a comparison of designs. They match the charts of its dashboard page."""
from collections.abc import Iterable, Sequence
from statistics import fmean
from typing import Any

from ._compare import Comparison
from ._plot_style import (INK, Axes, add_footnote, axes_or_new, colours_of, matrix_label, plain,
                          use_log_scale)

_Row = dict[str, Any]

_PART_COLOURS = ["#4477aa", "#66ccee", "#ccbb44", "#aa3377", "#228833", "#999999", "#ee7733"]
_PART_NAMES = {"a": "A", "b": "B", "spilled": "spills", "z": "Z", "dram": "DRAM", "glb": "GLB",
               "pe_buffer": "PE buffers", "multiplier": "multipliers", "adder": "adders",
               "intersection": "comparisons", "waiting_for_dram": "waiting for DRAM",
               "waiting_for_glb": "waiting for the GLB", "waiting_for_other_pes": "waiting for other PEs"}
_TOTALS = {"time": "cycles", "traffic": "dram_bytes", "energy": "energy_pj"}
_COSTS = {"area": ("area_mm2", 1, "area, mm²"), "energy": ("geomean_energy_pj", 1e-9, "energy, mJ"),
          "time": ("geomean_seconds", 1e3, "time, ms")}
_MOST_NAMED = 12


def _document(comparison: Comparison) -> dict[str, Any]:
    if not isinstance(comparison, Comparison):
        raise TypeError(f"this draws what tailors.compare returns, not a {type(comparison).__name__}")
    document = comparison._fields()
    if not document["designs"]:
        raise ValueError("no matrix has the results of all the designs")
    return document


def _one_of(what: str, value: Any, choices: Iterable[Any]) -> None:
    if value not in (listed := list(choices)):
        raise ValueError(f"{what} is one of {', '.join(map(str, listed))}, not {value!r}")


def _note_codes(designs: Iterable[_Row]) -> list[str]:
    return [note["code"] for design in designs for note in design["notes"]]


class _OnMachine:
    """The chosen designs on one machine, and their rows on the matrices that have every result."""

    def __init__(self, comparison: Comparison, point: int | None, designs: Sequence[str] | None) -> None:
        document = _document(comparison)
        if point is None and len(document["points"]) > 1:
            raise ValueError(f"there are {len(document['points'])} machines; choose one with point=0")
        _one_of("point", point or 0, range(len(document["points"])))
        self.machine = document["points"][point or 0]
        self.baseline: str = document["baseline"]
        self.matrices: list[str] = document["matrices"]
        by_name = {each["name"]: each for each in document["designs"] if each["point"] == (point or 0)}
        self.names = list(by_name if designs is None else [designs] if isinstance(designs, str) else designs)
        for name in self.names:
            _one_of("a design", name, by_name)
        self.designs = by_name
        self.rows = {(row["matrix"], row["design"]): row for row in document["rows"]
                     if row["point"] == (point or 0)}

    def label(self, matrix: str) -> str:
        return matrix_label(matrix, self.rows[matrix, self.baseline]["synthetic"])

    def add_footnote(self, ax: Axes, sentence: str, free: bool = False) -> None:
        grid = "".join(f"{value['key']}={value['label']}. " for value in self.machine["grid"])
        charged = not free and any("free_intersection" in row for row in self.rows.values())
        add_footnote(ax, plain(f"Estimates, with 95% intervals. {sentence}{grid}{self.machine['machine']}"
                               + " Inner products pay for skip-ahead intersection." * charged),
                     _note_codes(self.designs[name] for name in [*self.names, self.baseline]))


def speedups(comparison: Comparison, *, point: int | None = None, designs: Sequence[str] | None = None,
             free_intersection: bool = False, ax: Axes | None = None) -> Axes:
    """Bars of each design's speedup over the baseline, for each matrix and as their geometric mean.

    With a grid, `point` is the machine's index in `comparison.points`. With `free_intersection`, no inner
    product pays for intersection, the baseline included.
    """
    on = _OnMachine(comparison, point, designs)
    names = [name for name in on.names if name != on.baseline] or on.names
    key = "speedup_with_free_intersection"
    key = key if free_intersection and key in on.designs[on.baseline] else "speedup"
    labels = [on.label(matrix) for matrix in on.matrices] + ["geometric mean"] * (len(on.matrices) > 1)
    ax = axes_or_new(ax, width=max(6.4, min(20, 0.09 * len(labels) * (len(names) + 1))), height=4.6)
    colours, width = colours_of(names), 0.84 / len(names)
    for place, name in enumerate(names):
        gains = [*(on.rows[matrix, name]["gains"] for matrix in on.matrices), on.designs[name]][:len(labels)]
        errors = [[abs(gain[f"{key}_interval_95"][end] - gain[key]) for gain in gains] for end in (0, 1)]
        ax.bar([i - 0.42 + (place + 0.5) * width for i in range(len(gains))],
               [gain[key] - 1 for gain in gains], width, bottom=1, color=colours[name], label=plain(name),
               yerr=errors, error_kw={"ecolor": INK, "elinewidth": 0.7})
    ax.set_xticks(range(len(labels)), labels,
                  **({"rotation": 35, "ha": "right", "rotation_mode": "anchor"} if len(labels) > 3 else {}))
    ax.axhline(1, color=INK, linewidth=0.8)
    use_log_scale(ax.yaxis, "×")
    ax.set_ylabel(plain(f"speedup over {on.baseline}"))
    ax.legend(frameon=False, loc="lower left", bbox_to_anchor=(0, 1), ncol=min(4, len(names)))
    on.add_footnote(ax, "Intersection is free. " * (key != "speedup"), key != "speedup")
    return ax


def _parts_of(row: _Row, figure: str) -> dict[str, float]:
    if figure != "traffic":
        return dict(row["cycles_spent" if figure == "time" else "energy_pj_by"])
    dram = row["bytes"]["dram"]
    # Under accounting=operands, outputs and spills are not in the total.
    return dict(dram) if row["dram_bytes"] > dram["a"] + dram["b"] else {**dram, "spilled": 0, "z": 0}


def breakdown(comparison: Comparison, figure: str = "time", *, matrix: str | None = None,
              point: int | None = None, designs: Sequence[str] | None = None, ax: Axes | None = None) -> Axes:
    """A stacked bar for each design, relative to the baseline's total.

    `figure` is "time", "traffic" or "energy". Without a `matrix`, a bar is the mean over the matrices. That
    mean is arithmetic, so that the parts add up to the total.
    """
    _one_of("figure", figure, _TOTALS)
    on, key = _OnMachine(comparison, point, designs), _TOTALS[figure]
    if matrix is not None:
        _one_of("matrix", matrix, on.matrices)
    matrices = on.matrices if matrix is None else [matrix]
    totals, lengths = [], []
    for name in on.names:
        pairs = [(on.rows[each, name], on.rows[each, on.baseline][key]) for each in matrices]
        ratios = [[value / unit for value in (row[key], *row[f"{key}_interval_95"])] for row, unit in pairs]
        totals.append([fmean(each) for each in zip(*ratios)])
        lengths.append({part: fmean(_parts_of(row, figure)[part] / unit for row, unit in pairs)
                        for part in _parts_of(pairs[0][0], figure)})

    ax = axes_or_new(ax, height=2.4 + 0.25 * len(on.names))
    places, left = range(len(on.names)), [0.0] * len(on.names)
    parts = [part for part in lengths[0] if any(each[part] > 0 for each in lengths)]
    for part, colour in zip(parts, _PART_COLOURS):
        widths = [each[part] for each in lengths]
        ax.barh(places, widths, left=left, color=colour, label=_PART_NAMES.get(part, part.replace("_", " ")))
        left = [before + width for before, width in zip(left, widths)]
    for place, (total, low, high) in zip(places, totals):
        ax.hlines(place, low, high, color=INK)
        ax.annotate(f"{total:.3g}×", (high, place), (3, 0), textcoords="offset points", va="center")
    ax.set_yticks(places, [plain(name) for name in on.names])
    ax.invert_yaxis()
    ax.set(xlabel=plain(f"{figure} over that of {on.baseline}"))
    ax.set_xlim(0, 1.15 * max(each[2] for each in totals))
    ax.legend(frameon=False, loc="lower left", bbox_to_anchor=(0, 1), ncol=3, fontsize="small")
    on.add_footnote(ax, f"On {matrices[0]}. " if len(matrices) == 1 else
                    f"The arithmetic mean over {len(matrices)} matrices. ")
    return ax


def pareto(comparison: Comparison, x: str = "area", y: str = "time", *, ax: Axes | None = None) -> Axes:
    """A dot for each design on each machine. The large ones are on the Pareto front of all three costs.

    `x` and `y` are each "area", "energy" or "time".
    """
    document = _document(comparison)
    for axis in (x, y):
        _one_of("an axis", axis, _COSTS)

    def place_of(design: _Row) -> list[float]:
        return [design[_COSTS[axis][0]] * _COSTS[axis][1] for axis in (x, y)]

    ax = axes_or_new(ax, height=4.6)
    names = list(dict.fromkeys(design["name"] for design in document["designs"]))
    for name, colour in ((name, colours_of(names)[name]) for name in names):
        own = [design for design in document["designs"] if design["name"] == name]
        ax.scatter(*zip(*map(place_of, own)), s=[48 if each["on_pareto_front"] else 10 for each in own],
                   color=colour, label=plain(name))
    front = [design for design in document["designs"] if design["on_pareto_front"]]
    key = ""
    for number, design in enumerate(front if len(front) <= _MOST_NAMED else (), 1):
        grid = document["points"][design["point"]]["grid"]
        words = [design["name"], *(f"{value['key']}={value['label']}" for value in grid)]
        key += plain(f"{number}: {', '.join(words)}. ")
        ax.annotate(str(number), place_of(design), (5, 0), textcoords="offset points", va="center", size=7)
    use_log_scale(ax.xaxis)
    use_log_scale(ax.yaxis)
    ax.set(xlabel=_COSTS[x][2], ylabel=_COSTS[y][2])
    legend = ax.legend(frameon=False, loc="lower left", bbox_to_anchor=(0, 1), ncol=min(4, len(names)))
    for dot in legend.findobj(type(ax.collections[-1])):
        dot.set_sizes([24])
    add_footnote(ax, f"{key}Estimates: geometric means over {len(document['matrices'])} matrices. Large dots "
                 "are on the Pareto front of area, energy and time. The area leaves out "
                 f"{document['area_leaves_out']}.", _note_codes(document["designs"]))
    return ax
