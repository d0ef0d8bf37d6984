"""Whatever NumPy, pandas, SciPy or networkx saves must come back equal, or be refused.

TAILORS_ROUNDS in the environment tries more matrices.
"""
import json
import os
import warnings

import numpy as np

from support import Case
from writers import WRITERS

ROUNDS = int(os.environ.get("TAILORS_ROUNDS", 3))


def random_matrix(rng, kind):
    """From 5 x 5 on, since a few numbers can be anything; with whole values or fractions."""
    rows, cols = (int(size) for size in rng.choice([5, 6, 8, 11, 30, 70], 2))
    shape = (rows, cols if kind in ("matrix", "entries") else rows)
    while True:
        values = rng.integers(1, 10, shape) if rng.random() < 0.5 else rng.uniform(0.1, 2, shape)
        a = values * (rng.random(shape) < rng.choice([0.03, 0.2, 0.5]))
        if np.count_nonzero(a) >= 8:
            return a + a.T if kind == "symmetric" else a


def expected(a, kind):
    if kind == "compact":
        used = a.any(0) | a.any(1)
        a = a[used][:, used]
    points = [tuple(point) for point in np.argwhere(a).tolist()]
    ends = tuple(int(end) + 1 for end in np.max(points, 0))
    shape = ends if kind == "entries" else (max(ends),) * 2 if kind in ("graph", "symmetric") else a.shape
    return shape, points


class RoundTrips(Case):
    def read(self, name, flags):
        """The shape and the nonzeros, as the tiles of size 1 × 1; or the refusal."""
        process = self.start("trace", name, "--tiles", "1,1,1:1,1,1", "--arch=idealised", "-o", "t", *flags)
        error = process.communicate()[1].decode(errors="replace")
        if process.returncode != 0:
            self.assertEqual(process.returncode, 1, error)
            self.assertIn(name, error)
            return error
        trace = json.loads(self.call("export", "t", "--json")[0])
        a, tiles = trace["workload"]["a"], trace["variants"][0]["buffers"][0]["tiles"]
        return (a["rows"], a["cols"]), [(row, col) for row, col, _, _ in tiles]

    def test_equal_or_refused_and_a_flag_settles_each_doubt(self):
        warnings.simplefilter("ignore")
        doubts = tried = 0
        for number, writer in enumerate(WRITERS):
            for seed in range(ROUNDS if writer.settled_by is not None else 1):
                a = random_matrix(np.random.default_rng([number, seed]), writer.kind)
                with self.subTest(writer.name, seed=seed, shape=a.shape):
                    writer.write(a, self.dir / writer.name)
                    found = self.read(writer.name, writer.flags)
                    if writer.settled_by is None:
                        self.assertIsInstance(found, str)
                        continue
                    tried += 1
                    if isinstance(found, str):
                        doubts += 1
                        self.assertRegex(found, "--format|--columns")
                        found = self.read(writer.name, writer.flags + writer.settled_by.split())
                    self.assertEqual(found, expected(a, writer.kind))
        self.assertLess(doubts, tried / 10, "too many files needed a flag")
