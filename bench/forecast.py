#!/usr/bin/python3
"""Fits the constants of lib/tailors/engine/forecast.cc, and sets the forecasts against runs."""
import shutil
import statistics
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares  # type: ignore[import]

from harness import GENERATORS, Bench, main, measure, name_of


def forecast(bench: Bench, *arguments: object) -> dict[str, float]:
    estimate: dict[str, float] = bench.json("sweep", *arguments, "--dry-run")["estimate"]
    return estimate


def spread(ratios: list[float]) -> str:
    return f"median {statistics.median(ratios):.2f}×, from {min(ratios):.2f}× to {max(ratios):.2f}×"


def rates(bench: Bench) -> None:
    """Every file is packed, as the collection's are. The fit is by least squares of logarithms."""
    paths = bench.all_real() + [bench.generated(kind, count // per_row, count, ".mtx.gz")
                                for kind, per_row in GENERATORS for count in (10**7, 10**8)]
    nonzeros = np.array([bench.json("info", path)["nonzeros"] for path in paths], dtype=float)
    runs = [sorted(measure([bench.tailors, "run", path]) for _ in range(3))[1] for path in paths]
    seconds = np.array([run.seconds for run in runs])
    fit = least_squares(lambda x: np.log((np.exp(x[0]) + np.exp(x[1]) * nonzeros) / seconds), [-4, -16])
    per_run, per_nonzero = np.exp(fit.x)
    bench.report(f"kSecondsPerRun and kSecondsPerNonzero, fitted to {len(paths)} matrices",
                 f"{per_run:.2g} and {per_nonzero:.2g}")
    slowness = seconds / (per_run + per_nonzero * nonzeros)
    bench.report("kSlowest", f"{slowness.max():.2g} ({name_of(paths[int(slowness.argmax())])})")
    forecasts = [forecast(bench, path) for path in paths]
    peaks = np.array([run.peak_bytes for run in runs], dtype=float)
    for key, measured in (("seconds", seconds), ("memory_bytes", peaks)):
        bench.report(f"runs over their forecasts, {key}",
                     spread([value / each[key] for value, each in zip(measured, forecasts)]))


def sweep_seconds(bench: Bench, path: Path, *grid: str) -> float:
    folder = bench.scratch / "out"
    times = []
    for _ in range(3):
        times.append(measure([bench.tailors, "sweep", path, *grid, "--out", folder]).seconds)
        shutil.rmtree(folder)
    return statistics.median(times)


def points(bench: Bench) -> None:
    """What each further point of a grid costs."""
    traced = ("--grid=y=5%,10%,20%,40%", "--grid=glb.size=512KB,2MB,8MB,30MB", "--set=pe.size=48KB")
    replayed = (f"--grid=dram.bytes_per_cycle={','.join(str(16 * i) for i in range(1, 42))}",)
    shares, replays, over_forecast = [], [], []
    for path in bench.all_real():
        one = sweep_seconds(bench, path)
        times = [sweep_seconds(bench, path, *grid) for grid in (traced, replayed)]
        shares.append((times[0] - one) / 15 / one)
        replays.append((times[1] - one) / 40)
        over_forecast += [seconds / forecast(bench, path, *grid)["seconds"]
                          for seconds, grid in zip(times, (traced, replayed))]
    if shares:
        bench.report("kShareOfTracing and kSecondsPerReplay",
                     f"{statistics.mean(shares):.2g} and {statistics.mean(replays):.2g}")
        bench.report("those sweeps over their forecasts", spread(over_forecast))


def billion(bench: Bench) -> None:
    """Takes 19 GB of the temporary folder, and about as much memory."""
    path = bench.generated("uniform", 10**8, 10**9)
    seconds, peak_bytes = measure([bench.tailors, "run", path, "--progress"], quiet=False)
    expected = forecast(bench, path)
    bench.report(f"`run`, {name_of(path)}", f"{seconds:.0f} s, {peak_bytes / 1e9:.1f} GB")
    bench.report("its forecast", f"{expected['seconds']:.0f} s, at most {expected['most_seconds']:.0f} s, "
                 f"{expected['memory_bytes'] / 1e9:.1f} GB")


if __name__ == "__main__":
    main(__doc__, rates, points, billion)
