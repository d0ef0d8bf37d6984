#!/usr/bin/python3
"""Measures the speed of the build's Python package, mostly as ratios to baselines timed in the same run."""
import importlib
import statistics
import sys
from pathlib import Path
from typing import Any

from harness import Bench, main, measure, name_of, take_turns


def package(bench: Bench) -> Any:
    sys.path.insert(0, str(bench.tailors.parent.parent / "python"))
    return importlib.import_module("tailors")


def matrices(bench: Bench) -> list[Path]:
    return bench.all_real() or [bench.generated(kind, 10**5, 300_000, ".mtx.gz") for kind in ("rmat", "road")]


def running(bench: Bench) -> None:
    """Times `run` on a matrix in memory against the program on a file.

    The file is uncompressed Matrix Market without values, which is the text that the program reads fastest.
    """
    tailors, ratios = package(bench), {}
    for packed in matrices(bench):
        path = bench.unpacked(packed)
        csr = tailors.load(path).to_scipy()
        ours, base = take_turns(lambda: tailors.run(csr).to_dict(),
                                lambda: measure([bench.tailors, "run", path, "--json"]), rounds=11)
        ratios[name_of(path)] = ours / base
    worst = max(ratios, key=lambda name: ratios[name])
    bench.report(f"`run` on a CSR matrix, against the program on its file, over {len(ratios)} matrices",
                 f"mean {statistics.geometric_mean(ratios.values()):.2f}×, "
                 f"at most {ratios[worst]:.2f}× ({worst})", "at most 1×", ratios[worst] <= 1)


def replay(bench: Bench) -> None:
    """Times a replay and the reading of its cycles. Each has a new bandwidth, so that no result is reused."""
    tailors = package(bench)
    bandwidths = iter(range(10**9))
    for label, options in (("N, P and OB", {}), ("P and OB", {"variants": "P,OB"}),
                           ("N, P and OB under `idealised`", {"arch": "idealised"})):
        times = {}
        for path in matrices(bench):
            trace = tailors.trace(path, **options)
            times[name_of(path)], = take_turns(
                lambda: trace.replay(dram_bytes_per_cycle=64 + next(bandwidths) / 1000)[-1].cycles, rounds=51)
        worst = max(times, key=lambda name: times[name])
        bench.report(f"a replay of {label}",
                     f"median {statistics.median(times.values()) * 1e3:.2f} ms, "
                     f"at most {times[worst] * 1e3:.2f} ms ({worst}); "
                     f"{sum(each < 1e-3 for each in times.values())} of {len(times)} under 1 ms",
                     "under 1 ms", times[worst] < 1e-3)


def looping(bench: Bench) -> None:
    tailors = package(bench)
    path = bench.real("email-Enron", "rmat", 40_000, 400_000)
    grid = {"glb.capacity": [2**power for power in range(14, 19)], "y": [0.05, 0.1, 0.2, 0.4],
            "dram.bytes_per_cycle": [16, 32, 64, 128, 256]}

    def loop() -> None:
        workload = tailors.load(path)
        tailors.to_frame(workload.run(glb_capacity=capacity, y=y, dram_bytes_per_cycle=bandwidth)
                         for capacity in grid["glb.capacity"] for y in grid["y"]
                         for bandwidth in grid["dram.bytes_per_cycle"])

    ours, base = take_turns(loop, lambda: tailors.sweep(path, grid, progress=False), rounds=3)
    bench.report(f"a loop over 100 settings on a loaded {name_of(path)}, against a sweep of them",
                 f"{ours / base:.2f}× ({ours:.2f} s, {base:.2f} s)", "at most 1.1×", ours / base <= 1.1)


def policies(bench: Bench) -> None:
    """Times policies that are written in Python, on about a million reads of B's rows."""
    workload = package(bench).generate("rmat", 100_000, nonzeros=10**6)
    machine: dict[str, object] = {"dataflow": "row-wise", "variants": "untiled", "glb.capacity": 65536}
    cases: list[tuple[str, dict[str, object], str, object]] = [
        ("a cache policy", {"buffer": "cache"}, "cache.policy", lambda request: request.count),
        ("a keep policy", {}, "keep", lambda request: request.reads / request.group_nonzeros)]
    for work, common, key, function in cases:
        ours, base = take_turns(lambda: workload.run({**machine, **common, key: function}),
                                lambda: package(bench).run(workload.to_scipy(), {**machine, **common}),
                                rounds=3)
        bench.report(f"{work} in Python on {workload.nnz:,} reads, against a whole run without it",
                     f"{ours / base:.2f}× ({ours:.2f} s, {base:.2f} s)")


def rcm(bench: Bench) -> None:
    """Times reverse Cuthill-McKee against SciPy's. Both are given a matrix in memory."""
    tailors, graphs = package(bench), importlib.import_module("scipy.sparse.csgraph")
    for kind in ("uniform", "rmat"):
        matrix = tailors.generate(kind, 10**6, nonzeros=10**7).to_scipy()
        ours, base = take_turns(lambda: tailors.reorder(matrix, "rcm"),
                                lambda: graphs.reverse_cuthill_mckee(matrix), rounds=3)
        bench.report(f"`rcm` on {kind}, 10M nonzeros, against SciPy's",
                     f"{base / ours:.1f}× faster ({ours:.2f} s, {base:.2f} s)")


if __name__ == "__main__":
    main(__doc__, running, replay, looping, policies, rcm)
