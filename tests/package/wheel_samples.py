"""Writes one small matrix in each format whose library loads on first use. Usage: wheel_samples.py FOLDER"""
import subprocess
import sys
import tarfile
from pathlib import Path

import scipy.io
import scipy.sparse

folder = Path(sys.argv[1])
folder.mkdir()
matrix = scipy.sparse.random(200, 200, 0.05, "csc", random_state=1)
scipy.io.mmwrite(folder / "m.mtx", matrix)
scipy.io.savemat(folder / "m.mat", {"A": matrix}, do_compression=True)
subprocess.run(["zstd", "-q", folder / "m.mtx"], check=True)
(folder / "MM/Group").mkdir(parents=True)
for path, mode in (("m.tar.xz", "w:xz"), ("MM/Group/m.tar.gz", "w:gz")):
    with tarfile.open(folder / path, mode) as archive:
        archive.add(folder / "m.mtx", "m/m.mtx")
(folder / "files").mkdir()
(folder / "files/ssstats.csv").write_text(
    "1\n01-Jan-2020 00:00:00\nGroup,m,200,200,2000,1,0,0,0,0,0,graph,2000\n")
