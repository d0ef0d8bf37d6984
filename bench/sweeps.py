#!/usr/bin/python3
"""Measures a sweep against the same work as separate runs, and its memory."""
import itertools
import shutil

from harness import Bench, main, measure


def against_runs(bench: Bench, label: str, grid: dict[str, list[object]], goal: float) -> None:
    paths = bench.all_real()
    if not paths:
        return
    axes = [f"--grid={key}={','.join(map(str, values))}" for key, values in grid.items()]
    points = [[f"--set={key}={value}" for key, value in zip(grid, values)]
              for values in itertools.product(*grid.values())]
    sweep, _ = measure([bench.tailors, "sweep", *paths, *axes, "--out", bench.scratch / "out"])
    # Only the diagonal of the 10 × 10 grid is run separately, and its time is scaled up. It has each value of
    # each setting once.
    diagonal = points[::11]
    runs = len(points) / len(diagonal) * sum(measure([bench.tailors, "run", path, *point, "--json"]).seconds
                                             for point in diagonal for path in paths)
    bench.report(f"{len(paths)} matrices × {len(points)} points, {label}",
                 f"{runs / sweep:.1f}× faster ({sweep:.1f} s, about {runs:.0f} s)", f"{goal:g}× faster",
                 runs / sweep >= goal)


def tiling(bench: Bench) -> None:
    against_runs(bench, "y and capacity vary", {"y": [i / 20 for i in range(1, 11)],
                                                "glb.capacity": [65536 * i for i in range(1, 11)]}, 5)


def replay(bench: Bench) -> None:
    against_runs(bench, "replay settings vary", {"dram.bytes_per_cycle": [16 * i for i in range(1, 11)],
                                                 "glb.fifo": [16 << i for i in range(10)]}, 50)


def memory(bench: Bench) -> None:
    folder = bench.scratch / "many"
    folder.mkdir()
    peaks = []
    for first, last in ((0, 300), (300, 3000)):
        for i in range(first, last):
            bench.json("generate", ("uniform", "banded", "rmat", "road")[i % 4], "--rows", 2000,
                       "--seed", i, "-o", folder / f"m{i}.mtx")
        seconds, peak = measure([bench.tailors, "sweep", folder, "--out", bench.scratch / "out"])
        shutil.rmtree(bench.scratch / "out")
        peaks.append(peak)
        bench.report(f"{last:,} small synthetic matrices", f"{seconds:.1f} s, {peak / 2**20:.0f} MiB at most")
    each = (peaks[1] - peaks[0]) / 2700
    bench.report("memory for each further matrix", f"{each / 1024:.1f} KiB", "flat", peaks[1] < 2 * peaks[0])


def grid(bench: Bench) -> None:
    matrix, out = bench.scratch / "m.mtx", bench.scratch / "out"
    bench.json("generate", "uniform", "--rows", 100, "-o", matrix)
    peaks, forecasts = [], []
    for points in (20_000, 120_000):
        call = ["sweep", matrix, f"--grid=dram.bytes_per_cycle=1..{points}", "--out", out]
        forecasts.append(bench.json(*call, "--dry-run")["estimate"]["memory_bytes"])
        peaks.append(max(measure([bench.tailors, *call])[1] for _ in ("run", "resume")))
        shutil.rmtree(out)
    each, counted = ((pair[1] - pair[0]) / 100_000 for pair in (peaks, forecasts))
    bench.report("memory for each further grid point", f"{each:.0f} B",
                 f"{counted:.0f} B, as --dry-run counts",
                 each <= counted)


if __name__ == "__main__":
    main(__doc__, tiling, replay, memory, grid)
