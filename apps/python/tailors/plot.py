"""Figures for papers. Each function draws on `ax`, or on new axes, and returns the matplotlib Axes.

Whatever qualifies the figures, such as a synthetic matrix or a sampled count, is in a line under the
axes. It is `ax.texts[-1]`, for those who would rather have it in their caption.
"""
from ._plot_designs import breakdown, pareto, speedups
from ._plot_gains import gain_against, gains
from ._plot_tiles import occupancy, tile_map

__all__ = ["breakdown", "gain_against", "gains", "occupancy", "pareto", "speedups", "tile_map"]
