#!/usr/bin/python3
"""Measures how good the estimates and the tilers are, on the real matrices."""
import csv
import itertools
from collections.abc import Sequence
from statistics import geometric_mean, mean, median
from typing import Any

from harness import Bench, buffers, main, name_of, race, sweep

SHAPES = ("k-first", "square")
BUFFERS = ((873813, 16384), (65536, 4096), (8192, 512))
YS = (0, 0.05, 0.1, 0.22, 0.5, 0.75, 1)
ASSUMPTIONS = ((), ("keep=most-read",), ("buffer=buffet",), ("glb.multicast=false",), ("pe.count=16",),
               ("accounting=operands",), ("pe.capacity=16384",), ("glb.capacity=16384", "pe.capacity=1024"),
               ("schedule=whole-run",), ("dram.latency_cycles=0", "glb.latency_cycles=0"), ("pe.fifo=512",),
               ("arch=idealised",), ("shape=square",), ("shape=square", "glb.capacity.z=unlimited"),
               ("shape=square", "arch=idealised"))


def mean_and_median(gains: Sequence[float]) -> str:
    return f"{geometric_mean(gains):.2f} ({median(gains):.2f})"


def extensor(bench: Bench) -> None:
    """Compares the model with ExTensor's reference results: cycles, DRAM traffic and energy."""
    if not bench.all_real():
        return
    cycles: list[float] = []
    energy: list[float] = []
    traffic: list[float] = []
    with open(bench.shared / "reference/extensor-results.csv") as table:
        for row in csv.DictReader(table):
            job = (bench.shared / f"matrices/{row['matrix']}.mtx.gz", "--b", "same", "--tiles", row["tiles"],
                   "--arch", "extensor-45nm")
            result, = bench.json("run", *job)["results"]
            check, = bench.json("verify", *job, "--timing", "--no-values")["results"]
            simulated = check["simulated"]["cycles"] / int(row["cycles"]) - 1
            cycles.append(result["cycles"] / int(row["cycles"]) - 1)
            energy.append(result["energy_pj"] / 1e9 / float(row["energy_mj"]) - 1)
            parts = {part: count / int(row[f"dram_{part}_bytes"]) - 1
                     for part, count in result["bytes"]["dram"].items()}
            traffic += parts.values()
            bench.report(row["matrix"], f"cycles {cycles[-1]:+.1%}, simulated {simulated:+.1%}, "
                         f"energy {energy[-1]:+.1%}, "
                         + ", ".join(f"{part} {error:+.1%}" for part, error in parts.items()))
    for work, error, limit in (("mean cycle error", mean(abs(each) for each in cycles), 0.05),
                               ("largest traffic error", max(abs(each) for each in traffic), 0.1),
                               ("mean energy error", mean(abs(each) for each in energy), 0.12)):
        bench.report(work, f"{error:.1%}", f"at most {limit:.0%}", error <= limit)


def sampling(bench: Bench) -> None:
    """Compares sampled counts of outputs and spills with exact ones, over 20 seeds."""
    paths = bench.all_real()
    if not paths:
        return
    naive = ("--variants", "naive", "--set")
    exact = {row["workload"]["name"]: row for row in sweep(bench, paths, {}, *naive, "output_counts=exact")}
    rows = sweep(bench, paths, {"seed": "1..20"}, *naive, "output_counts=sampled")
    for label in ("outputs", "spills"):
        def count(row: Any) -> Any:
            return (row["workload"]["output_count"] if label == "outputs"
                    else row["results"][0]["spilled_count"])

        pairs = [(count(row), count(exact[row["workload"]["name"]])["value"]) for row in rows]
        errors = [abs(found["value"] / truth - 1) for found, truth in pairs]
        held = mean(found["interval_95"][0] <= truth <= found["interval_95"][1] for found, truth in pairs)
        bench.report(f"sampled {label}, {len(paths)} matrices × 20 seeds",
                     f"mean error {mean(errors):.2%}, median {median(errors):.2%}, largest {max(errors):.2%}",
                     "within 1%", max(errors) <= 0.01)
        noise = 2 * (0.95 * 0.05 / len(pairs)) ** 0.5
        bench.report("their 95% intervals hold", f"{held:.1%}", f"95% ± {noise:.1%} or more",
                     held >= 0.95 - noise)


def overbooking(bench: Bench) -> None:
    """For each of ASSUMPTIONS: the speedup of OB over P at each y of YS, and its energy saving at y=10%."""
    paths = bench.all_real()
    for changes in ASSUMPTIONS if paths else ():
        options = [*buffers(65536, 2048), "--variants", "prescient,overbooked"]
        options += [f"--{change}" if change.startswith("arch=") else f"--set={change}" for change in changes]
        gains: dict[str, list[float]] = {}
        savings: list[float] = []
        for row in sweep(bench, paths, {"y": YS}, *options):
            gains.setdefault(row["workload"]["name"], []).append(row["ratios"][0]["speedup"])
            if row["settings"]["y"] == 0.1:
                savings.append(row["ratios"][0]["energy_ratio"])
        for name, curve in {} if changes else gains.items():
            bench.report(name, " | ".join(f"{gain:.2f}" for gain in curve))
        bench.report(" ".join(changes) or "the default",
                     " | ".join(mean_and_median(each) for each in (*zip(*gains.values()), savings)))


def refined(bench: Bench) -> None:
    """How far Swiftiles and the refined tiler miss an overbooking rate of 10%, and their tiling tax."""
    for shape in SHAPES:
        errors: dict[str, list[float]] = {"swiftiles": [], "refined": []}
        tiles: dict[str, list[float]] = {"swiftiles": [], "refined": []}
        passes: dict[str, list[float]] = {"swiftiles": [], "refined": []}
        for path in bench.all_real():
            nonzeros = bench.json("info", path)["nonzeros"]
            for parts, seed in itertools.product((150, 600, 2400), (1, 2, 3)):
                found = {name: bench.json("tile", path, "--strategy", name, "--shape", shape, "--seed",
                                          seed, "--capacity", nonzeros // parts) for name in errors}
                if max(result["tiles"] for result in found.values()) < 100:
                    continue
                for name, result in found.items():
                    errors[name].append(100 * abs(result["overbooking_rate"] - 0.1))
                    tiles[name].append(result["tax"]["tiles"])
                    passes[name].append(result["tax"]["nonzeros"] / nonzeros)
        for name in errors if errors["refined"] else ():
            figure = (f"{mean(errors[name]):.2f} points; tax {mean(tiles[name]):,.0f} tiles, "
                      f"{mean(passes[name]):.2f} of the nonzeros")
            judged = name == "refined"
            bench.report(f"{name}, {shape}, {len(errors[name])} cases", figure,
                         "2.5 points" if judged else "", mean(errors[name]) <= 2.5 if judged else None)


def guided(bench: Bench) -> None:
    """Compares guided with the "best of six": the fastest of N, P and OB in either shape of tile."""
    paths = bench.all_real()
    worst, costs = 0.0, []
    for glb, pe in BUFFERS if paths else ():
        over_ob, over_best, bound = [], [], []
        for path in paths:
            run = ["run", path, *buffers(glb, pe)]
            ours, = bench.json(*run, "--variants", "guided")["results"]
            others = {(shape, result["variant"]): result["cycles"] for shape in SHAPES
                      for result in bench.json(*run, "--shape", shape)["results"]}
            over_ob.append(others["k-first", "overbooked"] / ours["cycles"])
            over_best.append(min(others.values()) / ours["cycles"])
            bound.append(ours["lower_bound"]["cycles_ratio"])
            slow, default = race([bench.tailors, *run, "--variants", "guided"],
                                 [bench.tailors, "run", path], rounds=1)
            costs.append(slow / default)
        worst = max(worst, 1 / min(over_best))
        bench.report(f"guided, GLB {glb:,}, PE {pe:,}",
                     f"{mean_and_median(over_ob)}× OB (largest {max(over_ob):.2f}×), "
                     f"{mean_and_median(over_best)}× the best of six, "
                     f"{mean_and_median(bound)}× the lower bound's cycles")
    if paths:
        bench.report("its cycles over the best of six, at worst", f"{worst:.3f}", "1.01", worst <= 1.01)
        bench.report("its time over a default `run`", f"mean {mean(costs):.1f}×, largest {max(costs):.1f}×",
                     "at most 20×", max(costs) <= 20)


def exhaustive(bench: Bench) -> None:
    """Compares guided's choice with the best of a whole grid of tilings, on small synthetic matrices."""
    levels = [(outer, inner) for outer in (32, 64, 128, 256, 512) for inner in (8, 32, 128, 512)
              if inner <= outer] + [(64, 64), (256, 256)]
    grid = [f"{m[0]},{k[0]},{n[0]}:{m[1]},{k[1]},{n[1]}" for m, k, n in itertools.product(levels, repeat=3)]
    paths = [bench.generated(kind, 512, 1500 if kind == "road" else 4000)
             for kind in ("uniform", "banded", "rmat", "road")]
    options = (*buffers(512, 128), "--set", "dram.latency_cycles=20")
    rows = sweep(bench, paths, {"tiles": grid}, *options)
    for objective in ("cycles", "energy", "product"):
        def score(result: Any) -> float:
            return float((1 if objective == "energy" else result["cycles"])
                         * (1 if objective == "cycles" else result["energy_pj"]))

        ours = {name_of(path): score(bench.json("run", path, *options, "--variants", "guided",
                                                "--objective", objective)["results"][0])
                for path in paths}
        ratios = {name: value / min(score(row["results"][0]) for row in rows
                                    if row["workload"]["name"] == name) for name, value in ours.items()}
        bench.report(f"guided's {objective} over a grid of {len(grid):,}, synthetic",
                     ", ".join(f"{name.split('-')[1]} {ratio:.2f}" for name, ratio in ratios.items()),
                     "at most 1.05", max(ratios.values()) <= 1.05)


if __name__ == "__main__":
    main(__doc__, extensor, sampling, overbooking, refined, guided, exhaustive)
