#!/usr/bin/python3
"""Fits the constants of lib/tailors/engine/forecast.cc, and compares the forecasts with real runs."""
import shutil
import statistics
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import least_squares  # type: ignore[import]

from harness import GENERATORS, Bench, Command, Cost, main, measure, measure_apart, name_of

KINDS = {"inner": ["run"], "inner, skip-ahead": ["run", "--set=intersection=skip-ahead"],
         "row-wise": ["run", "--set=dataflow=row-wise"], "row-wise, untiled": ["run", "--arch=gamma"],
         "outer": ["run", "--set=dataflow=outer"], "compare": ["compare"]}


def forecast(bench: Bench, *arguments: object) -> dict[str, float]:
    estimate: dict[str, float] = bench.json("sweep", *arguments, "--dry-run")["estimate"]
    return estimate


def spread(ratios: list[float]) -> str:
    return f"median {statistics.median(ratios):.2f}×, from {min(ratios):.2f}× to {max(ratios):.2f}×"


def cost_of(command: Command) -> Cost:
    """The median of three runs, unless the first is slow."""
    first = measure_apart(command)
    return first if first.seconds > 1 else sorted([first, *map(measure_apart, [command] * 2)])[1]


def fitted(nonzeros: Any, seconds: Any) -> Any:
    """Fits seconds = per_run + per_nonzero × nonzeros by least squares of logarithms, and returns both."""
    fit = least_squares(lambda x: np.log((np.exp(x[0]) + np.exp(x[1]) * nonzeros) / seconds), [-4, -16])
    return np.exp(fit.x)


def rates(bench: Bench) -> None:
    """Fits a row of kRates for each of KINDS. Every file is compressed, as SuiteSparse's are."""
    paths = bench.all_real() + [bench.generated(kind, 10**7 // per_row, 10**7, ".mtx.gz")
                                for kind, per_row in GENERATORS]
    nonzeros = np.array([bench.json("info", path)["nonzeros"] for path in paths], dtype=float)
    for kind, (command, *flags) in KINDS.items():
        runs = [cost_of([bench.tailors, command, path, *flags]) for path in paths]
        seconds = np.array([run.seconds for run in runs])
        per_run, per_nonzero = fitted(nonzeros, seconds)
        slowness = seconds / (per_run + per_nonzero * nonzeros)
        bench.report(f"kRates, fitted to {len(paths)} matrices",
                     f'{{"{kind}", {per_run:.2g}, {per_nonzero:.2g}, {slowness.max():.2g}}}; the slowest is '
                     f"{name_of(paths[int(slowness.argmax())])}")
        bench.report("those runs over that fit", spread(list(slowness)))
        forecasts = [bench.json(command.replace("run", "sweep"), path, *flags, "--dry-run")["estimate"]
                     for path in paths]
        bench.report("their peak memory over its forecast",
                     spread([run.peak_bytes / each["memory_bytes"] for run, each in zip(runs, forecasts)]))


def sweep_seconds(bench: Bench, path: Path, *grid: str) -> float:
    folder = bench.scratch / "out"
    times = []
    for _ in range(2):
        times.append(measure([bench.tailors, "sweep", path, *grid, "--out", folder]).seconds)
        shutil.rmtree(folder)
    return min(times)


def points(bench: Bench) -> None:
    """What each further point of a grid costs."""
    traced = ("--grid=y=5%,10%,20%,40%", "--grid=glb.size=512KB,2MB,8MB,30MB", "--set=pe.size=48KB")
    replayed = (f"--grid=dram.bytes_per_cycle={','.join(str(16 * i) for i in range(1, 42))}",)
    shares, replays, over_forecast = [], [], []
    for path in bench.all_real():
        one = sweep_seconds(bench, path)
        times = [sweep_seconds(bench, path, *grid) for grid in (traced, replayed)]
        shares.append((times[0] - one) / 15 / one)
        replays.append((times[1] - one) / 40 / one)
        over_forecast += [seconds / forecast(bench, path, *grid)["seconds"]
                          for seconds, grid in zip(times, (traced, replayed))]
    if shares:
        bench.report("kShareOfTracing and kShareOfReplaying",
                     f"{statistics.mean(shares):.2g} and {statistics.mean(replays):.2g}")
        bench.report("those sweeps over their forecasts", spread(over_forecast))


def billion(bench: Bench) -> None:
    """Checks the forecast on a billion nonzeros. Takes 19 GB of temporary files, and about as much memory."""
    path = bench.generated("uniform", 10**8, 10**9)
    seconds, peak_bytes = measure([bench.tailors, "run", path, "--progress"], quiet=False)
    expected = forecast(bench, path)
    bench.report(f"`run`, {name_of(path)}", f"{seconds:.0f} s, {peak_bytes / 1e9:.1f} GB")
    bench.report("its forecast", f"{expected['seconds']:.0f} s, at most {expected['most_seconds']:.0f} s, "
                 f"{expected['memory_bytes'] / 1e9:.1f} GB")


if __name__ == "__main__":
    main(__doc__, rates, points, billion)
