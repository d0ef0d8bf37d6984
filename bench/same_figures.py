#!/usr/bin/python3
"""Checks that two builds of the program agree. Use it after a change that is meant to alter no figure.

    bench/same_figures.py OLD_PROGRAM NEW_PROGRAM MATRIX...

Each matrix goes through every dataflow, variant and command under a range of machines. The exit statuses,
the JSON (but for its timing) and the bytes of the traces must be equal.
"""
import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

SMALL = "--set=glb.capacity=8192 --set=pe.capacity=256"
ROW_WISE = f"{SMALL} --set=dataflow=row-wise"
MACHINES = [
    "", "--arch=idealised", "--arch=paper", "--arch=extensor-45nm", "--arch=gamma", "--arch=drt",
    "--set=glb.size=512KB --set=pe.size=8KB --set=glb.split=2:5:1 --set=pe.count=16",
    f"{SMALL} --variants=refined,best-y,uniform-occupancy,drt,untiled",
    f"{SMALL} --shape=square --seed=7 --set=glb.capacity.z=2000 --set=output_budget=1e5",
    f"{SMALL} --set=keep=most-read --y=0.6",
    f"{SMALL} --set=keep=most-read --set=moving=rescan --shape=square --y=0.6",
    f"{SMALL} --set=buffer=buffet --set=levels=independent --set=glb.multicast=false",
    f"{SMALL} --set=intersection=skip-ahead --set=schedule=tile-pair --set=intersection_budget=1e6",
    f"{SMALL} --b=dense:16 --variants=P,OB,uniform-occupancy",
    f"{ROW_WISE} --y=0.6", f"{ROW_WISE} --y=0.6 --set=keep=most-read --set=storage=csr",
    f"{ROW_WISE} --set=buffer=cache --shape=square --variants=OB,untiled",
    "--set=glb.capacity=8192 --set=pe.capacity=16384 --set=accounting=operands",
]
SEARCHES = [
    SMALL, ROW_WISE, f"{SMALL} --arch=idealised", f"{SMALL} --set=objective=energy",
    f"{SMALL} --set=guided.dataflow=true --set=guided.split=true",
    f"{SMALL} --set=intersection=skip-ahead --set=intersection_budget=1e6",
]
REPLAYS = ["", "--set=pe.count=32 --set=keep=most-read", "--set=glb.capacity=3000 --set=pe.capacity=100"]


def calls_on(matrix: str) -> Iterator[list[str]]:
    for machine in MACHINES:
        yield ["run", matrix, *machine.split()]
        yield ["trace", matrix, "-o", "out.trace", *machine.split()]
        yield from (["replay", "out.trace", *changes.split()] for changes in REPLAYS)
        yield ["verify", matrix, "--timing", "--max-steps=3e7", *machine.split()]
    yield from (["run", matrix, "--variants=guided", *machine.split()] for machine in SEARCHES)
    yield from (["size", matrix, *machine.split()] for machine in ("", "--set=dataflow=row-wise"))


def outcome(program: Path, call: list[str], folder: Path) -> tuple[int, object]:
    trace = folder / "out.trace"
    if call[0] == "trace":
        trace.unlink(missing_ok=True)
    done = subprocess.run([program, *call, "--json", "--threads=1"], cwd=folder, capture_output=True)
    if not done.stdout:
        return done.returncode, done.stderr
    if call[0] == "trace":
        return done.returncode, trace.read_bytes()
    return done.returncode, {key: part for key, part in json.loads(done.stdout).items() if key != "timing"}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("programs", type=Path, nargs=2, metavar="PROGRAM")
    parser.add_argument("matrices", type=Path, nargs="+", metavar="MATRIX")
    given = parser.parse_args()
    programs = [program.resolve() for program in given.programs]
    equal = refused = different = 0
    with tempfile.TemporaryDirectory() as one, tempfile.TemporaryDirectory() as two, \
            ThreadPoolExecutor(2) as pool:
        for call in (call for matrix in given.matrices for call in calls_on(str(matrix.resolve()))):
            old, new = pool.map(outcome, programs, [call, call], [Path(one), Path(two)])
            if old != new:
                different += 1
                print("differs:", *call, flush=True)
            elif old[0] != 0:
                refused += 1
            else:
                equal += 1
    print(f"{equal} equal, {refused} refused by both in the same words, {different} different")
    return 1 if different else 0


if __name__ == "__main__":
    sys.exit(main())
