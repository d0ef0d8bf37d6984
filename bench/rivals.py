#!/usr/bin/python3
"""Sets overbooking against DRT, a cache and guided, and those models against their published figures."""
import csv
from statistics import geometric_mean, mean, median
from typing import Any

from harness import FREE, Bench, main, measure, race

SIZES = ("512KB", "2MB", "30MB")
RIVALS = {
    "N": ["--variants=naive"],
    "P": ["--variants=prescient"],
    "OB": ["--variants=overbooked"],
    "OB, `keep=most-read`": ["--variants=overbooked", "--set=keep=most-read"],
    "P, square": ["--variants=prescient", "--shape=square"],
    "OB, square": ["--variants=overbooked", "--shape=square"],
    "DRT": ["--variants=drt"],
    "DRT, split 5:50:45": ["--variants=drt", "--set=glb.split=5:50:45"],
    "row-wise P": ["--variants=prescient", "--set=dataflow=row-wise"],
    "the cache": ["--variants=untiled", "--set=dataflow=row-wise", "--set=buffer=cache"],
    "guided": ["--variants=guided"],
    "guided, free": ["--variants=guided", *FREE],
}
CLAIMS = (("OB", "DRT"), ("OB", "DRT, split 5:50:45"), ("OB, square", "DRT"), ("DRT", "P, square"),
          ("guided", "OB"), ("guided, free", "OB"), ("guided, free", "OB, square"), ("guided, free", "DRT"))
ALL_VARIANTS = "naive,prescient,overbooked,refined,best-y,uniform-occupancy,drt,untiled"


def machine(size: str) -> list[str]:
    return [f"--set=glb.size={size}", "--set=pe.size=48KB"]


def dram_bytes(result: Any) -> int:
    return sum(result["bytes"]["dram"].values())


def cells(runs: list[Any], prescient: list[Any]) -> str:
    """A rival's speedup over P, its cycles over the lower bound, and its tax in passes over the operands."""
    results = [run["results"][0] for run in runs]
    baselines = [run["results"][0] for run in prescient]
    gains = [theirs["cycles"] / ours["cycles"] for ours, theirs in zip(results, baselines)]
    bound = geometric_mean(result["lower_bound"]["cycles_ratio"] for result in results)
    tax = median(result["tax"]["nonzeros"] / (2 * run["workload"]["a"]["nonzeros"])
                 for run, result in zip(runs, results))
    return (f"{geometric_mean(gains):.2f} ({median(gains):.2f}) | {bound:.2f} | "
            f"{tax:.{1 if tax < 9.95 else 0}f}")


def table(bench: Bench) -> None:
    paths = bench.all_real()
    if not paths:
        return
    runs = {(name, size): [bench.json("run", path, *machine(size), *options) for path in paths]
            for name, options in RIVALS.items() for size in SIZES}
    for size in SIZES:
        for name, other in CLAIMS:
            pairs = [(ours["results"][0], theirs["results"][0])
                     for ours, theirs in zip(runs[name, size], runs[other, size])]
            gains = [theirs["cycles"] / ours["cycles"] for ours, theirs in pairs]
            traffic = geometric_mean(dram_bytes(theirs) / dram_bytes(ours) for ours, theirs in pairs)
            bench.report(f"{name} over {other}, {size}",
                         f"{geometric_mean(gains):.2f}× as fast (median {median(gains):.2f}×, "
                         f"{min(gains):.2f}× to {max(gains):.2f}×; "
                         f"over 1.1× on {sum(gain > 1.1 for gain in gains)}, under 0.9× on "
                         f"{sum(gain < 0.9 for gain in gains)}), {traffic:.2f}× less traffic")
    for (name, size), found in runs.items():
        if caveats := sum(bool(run["results"][0]["caveats"]) for run in found):
            bench.report(f"{name}, {size}", f"{caveats} of {len(found)} results have a caveat")
    print("\n| Variant |" + "".join(f" {size}: over P | over the bound | tax |" for size in SIZES))
    print("|---|" + "---|" * 3 * len(SIZES))
    for name in RIVALS:
        print(f"| {name} | {' | '.join(cells(runs[name, size], runs['P', size]) for size in SIZES)} |")
    print()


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
                cost.append(measure([bench.tailors, *run, *RIVALS[name]]).seconds / default)
        bench.report(f"guided over the best other variant, {size}", f"{max(behind):.3f} at worst", "1.01",
                     max(behind) <= 1.01)
        for name, cost in costs.items():
            bench.report(f"{name}: its time over that of N, P and OB, {size}",
                         f"mean {geometric_mean(cost):.1f}×, largest {max(cost):.1f}×", "20×",
                         max(cost) <= 20)


if __name__ == "__main__":
    main(__doc__, published, guided, table)
