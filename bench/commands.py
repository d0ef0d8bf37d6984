"""The sections of targets.py that time whole commands: each against reading its matrix, or against a run."""
import statistics
from pathlib import Path
from typing import NamedTuple

import numpy as np

from harness import (GENERATORS, Bench, at_most, buffers, cases, measure, measure_apart, name_of, race,
                     worst_of)

NONZEROS = 10**7
SKIP_AHEAD = "--set=intersection=skip-ahead"
SMALL_PES = "--set=pe.size=8KB"


class Row(NamedTuple):
    """A command without its matrix, and the most that it may take over the time of another."""
    command: tuple[str, ...]
    against: tuple[str, ...]
    limit: float

    def label(self) -> str:
        return f"`{' '.join(self.command)}`, against `{' '.join(self.against)}`"


INFO = ("info",)
RUN = ("run",)
DEFAULT = Row(RUN, INFO, 8)
SQUARE = Row(("run", "--shape=square"), INFO, 15)
SKIPPING = (Row(("run", SKIP_AHEAD), RUN, 5), Row(("run", SKIP_AHEAD, SMALL_PES), ("run", SMALL_PES), 5))
GAMMA = Row(("run", "--arch=gamma"), INFO, 15)
OUTER = Row(("run", "--set=dataflow=outer"), INFO, 15)
CACHE = Row(("run", "--set=dataflow=row-wise", "--set=buffer=cache"), INFO, 15)
OTHERS = (Row(("run", "--variants=drt"), INFO, 15), GAMMA, CACHE, Row(("run", "--variants=best-y"), INFO, 15),
          OUTER, Row(("run", "--variants=guided"), INFO, 30))
ON_RMAT = (Row(("trace", "-o", "/dev/null"), RUN, 3), Row(("size",), RUN, 6), Row(("size", "--json"), RUN, 6))


def on(bench: Bench, path: Path, command: tuple[str, ...]) -> list[object]:
    return [bench.tailors, command[0], path, *command[1:]]


def seconds_of(bench: Bench, row: Row, path: Path) -> list[float]:
    """Of the row's command and its baseline. A slow command gets fewer turns."""
    commands = [on(bench, path, command) for command in (row.command, row.against)]
    first = [measure(command).seconds for command in commands]
    return first if first[0] > 3 else race(*commands, rounds=3 if first[0] > 0.3 else 7)


def on_one(bench: Bench, row: Row, path: Path) -> None:
    ours, base = seconds_of(bench, row, path)
    at_most(bench, f"{row.label()}, {name_of(path)}", ours, base, row.limit)


def on_each(bench: Bench, row: Row, paths: list[Path], which: str) -> list[float]:
    ratios = {}
    for path in paths:
        ours, base = seconds_of(bench, row, path)
        ratios[name_of(path)] = ours / base
    if ratios:
        worst_of(bench, f"{row.label()}, {which}", ratios, row.limit)
    return list(ratios.values())


def synthetic(bench: Bench, nonzeros: int = NONZEROS) -> list[Path]:
    return [bench.generated(kind, nonzeros // per_row, nonzeros) for kind, per_row in GENERATORS]


def real(bench: Bench) -> list[Path]:
    """Plain files are the harder case, since unpacking slows the baseline too."""
    return [bench.unpacked(path) for path in bench.all_real()]


def band_with_a_full_row_and_column(bench: Bench, rows: int) -> Path:
    """Ten nonzeros in a row, on average."""
    inner = np.arange(1, rows)
    band = np.stack([np.repeat(inner, 8), (inner[:, None] + np.arange(-4, 4)).ravel()], axis=1)
    entries = np.concatenate([band[(band[:, 1] > 0) & (band[:, 1] < rows)], [[0, 0]],
                              np.stack([0 * inner, inner], axis=1), np.stack([inner, 0 * inner], axis=1)])
    path = bench.scratch / f"synthetic-band-with-a-full-row-and-column-{10 * rows}.mtx"
    with path.open("w") as out:
        print(f"%%MatrixMarket matrix coordinate pattern general\n{rows} {rows} {len(entries)}", file=out)
        out.writelines(f"{row} {col}\n" for row, col in (np.unique(entries, axis=0) + 1).tolist())
    return path


def default_runs(bench: Bench) -> None:
    weights = bench.scratch / "synthetic-2-of-4.mtx"
    bench.json("generate", "2:4", "--rows", round((2 * NONZEROS) ** 0.5 / 4) * 4, "-o", weights)
    generated = [*synthetic(bench), bench.generated("block", NONZEROS // 10, NONZEROS), weights]
    ratios = (on_each(bench, DEFAULT, generated, "each generator")
              + on_each(bench, DEFAULT, real(bench), "each real matrix"))
    median = statistics.median(ratios)
    bench.report("the median of all those", f"{median:.2f}×", "at most 3×", median <= 3)
    from_gz = {name_of(path): race(on(bench, path, RUN), rounds=5)[0] for path in bench.all_real()}
    if from_gz:
        slowest = max(from_gz, key=lambda name: from_gz[name])
        bench.report("`run`, each real matrix, from .gz",
                     f"median {statistics.median(from_gz.values()) * 1e3:.0f} ms, slowest "
                     f"{from_gz[slowest] * 1e3:.0f} ms ({slowest})", "2 s", from_gz[slowest] < 2)


def hard_cases(bench: Bench) -> None:
    for rows in (NONZEROS // 100, NONZEROS // 10):
        on_one(bench, Row(RUN, INFO, 12), band_with_a_full_row_and_column(bench, rows))
    on_one(bench, SQUARE, bench.generated("uniform", NONZEROS // 10, NONZEROS))
    nearly_empty = bench.generated("uniform", NONZEROS, 1000)
    tiny_buffers = Row(("run", *buffers(256, 16)), INFO, 10)
    on_one(bench, tiny_buffers, nearly_empty)
    peak = measure_apart([*on(bench, nearly_empty, tiny_buffers.command), "--memory=480M"]).peak_bytes
    bench.report("its peak memory under `--memory 480M`", f"{peak / 2**20:.0f} MiB", "at most 480 MiB",
                 peak <= 480 * 2**20)


def skip_ahead(bench: Bench) -> None:
    for which, paths in (("each generator", synthetic(bench)), ("each real matrix", real(bench))):
        for row in SKIPPING:
            on_each(bench, row, paths, which)


def other_variants(bench: Bench) -> None:
    for row in OTHERS:
        on_each(bench, row, synthetic(bench), "each generator")


def long_jobs(bench: Bench) -> None:
    on_each(bench, Row(("compare",), RUN, 15), real(bench), "each real matrix")
    for row in ON_RMAT:
        on_one(bench, row, bench.generated("rmat", NONZEROS // 10, NONZEROS))


def replays(bench: Bench) -> None:
    """The model alone, on a trace in memory, against the whole program's run."""
    shares, times = [], []
    for path in real(bench):
        replay, = cases(bench, "replay-default", "^replay-default-machine/", path,
                        "--benchmark_min_time=0.1").values()
        times.append(replay["real_time"] / 1e6)
        shares.append(times[-1] / race(on(bench, path, RUN), rounds=5)[0])
    if shares:
        median = statistics.median(shares)
        bench.report("a replay of N, P and OB, against `run`, median over the real matrices",
                     f"1/{1 / median:.0f} ({statistics.median(times) * 1e3:.2f} ms)", "at most 1/200",
                     median <= 1 / 200)


def threads(bench: Bench) -> None:
    """Two programs of one thread each share nothing, so they show what the second core can give."""
    for path in synthetic(bench):
        run = [*on(bench, path, RUN), "--threads"]
        one, two, both = race([*run, 1], [*run, 2], ["sh", "-c", '"$@" & "$@"; wait', "-", *run, 1], rounds=7)
        bench.report(f"`run`, {name_of(path)}, two threads against one",
                     f"{one / two:.2f}× faster; two runs of one thread side by side, {2 * one / both:.2f}×",
                     "1.8× faster", one / two >= 1.8)


def grow(bench: Bench, rows: dict[str, list[Row]], with_memory: bool) -> None:
    """`rows` are by generator. At the default capacities, both buffers overflow at either size.

    A time of under a minute is the best of a few, since a first run may have to wait for a virtual
    machine's host to supply memory.
    """
    growth: dict[Row, dict[str, float]] = {}
    memory: dict[Row, dict[str, float]] = {}
    for kind, per_row in GENERATORS:
        paths = [bench.generated(kind, count // per_row, count) for count in (NONZEROS, 10 * NONZEROS)]
        nonzeros = bench.json("info", paths[1])["nonzeros"]
        for row in rows[kind]:
            small, large = (on(bench, path, row.command) for path in paths)
            first = measure_apart(large)
            seconds, peak_bytes = first if first.seconds > 60 else min(first, measure_apart(large))
            growth.setdefault(row, {})[kind] = seconds / min(measure(small).seconds for _ in range(3))
            memory.setdefault(row, {})[kind] = peak_bytes / nonzeros
        for path in paths:
            path.unlink()
    for row in growth:
        worst_of(bench, f"`{' '.join(row.command)}`, 100M against 10M synthetic nonzeros", growth[row], 12)
        figure = ", ".join(f"{kind} {peak:.1f}" for kind, peak in memory[row].items())
        bench.report("its peak memory, in bytes a nonzero", figure, "at most 16" if with_memory else "",
                     max(memory[row].values()) <= 16 if with_memory else None)


def scaling(bench: Bench) -> None:
    """Each dataflow."""
    grow(bench, {kind: [DEFAULT, GAMMA, CACHE, OUTER] for kind, _ in GENERATORS}, True)


def scaling_of_the_rest(bench: Bench) -> None:
    """Takes about half an hour."""
    rest = [*SKIPPING, *(row for row in OTHERS if row not in (GAMMA, CACHE, OUTER))]
    own = {"uniform": [SQUARE], "rmat": list(ON_RMAT)}
    grow(bench, {kind: rest + own.get(kind, []) for kind, _ in GENERATORS}, False)
