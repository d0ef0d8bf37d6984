#!/usr/bin/python3
"""Measures the speed and memory targets, each as a ratio within this run."""
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np

import commands
from harness import GENERATORS, Bench, at_most, cases, main, name_of, race, take_turns, words


def road(bench: Bench) -> Path:
    return bench.real("USA-road-NE", "road", 1_500_000, 3_900_000)


def coordinates(path: Path) -> tuple[list[int], Any]:
    """The size line, and the entries from 0, of a pattern file."""
    lines = [line for line in path.read_bytes().splitlines() if not line.startswith(b"%")]
    entries = np.array(b" ".join(lines[1:]).split(), dtype=np.int64).reshape(-1, 2) - 1
    return [int(word) for word in lines[0].split()], entries


def with_values(path: Path) -> Path:
    size, entries = coordinates(path)
    values = np.random.default_rng(1).normal(size=len(entries)).tolist()
    real = path.with_name("real.mtx")
    with real.open("w") as out:
        print("%%MatrixMarket matrix coordinate real general", file=out)
        print(*size, file=out)
        out.writelines(f"{row + 1} {col + 1} {value:.15g}\n"
                       for (row, col), value in zip(entries.tolist(), values))
    return real


def faster(bench: Bench, work: str, ours: float, base: float, goal: float, same: bool) -> None:
    figure = f"{base / ours:,.2f}× faster ({ours * 1e3:.4g} ms, {base * 1e3:.5g} ms)"
    bench.report(work, figure + ("" if same else ", ANOTHER ANSWER"), f"{goal:g}× faster",
                 same and base / ours >= goal)


def reading(bench: Bench) -> None:
    packed = road(bench)
    plain = bench.unpacked(packed)
    name = name_of(plain)
    for label, path in ((name, plain), ("the same with real values", with_values(plain))):
        ours, base = race([bench.tailors, "info", path], ["wc", "-l", path])
        at_most(bench, f"`info`, {label}, against `wc -l`", ours, base, 4)
    edges = plain.with_name("edges.txt")
    np.savetxt(edges, coordinates(plain)[1], "%d", "\t")
    ours, base = race([bench.tailors, "info", edges], ["wc", "-l", edges])
    at_most(bench, "`info`, the same as an edge list, against `wc -l`", ours, base, None)
    ours, base = race([bench.tailors, "info", packed], ["gzip", "-dc", packed])
    at_most(bench, f"`info`, {name}.mtx.gz, against `gzip -dc`", ours, base, 0.6)


def running(bench: Bench) -> None:
    path = bench.unpacked(road(bench))
    ours, base = race([bench.tailors, "run", path], ["wc", "-l", path], rounds=21)
    at_most(bench, f"`run`, {name_of(path)}, against `wc -l`", ours, base, 12)
    cage = bench.real("cage11", "banded", 39_000, 560_000)
    seconds, = race([bench.tailors, "run", cage])
    bench.report(f"`run`, {cage.name}", f"{seconds * 1e3:.0f} ms", "50 ms", seconds <= 0.05)


def extraction(bench: Bench) -> None:
    """NumPy has one thread, so we get one too. Both start from coordinates sorted by row."""
    path = bench.unpacked(road(bench))
    size, entries = coordinates(path)
    order = np.lexsort((entries[:, 1], entries[:, 0]))
    rows, cols = entries[order, 0].astype(np.int32), entries[order, 1].astype(np.int32)
    found = cases(bench, "extraction", "^extract/", path, "--threads=1")
    for tiles in ("128", "large"):
        case = found[f"extract/occupancy/{tiles}/{name_of(path)}"]
        side = int(case["side"])
        slabs = -(-size[1] // side)

        def keys() -> Any:
            return rows // side * slabs + cols // side

        def by_unique() -> int:
            return len(np.unique(keys(), return_counts=True)[1])

        def by_bincount() -> int:
            return int(np.count_nonzero(np.bincount(keys())))

        base = min(take_turns(job, rounds=9)[0] for job in (by_unique, by_bincount))
        faster(bench, f"occupancies, {side}×{side} tiles of {name_of(path)}, against NumPy",
               case["real_time"] / 1e6, base, 10, by_unique() == case["tiles"])
        seconds = found[f"extract/fibers/{tiles}/{name_of(path)}"]["real_time"] / 1e6
        bench.report("with each tile's nonempty rows too, which NumPy is spared",
                     f"{base / seconds:.2f}× faster ({seconds * 1e3:.4g} ms)")


def tilers(bench: Bench) -> None:
    path = bench.real("email-Enron", "rmat", 32_768, 300_000)
    ours, base = cases(bench, "prescient", "prescient/square|full-search", path).values()
    faster(bench, f"prescient, square, {name_of(path)}, against counting every candidate",
           ours["real_time"] / 1e6, base["real_time"] / 1e6, 100,
           (ours["rows"], ours["k"]) == (base["rows"], base["k"]))
    found = cases(bench, "swiftiles", "^target/swiftiles")
    for shape, limit in (("k-first", 2), ("square", None)):
        large, small = (found[f"target/swiftiles/{shape}/{size}"]["real_time"] / 1e6
                        for size in ("10M", "1M"))
        at_most(bench, f"Swiftiles, {shape}, 10M against 1M synthetic nonzeros", large, small,
                limit)


def outputs(bench: Bench) -> None:
    for path in (bench.real("email-Enron", "rmat", 32_768, 300_000),
                 bench.real("soc-Epinions1", "rmat", 65_536, 500_000),
                 bench.real("cage11", "banded", 39_000, 560_000),
                 bench.real("poisson3Da", "banded", 13_000, 350_000),
                 bench.real("cnr-2000", "rmat", 131_072, 1_000_000)):
        name = name_of(path)
        found = cases(bench, f"outputs-{name}", "outputs/exact|graphblas", path)
        ours, base = found[f"outputs/exact/{name}"], found.get(f"baseline/graphblas/{name}")
        work = f"exact outputs, {name}, against GraphBLAS"
        if base is None or base.get("error_occurred"):
            bench.report(work, "skipped: it needs libgraphblas-dev, and the memory")
        else:
            faster(bench, work, ours["real_time"] / 1e6, base["real_time"] / 1e6, 4,
                   ours["outputs"] == base["outputs"])


def replay(bench: Bench) -> None:
    gangs, whole_run, base = cases(bench, "replay", "^target/(replay|plain-pass)").values()
    for machine, ours in (("default machine", gangs), ("whole-run bound, with unlimited outputs", whole_run)):
        at_most(bench, f"replay of {ours['tiles']:,.0f} tiles on the {machine}, against summing "
                "their occupancies", ours["real_time"] / 1e6, base["real_time"] / 1e6, 10)


def presets(bench: Bench) -> None:
    for packed in (bench.real("email-Enron", "rmat", 32_768, 300_000),
                   bench.real("soc-Epinions1", "rmat", 65_536, 500_000),
                   bench.real("cnr-2000", "rmat", 131_072, 1_000_000), road(bench)):
        run = [bench.tailors, "run", bench.unpacked(packed)]
        ours, base = race([*run, "--arch", "extensor-45nm"], run, rounds=5)
        at_most(bench, f"`run --arch extensor-45nm`, {name_of(packed)}, against `run`", ours, base, 15)


def outer(bench: Bench) -> None:
    paths = [bench.unpacked(path) for path in bench.all_real()]
    ratios: dict[str, dict[str, float]] = {"outerspace": {}, "sparch": {}}
    for path in [*paths, *(bench.generated(kind, 10**7 // each, 10**7) for kind, each in GENERATORS)]:
        run: list[object] = [bench.tailors, "run", path]
        base, *others = race(run, *([*run, f"--arch={arch}"] for arch in ratios), rounds=5)
        for arch, ours in zip(ratios, others):
            ratios[arch][name_of(path)] = ours / base
    for arch, by_name in ratios.items():
        worst = max(by_name, key=lambda name: by_name[name])
        bench.report(f"`--arch {arch}`, against a default run, over {len(by_name)} matrices",
                     f"median {statistics.median(by_name.values()):.2f}×, at most {by_name[worst]:.2f}× "
                     f"({worst})", "at most 3×", by_name[worst] <= 3)


def reordering(bench: Bench) -> None:
    for kind, each in GENERATORS:
        run: list[object] = [bench.tailors, "run", bench.generated(kind, 10**7 // each, 10**7)]
        base, whole = race(run, [*run, "--set=reorder=rcm"], rounds=5)
        alone = statistics.median(bench.json(*run[1:], "--set=reorder=rcm")["timing"]["reorder_seconds"]
                                  for _ in range(5))
        at_most(bench, f"`rcm` on {kind}, 10M nonzeros, against a default run", alone, base, 2)
        at_most(bench, "the whole run in that order", whole, base, None)
    runs = {name_of(path): bench.json("run", path, "--arch=gamma", "--set=reorder=affinity")
            for path in bench.all_real()}
    if runs:
        seconds = {name: float(run["timing"]["reorder_seconds"]) for name, run in runs.items()}
        worst = max(seconds, key=lambda name: seconds[name])
        hubs = [name for name, run in runs.items() if "hubs_passed_over" in run["workload"]["reorder"]]
        bench.report("`affinity` on the real matrices",
                     f"median {statistics.median(seconds.values()):.2f} s, at most {seconds[worst]:.2f} s "
                     f"({worst}); hubs are passed over in {', '.join(hubs) or 'none'}")


def network(bench: Bench) -> None:
    archive = bench.shared / "networks/dlmc-rn50-magnitude-0.9.tar.gz"
    if not archive.exists():
        print(f"skipped: {archive} is absent", file=sys.stderr)
        return
    folder = bench.scratch / "rn50"
    folder.mkdir()
    subprocess.run(words(["tar", "-xf", archive, "-C", folder]), check=True)
    # The readers' own times leave out starting the program for each layer.
    reading = sum(statistics.median(bench.json("info", layer)["timing"]["read_seconds"] for _ in range(5))
                  for layer in folder.rglob("*.smtx"))
    machines: dict[str, list[str]] = {"the default machine": [],
                                      "512 KB and 64 PEs": ["--set=sram.size=512KB", "--set=pe.count=64"]}
    for label, machine in machines.items():
        (ours,) = race([bench.tailors, "network", folder, "--set=precision=int8", *machine])
        at_most(bench, f"`network`, ResNet-50 at int8 on {label}, against reading it", ours, reading, 20)


if __name__ == "__main__":
    main(__doc__, reading, running, commands.default_runs, commands.hard_cases, commands.skip_ahead,
         commands.other_variants, commands.long_jobs, commands.replays, commands.threads, commands.scaling,
         commands.scaling_of_the_rest, extraction, tilers, outputs, replay, presets, outer, reordering,
         network)
