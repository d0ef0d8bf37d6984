"""What the measuring scripts share: their arguments, running programs, and the table."""
import argparse
import functools
import gzip
import json
import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parent.parent
# Each kind of synthetic matrix, with its nonzeros per row.
GENERATORS = (("uniform", 10), ("banded", 10), ("rmat", 10), ("road", 3))
Command = Sequence[object]
# The flags that let guided choose the dataflow and the split of the buffers too.
FREE = ["--set=guided.dataflow=true", "--set=guided.split=true"]


class Cost(NamedTuple):
    seconds: float  # By the wall clock.
    peak_bytes: int


def words(command: Command) -> list[str]:
    return [str(word) for word in command]


def measure(command: Command, quiet: bool = True) -> Cost:
    start = time.perf_counter()
    child = subprocess.Popen(words(command), stdout=subprocess.DEVNULL,
                             stderr=subprocess.DEVNULL if quiet else None)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode != 0:
        sys.exit(f"failed: {' '.join(words(command))}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss * 1024)


def measure_apart(command: Command) -> Cost:
    """Like measure(), but starts the command from a new, small process.

    Linux counts a parent's peak memory as its child's too, so a large script would inflate the figure.
    """
    script = "import sys, harness; print(*harness.measure(sys.argv[1:]))"
    seconds, peak_bytes = subprocess.run(words([sys.executable, "-Bc", script, *command]), check=True,
                                         stdout=subprocess.PIPE, cwd=ROOT / "bench").stdout.split()
    return Cost(float(seconds), int(peak_bytes))


def take_turns(*jobs: Callable[[], object], rounds: int) -> list[float]:
    """The median seconds of each job, after one round to warm up."""
    def seconds(job: Callable[[], object]) -> float:
        start = time.perf_counter()
        job()
        return time.perf_counter() - start

    times = [[seconds(job) for job in jobs] for _ in range(rounds + 1)]
    return [statistics.median(column) for column in zip(*times[1:])]


def race(*commands: Command, rounds: int = 11) -> list[float]:
    return take_turns(*(functools.partial(measure, command) for command in commands), rounds=rounds)


class Bench:
    """One run of a script: its sections, their rows, and where things are."""

    def __init__(self, description: str | None, sections: Sequence[str]) -> None:
        parser = argparse.ArgumentParser(description=description)
        parser.add_argument("only", nargs="*", help=f"sections to run: {', '.join(sections)}")
        parser.add_argument("--build", type=Path, default=ROOT / "build")
        parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared",
                            help="a folder with matrices/NAME.mtx.gz")
        arguments = parser.parse_args()
        if set(arguments.only) - set(sections):
            parser.error(f"the sections are {', '.join(sections)}")
        self.sections: list[str] = arguments.only or list(sections)
        self.tailors: Path = arguments.build.resolve() / "bin/tailors"
        self.shared: Path = arguments.shared.resolve()
        self.out: Path = arguments.build / "bench-results"
        self.out.mkdir(exist_ok=True)
        self.scratch = Path()
        self.rows: list[dict[str, object]] = []

    def json(self, *arguments: object) -> Any:
        return json.loads(subprocess.run(words([self.tailors, *arguments, "--json"]), check=True,
                                         capture_output=True).stdout)

    def generated(self, kind: str, rows: int, nonzeros: int, suffix: str = ".mtx") -> Path:
        path = self.scratch / f"synthetic-{kind}-{nonzeros}{suffix}"
        if not path.exists():
            self.json("generate", kind, "--rows", rows, "--nonzeros", nonzeros, "-o", path)
        return path

    def real(self, name: str, kind: str, rows: int, nonzeros: int) -> Path:
        """A real matrix or, where it is absent, a synthetic one that is named as such."""
        path = self.shared / f"matrices/{name}.mtx.gz"
        return path if path.exists() else self.generated(kind, rows, nonzeros, ".mtx.gz")

    def unpacked(self, packed: Path) -> Path:
        path = self.scratch / packed.stem
        with gzip.open(packed) as source, path.open("wb") as copy:
            shutil.copyfileobj(source, copy)
        return path

    def all_real(self) -> list[Path]:
        paths = sorted(self.shared.glob("matrices/*.mtx.gz"))
        if not paths:
            print(f"skipped: there are no matrices in {self.shared}/matrices", file=sys.stderr)
        return paths

    def small_real(self) -> list[Path]:
        """The real matrices that are quick to simulate, or to count in full."""
        return [path for path in self.all_real() if path.stat().st_size < 2_500_000]

    def report(self, work: str, figure: str, target: str = "", met: bool | None = None) -> None:
        verdict = {None: "", True: "met", False: "MISSED"}[met]
        self.rows.append({"work": work, "figure": figure, "target": target, "met": met})
        print(f"| {work} | {figure} | {target} | {verdict} |", flush=True)


def cases(bench: Bench, name: str, pattern: str, *arguments: object) -> dict[str, Any]:
    """Runs Google Benchmark cases, and keeps their JSON. Times are in microseconds."""
    path = bench.out / f"benchmark-{name}.json"
    subprocess.run(words([bench.tailors.with_name("tailors_bench"), *arguments,
                          f"--benchmark_filter={pattern}", f"--benchmark_out={path}"]),
                   check=True, capture_output=True)
    return {case["name"].removesuffix("/real_time"): case
            for case in json.loads(path.read_text())["benchmarks"]}


def at_most(bench: Bench, work: str, ours: float, base: float, limit: float | None) -> None:
    figure = f"{ours / base:.2f}× ({ours * 1e3:.4g} ms, {base * 1e3:.4g} ms)"
    if limit is None:
        bench.report(work, figure)
    else:
        bench.report(work, figure, f"at most {limit:g}×", ours / base <= limit)


def worst_of(bench: Bench, work: str, ratios: dict[str, float], limit: float) -> None:
    names = sorted(ratios, key=lambda name: -ratios[name])
    listed = names if len(names) <= 6 else [name for name in names if ratios[name] > limit] or names[:1]
    figure = (f"median {statistics.median(ratios.values()):.1f}×; "
              + ", ".join(f"{name} {ratios[name]:.1f}×" for name in listed))
    bench.report(work, figure, f"at most {limit:g}×", ratios[names[0]] <= limit)


def sweep(bench: Bench, paths: list[Path], grid: dict[str, Any], *options: object) -> list[Any]:
    study = bench.scratch / "study.json"
    study.write_text(json.dumps({"matrices": [str(path.resolve()) for path in paths], "grid": grid}))
    bench.json("sweep", study, *options, "--out", bench.scratch / "out")
    lines = (bench.scratch / "out/results.jsonl").read_text().splitlines()
    return [json.loads(line) for line in lines]


def buffers(glb: int, pe: int) -> list[str]:
    return ["--set", f"glb.capacity={glb}", "--set", f"pe.capacity={pe}"]


def name_of(path: Path) -> str:
    return path.name.split(".")[0]


def main(description: str | None, *sections: Callable[[Bench], None]) -> None:
    by_name = {section.__name__: section for section in sections}
    bench = Bench(description, list(by_name))
    print(f"{platform.machine()}, {os.cpu_count()} cores\n")
    print("| Work | Measured | Target | |\n|---|---|---|---|")
    for name in bench.sections:
        with tempfile.TemporaryDirectory() as scratch:
            bench.scratch = Path(scratch)
            by_name[name](bench)
    path = bench.out / f"{Path(sys.argv[0]).stem}.json"
    path.write_text(json.dumps(bench.rows, indent=1))
    print(f"\nThe JSON is in {bench.out}")
