"""What the tests of the package share. The program, through tests/cli/support.py, is their reference."""
import os
import warnings

import numpy as np
import scipy.sparse
import support

SMALL = {"glb.capacity": 1500, "pe.capacity": 200}


def figures(document):
    """A run without what tells a file from a matrix in memory."""
    workload = {key: value for key, value in document["workload"].items() if key not in ("a", "b", "name")}
    return workload, document["results"], document["ratios"]


def random_matrix(rows=300, cols=200, density=0.05, seed=1):
    return scipy.sparse.random(rows, cols, density, "csr", random_state=np.random.RandomState(seed))


class Case(support.Case):
    """It works in the scratch folder, and a warning that is not expected is an error."""

    def setUp(self):
        super().setUp()
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.dir)
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("error", UserWarning)

    def write_entries(self, name, shape, rows, cols, values):
        lines = [f"{row + 1} {col + 1} {value}\n" for row, col, value in zip(rows, cols, values)]
        return self.write(name, f"%%MatrixMarket matrix coordinate real general\n{shape[0]} {shape[1]} "
                          f"{len(lines)}\n" + "".join(lines))
