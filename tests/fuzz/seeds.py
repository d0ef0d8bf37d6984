"""Writes a first corpus for each fuzz target. Usage: seeds.py FOLDER TAILORS"""
import gzip
import io
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import numpy as np
import scipy.sparse

ROOT = Path(__file__).resolve().parents[2]
STORED = ROOT / "tests/compat/stored"
sys.path.insert(0, str(ROOT / "tests/cli"))
from checkpoints import as_safetensors, pruned  # noqa: E402
from packing import DENSE, MTX, npz, saved, tar, zipped  # noqa: E402

TEXTS = [MTX, MTX.decode().encode("utf-16"), gzip.compress(MTX), zipped({"a.mtx": MTX}),
         tar({"m/m.mtx": MTX})[:1536],
         b"%%MatrixMarket matrix coordinate complex hermitian\n3 3 2\n1 1 1.5e-3 0\n3 2 nan 0D0\n",
         b"%%MatrixMarket matrix array real skew-symmetric\n3 3\n0\n2\n0x1p3\n",
         b"# a\nfrom,to\n1,2,x\n\"3\";4\n", b"% bip x\n1 2\n3\t1 7\n", b"3, 4, 3\n0 2 2 3\n3 0 1\n",
         b"t\n 5 1 1 2 1\nRSA 3 3 4 0\n(4I1) (2(1X,I1)) (1P,3D8.1)\nF 1\n1345\n 1 3\n 2 3\n"
         b"-1.0D+00-2.0D+00 0.0D+00\n 1.0-100\n"]
TEXTS += [b"id,f,y\n0,1;0;0;1,2\n1,0;0;1;0,1\n2,0;1;0;0,1\n", b"2 3\na 0.5 0 1\nb 0 0 1.5\n",
          b"# Created by Octave\n# name: P\n# type: permutation matrix\n# size: 2\n# orient: c\n2\n1\n"]
TEXTS += [path.read_bytes() for pattern in ("*.*", "models/*.*")
          for path in sorted((ROOT / "tests/ordinary").glob(pattern))]

# The fuzzers may ask for the member "w".
CHECKPOINTS = [
    {"w": pruned(4, 1, 2, 2), "stem.weight": pruned(4, 3, 1, 1), "w_mask": pruned(4, 1, 2, 2, seed=2)},
    {"w": np.ones((2, 4), "u1"), "w_zero_point": np.ones((2, 2), "u1"), "w_scale": np.ones(1, "f4")},
    {"w.bitmask": np.ones((2, 1), "u1"), "w.shape": np.array([2, 7]), "w.compressed": np.ones(2, "f4")},
    {"c.kernel": pruned(2, 2, 1, 3), "c.bias": np.ones(3, "f4")},
    {"c.weight": pruned(2, 3), "c.bias": np.ones(3, "f4")},
    {"c.weight": np.arange(40, dtype="i1").reshape(2, 20) // 9, "c.zero_point": np.ones(2, "f4")},
    {"w1": pruned(2, 3), "mask1": np.arange(6, dtype="u1").reshape(2, 3), "b1": np.ones(3, "f4")},
    {"edges": np.arange(8).reshape(2, 4), "shape": np.array([9, 8]), "num_dst_nodes": np.array(9)},
    {"src": np.arange(3), "dst": np.arange(3), "num_nodes": np.array(5)}]
TEXTS += map(as_safetensors, CHECKPOINTS)

# Between them, these have every part of the trace file; see docs/formats.md.
GRID = "--tiles 16,16,16:8,8,8"
COUNTED = "--set glb.capacity=60 --set pe.capacity=24"
SIZED = "--arch sized.json"
ROW_WISE = f"{COUNTED} --variants overbooked,untiled --set dataflow=row-wise"
TRACED = [
    f"{COUNTED} --variants overbooked",
    f"{COUNTED} {GRID} --set glb.capacity.z=10",
    f"{COUNTED} {GRID} --set intersection=skip-ahead",
    f"{COUNTED} --variants overbooked --shape square --set schedule_budget=100 --set output_counts=sampled",
    f"{COUNTED} --variants uniform-occupancy",
    f"{COUNTED} --variants overbooked --b dense:4",
    f"{COUNTED} --variants overbooked --reorder rcm",
    ROW_WISE,
    f"{ROW_WISE} --set buffer=cache",
    f"{ROW_WISE} --set buffer=cache --set cache.policy=lookahead --set merge.ways=2",
    f"{COUNTED} --set dataflow=outer --set merge.ways=2",
    "--arch gamma",
    "--arch outerspace",
    "--arch sparch",
    f"{SIZED} --variants drt --set drt.charges=machine",
    f"{SIZED} --variants drt --set drt.charges=published",
]


def members(kind):
    matrix = scipy.sparse.coo_matrix(DENSE.astype(np.complex64 if kind == "coo" else float))
    with zipfile.ZipFile(io.BytesIO(npz(matrix.asformat(kind)))) as archive:
        return b"@@".join(name[:-4].encode() + b"=" + archive.read(name) for name in archive.namelist())


def traces(tailors):
    """Small traces of today's version, and those that releases wrote."""
    with tempfile.TemporaryDirectory() as scratch:
        def call(arguments):
            subprocess.run([tailors, *arguments], cwd=scratch, check=True, stdout=subprocess.DEVNULL)

        Path(scratch, "sized.json").write_bytes((STORED / "0.2.0/sized-machine.json").read_bytes())
        call("generate rmat --rows 32 --nonzeros 120 -o a.mtx".split())
        for flags in TRACED:
            call(["trace", "a.mtx", "-o", "t", *flags.split()])
            yield Path(scratch, "t").read_bytes()
    for path in sorted([*ROOT.glob("traces/*.trace"), *STORED.glob("**/*.trace")]):
        yield path.read_bytes()


CORPORA = {
    "text": [b"\0\0" + text for text in TEXTS],
    "npz": [members(kind) for kind in ("csr", "csc", "coo", "bsr", "dia")] + [
        b"@@".join(name.encode() + b"=" + saved(lambda out: np.save(out, array))
                   for name, array in tensors.items()) for tensors in CHECKPOINTS],
    "trace": [trace[:-32] for trace in traces(Path(sys.argv[2]).resolve())],
    "settings": [b"tiles=1,2,3:4,5,6", b"y=0.1,0.2", b"1.5GiB", b"random:64:50%", b"layer,N\nfc,3\n",
                 b'{"layers": [{"a": "m", "member": "w", "b": "random:N:0.5", "n": 3, "repeat": 2}]}',
                 b'{"glb": {"capacity.a": 1e3}, "k": "all", "variants": ["naive"], "keep_zeros": true}'],
}

for target, seeds in CORPORA.items():
    folder = Path(sys.argv[1]) / target
    folder.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds):
        (folder / f"seed{number}").write_bytes(seed)
