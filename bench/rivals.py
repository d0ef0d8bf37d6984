#!/usr/bin/python3
"""Prints the figures of docs/rivals.md from `tailors compare`, and checks the models of other designs."""
import csv
import json
from statistics import geometric_mean, mean, median
from typing import Any

from harness import FREE, Bench, main, measure, race

SIZES = ("512KB", "2MB", "30MB")
SRAM_SIZES = ("512KB", "2MB", "8MB", "32MB")
GUIDED = {"guided": ["--variants=guided"], "guided, free": ["--variants=guided", *FREE]}
CHARGES = {"dram.burst_bytes=1": "gamma,matraptor,outerspace,sparch", "cache.tag_bytes=0": "gamma,sparch",
           "drt.metadata=false": "drt"}
ALL_VARIANTS = "naive,prescient,overbooked,refined,best-y,uniform-occupancy,drt,untiled,tuned"


def machine(size: str) -> list[str]:
    return [f"--set=glb.size={size}", "--set=pe.size=48KB"]


def dram_bytes(result: Any) -> int:
    return sum(result["bytes"]["dram"].values())


def compare(bench: Bench, *options: str) -> Any:
    """Runs `compare` on A·A for the square matrices. All sections use one folder, so rows are reused."""
    return bench.json("compare", *bench.all_real(), "--b=same", "--out", bench.out / "rivals", *options)


def gains(document: Any, design: str, other: str, point: int = 0, free: bool = False) -> list[float]:
    """For each matrix, how many times as fast as `other` the design is."""
    def cycles(name: str) -> list[int]:
        return [(row.get("free_intersection", row) if free else row)["cycles"] for row in document["rows"]
                if (row["design"], row["point"]) == (name, point)]

    return [theirs / ours for ours, theirs in zip(cycles(design), cycles(other))]


def spread(values: list[float]) -> str:
    return (f"{geometric_mean(values):.2f}× (median {median(values):.2f}×, {min(values):.2f}× to "
            f"{max(values):.2f}×; over 1.1× on {sum(value > 1.1 for value in values)}, under 0.9× on "
            f"{sum(value < 0.9 for value in values)})")


def table(bench: Bench) -> None:
    if not bench.all_real():
        return
    document = compare(bench, f"--grid=sram.size={','.join(SRAM_SIZES)}")
    for design in document["designs"]:
        low, high = design["speedup_range"]
        bench.report(f"{design['name']}, {SRAM_SIZES[design['point']]}",
                     f"{design['speedup']:.2f}× (median {design['median_speedup']:.2f}×, {low:.2f}× to "
                     f"{high:.2f}×), {design['wins']} wins, fastest on {design['fastest']}; "
                     f"{design['speedup_with_free_intersection']:.2f}× with free intersection; "
                     f"{design['energy_ratio']:.2f}× less energy, {design['traffic_ratio']:.2f}× less "
                     f"traffic; tax {design['median_tax_passes']:.1f}")
    for point, size in enumerate(SRAM_SIZES):
        for design, other in (("extensor-ob", "drt"), ("gamma", "extensor-ob"), ("gamma", "extensor")):
            for free in (False, True):
                bench.report(f"{design} over {other}, {size}{', free intersection' * free}",
                             spread(gains(document, design, other, point, free)))


def charges(bench: Bench) -> None:
    """What each charge costs the designs that pay it."""
    if not bench.all_real():
        return
    charged = {design["name"]: design for design in compare(bench)["designs"]}
    for setting, designs in CHARGES.items():
        for free in compare(bench, f"--designs={designs}", f"--set={setting}")["designs"]:
            time, energy = (charged[free["name"]][key] / free[key]
                            for key in ("geomean_cycles", "geomean_energy_pj"))
            bench.report(f"{free['name']}, over itself with {setting}",
                         f"{time:.2f}× the time, {energy:.2f}× the energy")
    for metadata in ("true", "false"):
        compare(bench, "--designs=drt", "--set=precision=fp64", "--set=intersection=ideal",
                f"--set=drt.metadata={metadata}")
        with open(bench.out / "rivals/results.jsonl") as lines:
            results = [json.loads(line)["results"][0] for line in lines]
        each = [result["bytes"]["dram"]["b"] / result["nonzeros"]["dram"]["b"] for result in results]
        bench.report(f"drt at fp64, drt.metadata={metadata}", f"{mean(each):.1f} B a nonzero of B")
    plain = compare(bench, "--designs=gamma")["designs"][0]["geomean_cycles"]
    ordered = compare(bench, "--designs=gamma", "--reorder=affinity")["designs"][0]
    bench.report("gamma in affinity order", f"{plain / ordered['geomean_cycles']:.2f}× as fast, for a tax of "
                 f"{ordered['median_tax_passes']:.0f}")


def tilings(bench: Bench) -> None:
    """Other tilings on Tailors, as designs of their own, with intersection free."""
    if not bench.all_real():
        return
    own = {"most-read": {"keep": "most-read"}, "square": {"shape": "square"},
           "guided": {"variants": "guided"},
           "guided-free": {"variants": "guided", "guided.dataflow": True, "guided.split": True}}
    for name, settings in own.items():
        (bench.scratch / f"{name}.json").write_text(json.dumps(settings))
    files = ",".join(str(bench.scratch / f"{name}.json") for name in own)
    document = compare(bench, f"--designs=extensor-ob,drt,{files}", "--set=intersection=ideal")
    for design in document["designs"][2:]:
        for other in ("extensor-ob", "drt"):
            bench.report(f"{design['name']} over {other}", spread(gains(document, design["name"], other))
                         + f"; tax {design['median_tax_passes']:.0f}")


def published(bench: Bench) -> None:
    if not bench.all_real():
        return

    def rows(name: str) -> list[dict[str, str]]:
        with open(bench.shared / f"reference/{name}-results.csv") as file:
            return list(csv.DictReader(file))

    def result_of(row: dict[str, str], *options: str) -> Any:
        path = bench.shared / f"matrices/{row['matrix']}.mtx.gz"
        return bench.json("run", path, "--b=same", *options)["results"][0]

    for row in rows("drt"):
        result = result_of(row, "--arch=drt",
                           *(f"--set={key}={row[key]}" for key in ("glb.size", "glb.split")))
        off = max(abs(count / int(row[f"dram_{part}_bytes"]) - 1) if count else int(row[f"dram_{part}_bytes"])
                  for part, count in result["bytes"]["dram"].items())
        cycles = result["cycles"] / int(row["cycles"]) - 1
        bench.report(f"DRT, {row['matrix']}, {row['glb.size']}, {row['glb.split']}",
                     f"bytes {off:.2%}, cycles {cycles:+.1%}", "1% and 10%",
                     off <= 0.01 and abs(cycles) <= 0.1)
    errors = []
    for row in rows("gamma"):
        result = result_of(row, "--arch=gamma", "--reorder=affinity")
        errors.append((dram_bytes(result) / int(row["dram_bytes"]) - 1,
                       result["cycles"] / int(row["cycles"]) - 1))
        bench.report(f"Gamma, {row['matrix']}", "bytes {:+.1%}, cycles {:+.1%}".format(*errors[-1]))
    off, cycles = (mean(abs(error[i]) for error in errors) for i in (0, 1))
    bench.report("Gamma, on average", f"bytes {off:.1%}, cycles {cycles:.1%}", "5% and 6%",
                 off <= 0.05 and cycles <= 0.06)
    for row in rows("outerspace"):
        total = sum(int(count) for key, count in row.items() if key != "matrix")
        off = dram_bytes(result_of(row, "--arch=outerspace")) / total - 1
        bench.report(f"OuterSPACE, {row['matrix']}", f"bytes {off:+.1%}", "3%", abs(off) <= 0.03)


def guided(bench: Bench) -> None:
    """How far guided is behind any variant, and what it costs."""
    paths = bench.all_real()
    for size in SIZES if paths else ():
        behind = []
        costs: dict[str, list[float]] = {"guided": [], "guided, free": []}
        for path in paths:
            run = ["run", path, *machine(size)]
            *others, ours = bench.json(*run, f"--variants={ALL_VARIANTS},guided")["results"]
            behind.append(ours["cycles"] / min(other["cycles"] for other in others))
            default, = race([bench.tailors, *run], rounds=1)
            for name, cost in costs.items():
                cost.append(measure([bench.tailors, *run, *GUIDED[name]]).seconds / default)
        bench.report(f"guided over the best other variant, {size}", f"{max(behind):.3f} at worst", "1.01",
                     max(behind) <= 1.01)
        for name, cost in costs.items():
            bench.report(f"{name}: its time over that of N, P and OB, {size}",
                         f"mean {geometric_mean(cost):.1f}×, largest {max(cost):.1f}×", "20×",
                         max(cost) <= 20)


if __name__ == "__main__":
    main(__doc__, published, guided, table, charges, tilings)
