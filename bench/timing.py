#!/usr/bin/python3
"""Measures the equations for time against the time simulator."""
import itertools
import json
import os
import random
import subprocess
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from statistics import mean, median
from typing import Any

from harness import FREE, Bench, buffers, main, words
from random_machines import Design, design, merging_design, outer_design, real_case, widths, with_tiny_buffers

MACHINES: dict[str, list[str]] = {
    "DRAM": [],
    "the GLB": ["--set=glb.bytes_per_cycle=16"],
    "compute, 128 PEs": ["--set=dram.bytes_per_cycle=4096", "--set=glb.bytes_per_cycle=16384"],
    "compute, 8 PEs": ["--set=dram.bytes_per_cycle=512", "--set=pe.count=8"],
}
TWO_MACHINES = {bound: MACHINES[bound] for bound in ("DRAM", "compute, 128 PEs")}  # For slow sections.
BUFFERS = ((873813, 16384), (65536, 2048), (16384, 1024))
TILERS = [["--variants=prescient"]] + [["--variants=overbooked", f"--y={y}"] for y in (0, 0.1, 0.5, 1)]
SHAPES = ("--shape=k-first", "--shape=square")
ROW_WISE = [["--set=dataflow=row-wise", *case] for case in (
    ["--variants=prescient"], ["--variants=overbooked", "--y=0.5"], ["--variants=naive"],
    ["--variants=overbooked", "--shape=square", "--set=keep=most-read"],
    ["--variants=untiled"], ["--variants=untiled", "--set=buffer=cache"])]
MOST_STEPS = 300_000_000  # A second or two.


def checks(bench: Bench, jobs: Iterable[Sequence[object]], most_steps: int = MOST_STEPS) -> list[Any]:
    """Runs `verify --timing` on each job's one variant. The result is None where that would take too long."""
    def check(job: Sequence[object]) -> Any:
        done = subprocess.run(words([bench.tailors, "verify", *job, "--timing", "--no-values", "--json",
                                     "--threads=1", f"--max-steps={most_steps}"]), capture_output=True)
        if b"--max-steps" in done.stderr:
            return None
        done.check_returncode()
        return json.loads(done.stdout)["results"][0]

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(check, jobs))


def report_errors(bench: Bench, work: str, errors: list[float]) -> None:
    sizes = [abs(error) for error in errors]
    typical = mean(sizes)
    beyond = sum(size > 0.1 for size in sizes)
    bench.report(f"{work}, {len(errors):,} cases",
                 f"mean {typical:.1%}, median {median(sizes):.1%}, from {min(errors):+.1%} to "
                 f"{max(errors):+.1%}; {beyond} beyond 10%", "10% at worst", beyond == 0)


def against_the_simulator(bench: Bench, cases: list[list[str]]) -> None:
    """Checks every combination of matrix, machine and case. Each gets one of BUFFERS, in rotation."""
    paths = bench.all_real()
    errors: list[float] = []
    for turn, (bound, machine) in enumerate(MACHINES.items() if paths else ()):
        jobs = [[str(path), *case, *machine, *buffers(*BUFFERS[(turn + i + j) % len(BUFFERS)])]
                for j, path in enumerate(paths) for i, case in enumerate(cases)]
        found = [(float(check["cycles_error"]), job)
                 for check, job in zip(checks(bench, jobs), jobs) if check]
        report_errors(bench, f"bound by {bound}, {len({job[0] for _, job in found})} matrices",
                      [error for error, _ in found])
        bench.report("its worst case", " ".join(max(found, key=lambda case: abs(case[0]))[1]))
        errors += [error for error, _ in found]
    if errors:
        report_errors(bench, "all", errors)


def simulator(bench: Bench) -> None:
    against_the_simulator(bench, [[shape, *tiler] for shape, tiler in itertools.product(SHAPES, TILERS)])


def row_wise(bench: Bench) -> None:
    against_the_simulator(bench, ROW_WISE)


def drt(bench: Bench) -> None:
    against_the_simulator(bench, [["--variants=drt"]])


def favourites(bench: Bench) -> None:
    """Over a grid of tilings, how much slower the equations' best is than the simulator's best."""
    cuts = [(glb, pe) for glb in (32, 128) for pe in (4, 16, 32, 128) if pe <= glb]
    grid = [f"{m[0]},{k[0]},{n[0]}:{m[1]},{k[1]},{n[1]}" for m, k, n in itertools.product(cuts, repeat=3)]
    errors: list[float] = []
    regrets: dict[str, list[float]] = {"the equations' favourite": [], "guided's choice": []}
    for kind, machine in itertools.product(("uniform", "banded", "rmat", "road"), MACHINES.values()):
        job = [bench.generated(kind, 128, 900), *buffers(256, 48), *machine]
        *found, guided = checks(bench, [*([*job, f"--tiles={tiles}"] for tiles in grid),
                                        [*job, "--variants=guided"]])
        errors += [check["cycles_error"] for check in found]
        fastest = min(check["simulated"]["cycles"] for check in found)
        favourite = min(found, key=lambda check: int(check["modelled"]["cycles"]))
        for regret, check in zip(regrets.values(), (favourite, guided)):
            regret.append(check["simulated"]["cycles"] / fastest)
    report_errors(bench, f"{len(grid):,} tilings of 4 synthetic matrices on {len(MACHINES)} machines", errors)
    for name, regret in regrets.items():
        bench.report(f"{name}, over the grid's fastest, both simulated",
                     f"mean {mean(regret):.3f}, worst {max(regret):.3f}", "1.05", max(regret) <= 1.05)


def guided(bench: Bench) -> None:
    freedoms: dict[str, list[str]] = {"guided's choices": [], "with the dataflow and the split too": FREE}
    for work, freedom in freedoms.items():
        jobs = [[path, "--variants=guided", *freedom, *machine, *buffers(65536, 2048)]
                for path in bench.all_real() for machine in TWO_MACHINES.values()]
        errors = [check["cycles_error"] for check in checks(bench, jobs, 3 * MOST_STEPS) if check]
        if errors:
            report_errors(bench, work, errors)


def report_cases(bench: Bench, work: str, jobs: list[list[str]]) -> None:
    found = [(float(check["cycles_error"]), job) for check, job in zip(checks(bench, jobs), jobs) if check]
    if found:
        report_errors(bench, work, [error for error, _ in found])
        bench.report("its worst case", " ".join(max(found, key=lambda case: abs(case[0]))[1]))


def on_real_matrices(bench: Bench, work: str, cases: int, of: Design) -> None:
    paths = bench.small_real()
    report_cases(bench, work, [real_case(paths, seed, of) for seed in range(cases if paths else 0)])


def real_matrices(bench: Bench) -> None:
    """Random machines, on the real matrices."""
    on_real_matrices(bench, "random machines on real matrices", 300, design)


def outer(bench: Bench) -> None:
    on_real_matrices(bench, "the outer product on real matrices", 150, outer_design)
    in_tiny_buffers(bench, 600, outer_design)


def merging(bench: Bench) -> None:
    on_real_matrices(bench, "row-wise with look-ahead, few ways and any order", 100, merging_design)


def other_widths(bench: Bench) -> None:
    """Random machines with random widths and formats, on real matrices and on synthetic ones that are dense
    enough for bitmaps.
    """
    layers = [bench.generated(kind, rows, nonzeros) for kind, rows, nonzeros in
              (("uniform", 512, 26000), ("rmat", 1024, 60000), ("banded", 2000, 50000))]
    for name, paths in (("real", bench.small_real()), ("synthetic", layers)):
        jobs = [[*real_case(paths, seed), *widths(random.Random(f"widths {seed}"))]
                for seed in range(200 if paths else 0)]
        report_cases(bench, f"random widths on {name} matrices", jobs)


def in_tiny_buffers(bench: Bench, cases: int, of: Design) -> None:
    """Random machines whose PEs hold 1 to 256 nonzeros, on small synthetic matrices."""
    paths = [bench.generated(kind, rows, rows * min(each, 3 if kind == "road" else each))
             for kind in ("uniform", "banded", "rmat", "road")
             for rows, each in ((200, 5), (700, 1), (900, 7))]
    draws = (random.Random(f"tiny {seed}") for seed in range(cases))
    found = [check for check in checks(bench, ([draw.choice(paths), *with_tiny_buffers(draw, of)]
                                               for draw in draws)) if check]
    report_errors(bench, "tiny buffers on synthetic matrices", [check["cycles_error"] for check in found])
    moved = [sum(abs(cycles - check["modelled"]["cycles_spent"][part])
                 for part, cycles in check["simulated"]["cycles_spent"].items())
             / (2 * check["simulated"]["cycles"]) for check in found]
    bench.report("the share of their cycles that is put in another part of `cycles_spent`",
                 f"mean {mean(moved):.1%}, median {median(moved):.1%}, largest {max(moved):.1%}")


def tiny_buffers(bench: Bench) -> None:
    in_tiny_buffers(bench, 2000, design)


if __name__ == "__main__":
    main(__doc__, simulator, row_wise, drt, favourites, guided, real_matrices, other_widths, tiny_buffers,
         outer, merging)
