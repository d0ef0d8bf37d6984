"""Figures for papers. Each function draws on `ax`, or on new axes, and returns the matplotlib Axes.

Caveats, such as a synthetic matrix or a sampled count, are in a footnote under the axes. The footnote is
`ax.texts[-1]`, in case you would rather move it to your caption.
"""
from ._plot_designs import breakdown, pareto, speedups
from ._plot_gains import gain_against, gains
from ._plot_tiles import occupancy, tile_map

__all__ = ["breakdown", "gain_against", "gains", "occupancy", "pareto", "speedups", "tile_map"]
