"""The jobs on one workload."""
from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from . import _native
from ._arrays import integers
from ._call import Call
from ._operands import Matrix, operands_of
from ._options import Options, Settings, Variant
from ._results import Result, SizeResult, TileResult, VerifyResult
from ._timing import time_tilers
from ._trace import Trace
from ._values import Path, text_of, whole
from ._warnings import warn
from .records import Integers

Variants = Variant | Sequence[Variant]


def run(matrix: Matrix, settings: Settings | None = None, *, b: Matrix | None = None,
        arch: Path | None = None, variants: Variants | None = None, **options: Any) -> Result:
    """Compares tilings of Z = A·B: traffic, cycles and energy.

    Parameters
    ----------
    matrix : a path, a SciPy sparse matrix, a NumPy array or a Workload
        The operand A. Only the positions of its nonzeros matter, not their values.
    settings : dict
        Any of the settings that `tailors settings` lists, as in {"glb.capacity": 65536, "y": "10%"}. The
        value of `keep` or of `cache.policy` may be a function of your own: see Policy.
    b : a matrix, "transpose", "same", "dense:N" or "random:N:DENSITY"
        B, which is A's transpose by default.
    arch : a preset's name or an architecture file
    variants : list of names and functions
        By default naive, prescient and overbooked. A function is a tiler of your own: see Tiler.
    **options
        Settings as keywords, with underscores for dots: sram_size="2MB". Also `name`, for the
        workload; `threads`; `progress`, which is True, False or a function of the stage, the work done
        and the total; and `memory`, `max_expansion`, `energy`, `energy_map` and `energy_bits`, which act
        like the program's flags of those names. `energy_map` and `energy_bits` are dicts.
    """
    given = Options(settings, b=b, arch=arch, variants=variants, **options)
    operands = operands_of(matrix, given)
    with Call(given) as call:
        return Result(_native.run(call, operands))


def trace(matrix: Matrix, settings: Settings | None = None, *, b: Matrix | None = None,
          arch: Path | None = None, variants: Variants | None = None, **options: Any) -> Trace:
    """Extracts the tiles' occupancies, to be replayed on any hardware. The arguments are those of run."""
    given = Options(settings, b=b, arch=arch, variants=variants, **options)
    operands = operands_of(matrix, given)
    with Call(given) as call:
        return Trace(_native.trace(call, operands), given.policies)


def tile(matrix: Matrix, strategy: Variant, capacity: int | str, settings: Settings | None = None, *,
         repeats: int = 1, **options: Any) -> TileResult:
    """Runs one tiler on one operand, for a buffer of `capacity` nonzeros.

    `strategy` is "dense", "prescient", "swiftiles", "refined" or a function. The settings that apply are
    those for reading the matrix, and `shape`, `y`, `k` and `seed`. With `repeats` the tiler is timed, as by
    time_tilers.
    """
    return time_tilers(matrix, capacity, [strategy], settings, repeats=repeats, built_in=False, **options)[0]


def reorder(matrix: Matrix, method: str, settings: Settings | None = None, **options: Any) -> Integers:
    """The order that `reorder=method` gives: for each row of the reordered A, its old number.

    `method` is "degree", "rcm", "affinity" or "random". The affinity order depends on B and on its room in
    the GLB, so give it the arguments that run gets.
    """
    given = Options(settings, reorder=method, **options)
    operands = operands_of(matrix, given)
    with Call(given) as call:
        return integers(_native.reorder(call, operands))


def size(matrix: Matrix, settings: Settings | None = None, *, within: float | str = 0.05,
         buffer: str = "glb", min_capacity: int | str = 256, full_curve: bool = False,
         **options: Any) -> SizeResult:
    """Finds the smallest "glb" or "pe" buffer whose time exceeds the best by at most the share `within`.

    On a large matrix, capacities that are far too small are timed roughly unless `full_curve` is set.
    The other arguments are those of run. The variants are prescient and overbooked by default.
    """
    given = Options(settings, **options)
    operands = operands_of(matrix, given)
    with Call(given) as call:
        return SizeResult(*_native.size(call, operands, text_of("buffer", buffer), text_of("within", within),
                                        text_of("min_capacity", min_capacity), bool(full_curve)))


def verify(matrix: Matrix, settings: Settings | None = None, *, timing: bool = False, values: bool = True,
           max_steps: int | None = None, **options: Any) -> VerifyResult:
    """Checks the model against simulated buffers, and warns if they differ.

    `timing` also runs the time simulator. With it, `values=False` skips the slower count simulator, which
    computes the product's values. A variant whose simulation would take more than `max_steps` is refused. The
    other arguments are those of run.
    """
    given = Options(settings, **options)
    operands = operands_of(matrix, given)
    steps = None if max_steps is None else whole("max_steps", max_steps)
    with Call(given) as call:
        result = VerifyResult(*_native.verify(call, operands, bool(timing), bool(values), steps))
    if not result.ok:
        warn(f"{result.workload.name}: the simulation and the model differ")
    return result
