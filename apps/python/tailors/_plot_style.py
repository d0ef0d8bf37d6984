"""What the figures share."""
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from ._needs import need

Axes: TypeAlias = Any  # matplotlib has no types of its own before 3.8.

INK = "#3c4654"
_COLOURS = {"naive": "#999999", "dense": "#999999", "prescient": "#4477aa", "overbooked": "#ee7733",
            "swiftiles": "#ee7733", "extensor": "#999999", "extensor-p": "#4477aa", "extensor-ob": "#ee7733",
            "drt": "#ccbb44", "gamma": "#228833", "matraptor": "#66ccee", "outerspace": "#aa3377",
            "sparch": "#332288"}
_SPARE_COLOURS = ["#228833", "#aa3377", "#66ccee", "#ccbb44", "#332288", "#cc3311", "#44aa99", "#882255"]


def axes_or_new(ax: Axes | None, width: float = 6.4, height: float = 3.8) -> Axes:
    return ax or need("matplotlib.pyplot").subplots(figsize=(width, height), layout="constrained")[1]


def colours_of(series: Sequence[str]) -> dict[str, str]:
    """A variant or a design has the colour that it has in the dashboard."""
    others = [name for name in series if name not in _COLOURS]
    spare = sorted(_SPARE_COLOURS, key=lambda colour: colour in map(_COLOURS.get, series))
    return {**{name: spare[i % len(spare)] for i, name in enumerate(others)}, **_COLOURS}


def plain(text: object) -> str:
    """Escapes a user's text, so that matplotlib neither takes "$" for mathematics nor hides a legend's label
    that begins with "_".
    """
    escaped = str(text).replace("$", r"\$")
    return " " + escaped if escaped.startswith("_") else escaped


def matrix_label(name: str, synthetic: bool) -> str:
    return plain(name) + (" (synthetic)" if synthetic else "")


def use_log_scale(axis: Any, suffix: str = "") -> None:
    """Makes the axis logarithmic, with plain numbers as labels. Call it after the data is drawn."""
    ticker = need("matplotlib.ticker")
    getattr(axis.axes, f"set_{axis.axis_name}scale")("log")
    low, high = axis.get_view_interval()
    axis.set_major_locator(ticker.MaxNLocator(6, steps=[1, 2, 5, 10]) if high < 5 * low
                           else ticker.LogLocator(subs=(1, 2, 5) if high < 300 * low else (1,)))
    axis.set_major_formatter(lambda value, _: f"{value:,.10g}{suffix}")
    axis.set_minor_formatter(ticker.NullFormatter())


def add_footnote(ax: Axes, sentence: str, note_codes: Iterable[str]) -> None:
    codes = sorted(set(note_codes))
    text = f"{sentence} Notes: {', '.join(codes)}." if codes else sentence
    inches = ax.get_position(original=True).width * ax.figure.get_figwidth()
    ax.annotate(textwrap.fill(text, max(30, int(inches * 18))), (0, 0), (0, -4),
                xycoords=("axes fraction", ax.xaxis.get_tightbbox), textcoords="offset points", va="top",
                fontsize=7, color=INK, annotation_clip=False)
