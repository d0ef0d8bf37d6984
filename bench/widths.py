#!/usr/bin/python3
"""Measures what precision and storage formats do to the verdict on overbooking."""
import tarfile
from statistics import geometric_mean, median
from typing import Any

from harness import Bench, main, sweep

GRAPH_WIDTHS = ("precision=fp64", "precision=fp32", "precision=fp32 index_bits=21",
                "precision=int8 index_bits=21", "precision=fp32 storage=coo", "precision=fp32 storage=csr",
                "precision=fp32 b=dense:64", "precision=fp32 b=dense:1")
LAYER_WIDTHS = ("precision=fp64", "precision=fp32", "precision=int8 index_bits=16 storage=csr",
                "precision=int8 storage=bitmap")


def sets(*assignments: str) -> list[str]:
    return [f"--set={each}" for text in assignments for each in text.split()]


def verdict(rows: list[Any]) -> str:
    """Table cells for OB against P: the speedup, its range, the energy saving, and the number of runs in
    which P is bound by DRAM.
    """
    speedups = [row["headline"]["speedup"] for row in rows]
    savings = [row["headline"]["energy_ratio"] for row in rows]
    by_dram = sum(row["results"][0]["bottleneck"] == "dram" for row in rows)
    return (f"{geometric_mean(speedups):.2f} ({median(speedups):.2f}) | {min(speedups):.2f} to "
            f"{max(speedups):.2f} | {geometric_mean(savings):.2f} ({median(savings):.2f}) | {by_dram}")


def matrices(bench: Bench) -> None:
    paths = bench.all_real()
    for widths in GRAPH_WIDTHS if paths else ():
        machine = sets("sram.size=2MB pe.count=64 dram.bandwidth=128GB/s", widths)
        bench.report(widths, verdict(sweep(bench, paths, {}, "--variants=P,OB", *machine)))


def layers(bench: Bench) -> None:
    """The layers of a pruned ResNet-50, each times dense activations."""
    archive = bench.shared / "networks/dlmc-rn50-magnitude-0.9.tar.gz"
    if not archive.exists():
        return
    with tarfile.open(archive) as files:
        files.extractall(bench.scratch)
    listing = next(bench.scratch.rglob("rn50_batchsizes.txt")).read_text()
    columns = dict(line.replace(",", " ").split() for line in listing.splitlines())
    for widths in LAYER_WIDTHS:
        rows = [bench.json("run", path, f"--b=dense:{columns[path.stem]}", "--variants=P,OB",
                           *sets("sram.size=256KB pe.count=64 dram.bandwidth=32GB/s", widths))
                for path in sorted(bench.scratch.rglob("*.smtx"))]
        cycles = sum(row["results"][0]["cycles"] for row in rows)
        bench.report(f"{widths}, {len(rows)} layers", f"{verdict(rows)} | {cycles / 1e6:.1f}M")


if __name__ == "__main__":
    main(__doc__, matrices, layers)
