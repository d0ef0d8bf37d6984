#!/usr/bin/python3
"""Measures the equations for time: against the time simulator, and sampled against counted in full."""
import itertools
import json
import os
import subprocess
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from statistics import mean
from typing import Any

from harness import FREE, Bench, buffers, main, name_of, words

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
MOST_GANGS = 5000  # That are quick to count in full.
IN_FULL = "--set=schedule_budget=1e8"


def checks(bench: Bench, jobs: Iterable[Sequence[object]], most_steps: int = MOST_STEPS) -> list[Any]:
    """The timed check of each job's one variant, or None where it would take too long."""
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
    typical = mean(abs(error) for error in errors)
    bench.report(f"{work}, {len(errors):,} cases",
                 f"mean {typical:.1%}, from {min(errors):+.1%} to {max(errors):+.1%}", "5% and 15%",
                 typical <= 0.05 and all(abs(error) <= 0.15 for error in errors))


def against_the_simulator(bench: Bench, cases: list[list[str]]) -> None:
    """Every matrix, machine and case, with the buffers taken in turn."""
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
    """Whether the equations favour a tiling that the simulator does not, among all of a grid."""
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
    bench.report(f"{len(grid):,} tilings of 4 synthetic matrices on {len(MACHINES)} machines",
                 f"mean {mean(abs(error) for error in errors):.1%}, from {min(errors):+.1%} to "
                 f"{max(errors):+.1%}; {sum(abs(error) > 0.15 for error in errors)} beyond 15%")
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


def gangs(bench: Bench) -> None:
    """A sample of the gangs against all of them."""
    paths = [path for path in bench.all_real() if bench.json("info", path)["nonzeros"] < 600_000]
    for bound, machine in TWO_MACHINES.items() if paths else ():
        errors, held = [], []
        for path, shape, tiler in itertools.product(paths, SHAPES, ("prescient", "overbooked")):
            job = ["run", path, shape, f"--variants={tiler}", "--k=all", *machine, *buffers(16384, 2048)]
            schedules = [bench.json(*job, f"--seed={seed}")["results"][0]["schedule"] for seed in (1, 2, 3)]
            if not schedules[0]["measured_gangs"] < schedules[0]["gangs"] <= MOST_GANGS:
                continue
            truth = bench.json(*job, IN_FULL)["results"][0]["cycles"]
            for count in (schedule["cycles_count"] for schedule in schedules):
                errors.append(abs(count["value"] / truth - 1))
                held.append(count["interval_95"][0] <= truth <= count["interval_95"][1])
        bench.report(f"sampled gangs, bound by {bound}, {len(errors)} cases",
                     f"mean error {mean(errors):.1%}, largest {max(errors):.1%}; the interval holds in "
                     f"{mean(held):.0%}", "within 5%, or 95%", max(errors) <= 0.05 or mean(held) >= 0.95)


def steps(bench: Bench) -> None:
    """Sampled skip-ahead steps against counted ones."""
    for path in bench.all_real():
        if name_of(path) not in ("wiki-Vote", "ca-CondMat", "poisson3Da"):
            continue
        job = ("run", path, "--arch=extensor-45nm", *buffers(8192, 1024), "--variants=prescient,overbooked")
        whole = bench.json(*job, "--set=intersection_budget=1e12", IN_FULL)["results"]
        for budget in ("1e6", "1e8"):
            results = bench.json(*job, f"--set=intersection_budget={budget}")["results"]
            errors = [ours["cycles"] / truth["cycles"] - 1 for ours, truth in zip(results, whole)]
            bench.report(f"cycles of P and OB on {name_of(path)}, intersection_budget={budget}",
                         ", ".join(f"{error:+.1%}" for error in errors), "within 5%",
                         max(abs(error) for error in errors) <= 0.05)


if __name__ == "__main__":
    main(__doc__, simulator, row_wise, drt, favourites, guided, gangs, steps)
