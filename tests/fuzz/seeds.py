"""Writes a first corpus for each fuzz target into the folder given."""
import gzip
import io
import sys
import zipfile
from pathlib import Path

import numpy as np
import scipy.sparse

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests/cli"))
from packing import DENSE, MTX, npz, tar, zipped  # noqa: E402

TEXTS = [MTX, MTX.decode().encode("utf-16"), gzip.compress(MTX), zipped({"a.mtx": MTX}),
         tar({"m/m.mtx": MTX})[:1536],
         b"%%MatrixMarket matrix coordinate complex hermitian\n3 3 2\n1 1 1.5e-3 0\n3 2 nan 0D0\n",
         b"%%MatrixMarket matrix array real skew-symmetric\n3 3\n0\n2\n0x1p3\n",
         b"# a\nfrom,to\n1,2,x\n\"3\";4\n", b"% bip x\n1 2\n3\t1 7\n", b"3, 4, 3\n0 2 2 3\n3 0 1\n",
         b"t\n 5 1 1 2 1\nRSA 3 3 4 0\n(4I1) (2(1X,I1)) (1P,3D8.1)\nF 1\n1345\n 1 3\n 2 3\n"
         b"-1.0D+00-2.0D+00 0.0D+00\n 1.0-100\n"]
TEXTS += [path.read_bytes() for path in sorted(ROOT.glob("tests/ordinary/*.*"))]


def members(kind):
    matrix = scipy.sparse.coo_matrix(DENSE.astype(np.complex64 if kind == "coo" else float))
    with zipfile.ZipFile(io.BytesIO(npz(matrix.asformat(kind)))) as archive:
        return b"@@".join(name[:-4].encode() + b"=" + archive.read(name) for name in archive.namelist())


CORPORA = {
    "text": [b"\0\0" + text for text in TEXTS],
    "npz": [members(kind) for kind in ("csr", "csc", "coo", "bsr", "dia")],
    "trace": [path.read_bytes()[:-32] for path in ROOT.glob("traces/*.trace")],
    "settings": [b"tiles=1,2,3:4,5,6", b"y=0.1,0.2", b"1.5GiB",
                 b'{"glb": {"capacity.a": 1e3}, "k": "all", "variants": ["naive"], "keep_zeros": true}'],
}

for target, seeds in CORPORA.items():
    folder = Path(sys.argv[1]) / target
    folder.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds):
        (folder / f"seed{number}").write_bytes(seed)
