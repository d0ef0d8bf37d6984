#!/usr/bin/python3
"""Measures sampled cycles against those of tolerance=0, on real matrices and random machines."""
import json
import os
import subprocess
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from statistics import mean, median
from typing import Any

from harness import Bench, main, measure, name_of, words
from random_machines import Design, design, outer_design, real_case, settings

CASES = 300
SECONDS_IN_FULL = 4  # A case that takes longer to count in full is left out.
PE_COUNTS = (1, 4, 8, 16, 32, 64, 128, 256, 1024)
SMALL_MACHINE = settings({"glb.size": "1536KB", "pe.size": "8KB", "pe.count": 64,
                          "dram.bytes_per_cycle": 128})


def result_of(bench: Bench, job: Sequence[str], seconds: float | None = None) -> Any:
    try:
        done = subprocess.run(words([bench.tailors, "run", *job, "--json", "--threads=1"]),
                              capture_output=True, check=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        return None
    return json.loads(done.stdout)["results"][0]


def against_the_whole(bench: Bench, cases: int, of: Design) -> None:
    """Compares sampled cycles and their intervals with the cycles of tolerance=0, which samples nothing."""
    def both(seed: int) -> tuple[Any, int] | None:
        job = real_case(paths, seed, of)
        whole = result_of(bench, [*job, "--set=tolerance=0"], SECONDS_IN_FULL)
        return (result_of(bench, job)["schedule"]["cycles_count"], whole["cycles"]) if whole else None

    if not (paths := bench.small_real()):
        return
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        pairs = [pair for pair in pool.map(both, range(cases)) if pair]
    errors = [abs(count["value"] / truth - 1) for count, truth in pairs]
    near = mean(error <= 0.02 for error in errors)
    bench.report(f"{len(pairs)} of {cases} cases, on {len(paths)} matrices",
                 f"mean error {mean(errors):.2%}, median {median(errors):.2%}, largest {max(errors):.2%}; "
                 f"{near:.1%} within 2%", "95% within 2%, all within 5%",
                 near >= 0.95 and max(errors) <= 0.05)
    sampled = [(count, truth) for count, truth in pairs if count["method"] == "sampled"]
    held = mean(count["interval_95"][0] <= truth <= count["interval_95"][1] for count, truth in sampled)
    bench.report(f"the interval holds, in the {len(sampled)} that were sampled", f"{held:.1%}", "95%",
                 held >= 0.95)
    wrong = sum(count["method"] == "exact" and count["value"] != truth for count, truth in pairs)
    bench.report("results that are called exact and are not", str(wrong), "0", wrong == 0)


def accuracy(bench: Bench) -> None:
    against_the_whole(bench, CASES, design)


def outer(bench: Bench) -> None:
    against_the_whole(bench, CASES // 2, outer_design)


def more_pes(bench: Bench) -> None:
    def slowdown(seed: int) -> float | None:
        """The largest share by which a machine is slower than the same machine with fewer PEs."""
        job = real_case(paths, seed)
        cycles: list[int] = []
        for pes in PE_COUNTS:
            result = result_of(bench, [*job, f"--set=pe.count={pes}", "--set=tolerance=0.5%"], 2)
            if not result:
                return None
            cycles.append(result["cycles"])
        return max(cycles[i] / min(cycles[:i]) for i in range(1, len(cycles))) - 1

    if not (paths := bench.small_real()):
        return
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        found = [each for each in pool.map(slowdown, range(60)) if each is not None]
    bench.report(f"more PEs on the same tiles, {len(found)} cases",
                 f"over 2% slower in {sum(each > 0.02 for each in found)}, and {max(found):.1%} at worst",
                 "2% at worst", max(found) <= 0.02)


def speed(bench: Bench) -> None:
    """Times runs against another build of the program, whose path is in the variable TAILORS_BASELINE."""
    if not (baseline := os.environ.get("TAILORS_BASELINE")):
        return print("speed: set TAILORS_BASELINE to another build of the program")
    paths = [bench.unpacked(path) for path in bench.all_real()]
    machines: list[tuple[str, list[str], int]] = [("a default run", [], 1),
                                                  ("A·A on 64 PEs of 8 KB", SMALL_MACHINE, 3)]
    for work, machine, limit in machines if paths else ():
        ratios = {}
        for path in paths:
            facts = bench.json("info", path)
            by_itself = ["--b=same"] if machine and facts["rows"] == facts["cols"] else []
            job = ["run", path, *machine, *by_itself]
            # The seed changes the size of the samples, so each ratio is over several.
            ours, theirs = zip(*([measure([program, *job, f"--seed={seed}"]).seconds
                                  for program in (bench.tailors, baseline)] for seed in range(9)))
            ratios[name_of(path)] = median(ours) / median(theirs)
        beyond = [f"{name} {ratio:.2f}x" for name, ratio in ratios.items() if ratio > limit]
        bench.report(f"{work}, over the baseline's time",
                     f"median {median(ratios.values()):.2f}x, from {min(ratios.values()):.2f}x; "
                     f"beyond the target: {', '.join(beyond) or 'none'}", f"{limit}x at most", not beyond)


if __name__ == "__main__":
    main(__doc__, accuracy, outer, more_pes, speed)
