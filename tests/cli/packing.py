"""One small matrix, and ways to save and pack it in memory."""
import io
import subprocess
import tarfile
import zipfile

import numpy as np
import scipy.io
import scipy.sparse

from support import BANNER

DENSE = np.array([[1, 0, 0, 2, 0, 0], [0, 0, 0, 0, 0, 0], [0, 3, 0, 0, 0, 4], [5, 0, 0, 0, 6, 0]])
POINTS = sorted(zip(*np.nonzero(DENSE)))
MTX = (BANNER + f"4 6 {len(POINTS)}\n" + "".join(f"{r + 1} {c + 1}\n" for r, c in POINTS)).encode()


def saved(write):
    out = io.BytesIO()
    write(out)
    return out.getvalue()


def tar(members):
    def write(out):
        with tarfile.open(fileobj=out, mode="w") as archive:
            for name, data in members.items():
                info = tarfile.TarInfo(name)
                info.size = len(data)
                archive.addfile(info, io.BytesIO(data))
    return saved(write)


def zipped(members):
    def write(out):
        with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, data in members.items():
                archive.writestr(name, data)
    return saved(write)


def zstd(data):
    return subprocess.run(["zstd", "-c"], input=data, capture_output=True, check=True).stdout


def npz(matrix, **options):
    return saved(lambda out: scipy.sparse.save_npz(out, matrix, **options))


def mat(variables, **options):
    return saved(lambda out: scipy.io.savemat(out, variables, **options))
