"""Estimates tiling on sparse tensor accelerators, from exact tile occupancies.

>>> import tailors
>>> result = tailors.run(tailors.generate("rmat", 20_000), sram_size="512KB")
>>> print(result)

The figures are those of the `tailors` program, from the same library. docs/python.md is the manual.
"""
from . import _native, plot, records
from ._compare import Comparison, compare
from ._jobs import reorder, run, size, tile, trace, verify
from ._network import Network, network, save_layers
from ._policies import CacheRequest, KeepRequest, Policy
from ._report import Page, report
from ._results import Result, SizeResult, TileResult, VerifyResult, to_frame
from ._sweep import sweep
from ._tilers import Tiler, TileRequest
from ._timing import TilerTimes, time_tilers
from ._trace import Trace, read_trace, replay
from ._warnings import TailorsWarning
from ._workload import Workload, generate, load

__version__: str = _native.VERSION

__all__ = [
    "CacheRequest", "Comparison", "KeepRequest", "Network", "Page", "Policy", "Result", "SizeResult",
    "TailorsWarning", "TileRequest", "TileResult", "Tiler", "TilerTimes", "Trace", "VerifyResult", "Workload",
    "compare", "generate", "load", "network", "plot", "read_trace", "records", "reorder", "replay", "report",
    "run", "save_layers", "size", "sweep", "tile", "time_tilers", "to_frame", "trace", "verify",
]
