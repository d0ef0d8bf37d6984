"""A matrix in memory gives what its file gives, and a malformed one raises."""
import copy
import pathlib

import numpy as np
import pandas as pd
import scipy.sparse as sp
from common import SMALL, Case, figures, random_matrix

import tailors

FORMATS = ("csr", "csc", "coo", "bsr", "dia", "lil", "dok")


def pattern(matrix, **options):
    return tailors.load(matrix, **options).to_scipy().toarray() != 0


class Matrices(Case):
    def test_every_format_and_type_has_the_same_pattern(self):
        dense = (random_matrix(24, 18, 0.2).toarray() * 9).round()
        kinds = [getattr(sp, f"{name}_{kind}") for name in FORMATS for kind in ("matrix", "array")]
        for dtype in (bool, "i1", "u8", "f4", "c16", np.longdouble):
            for kind in (*kinds, np.array, np.asfortranarray, pd.DataFrame, np.ma.array):
                with self.subTest(dtype=dtype, kind=kind):
                    np.testing.assert_array_equal(pattern(kind(dense.astype(dtype))), dense != 0)
        for odd in (dense.astype(">f8"), dense.astype("f2"), np.repeat(dense, 2, axis=1)[:, ::2],
                    np.where(dense != 0, np.nan, -0.0), np.ma.array(dense + 1, mask=dense == 0),
                    sp.bsr_matrix(dense, blocksize=(4, 3))):
            np.testing.assert_array_equal(pattern(odd), dense != 0)

    def test_unsorted_repeated_and_zero_entries_give_what_the_file_gives(self):
        for seed in range(12):
            random = np.random.default_rng(seed)
            shape, count = (90, 70), 900
            rows, cols = np.sort(random.integers(90, size=count)), random.integers(70, size=count)
            if seed % 2:
                _, first = np.unique(rows * 70 + cols, return_index=True)
                rows, cols = rows[np.sort(first)], cols[np.sort(first)]
            values = random.choice([-1.0, 1.0, 0.0] if seed % 3 else [-1.0, 1.0], len(rows))
            path = self.write_entries("a.mtx", shape, rows, cols, values)
            csr = sp.csr_matrix((values, cols, np.searchsorted(rows, np.arange(91))), shape)
            wide = copy.copy(csr)
            wide.indices, wide.indptr = csr.indices.astype("i8"), csr.indptr.astype("i8")
            keep = ["--keep-zeros"] * (seed % 4 == 1)
            wanted = figures(self.json("run", path, "--set=glb.capacity=300", "--set=pe.capacity=40", *keep))
            for matrix in (csr, wide, sp.coo_matrix((values, (rows, cols)), shape)):
                result = tailors.run(matrix, glb_capacity=300, pe_capacity=40, keep_zeros=bool(keep) or None)
                self.assertEqual(figures(result.to_dict()), wanted, seed)
            np.testing.assert_array_equal(pattern(csr.T), pattern(csr).T)
            np.testing.assert_array_equal(csr.indices, cols)  # The caller's arrays are left alone.

    def test_b_may_be_anything_that_a_may(self):
        a, b = random_matrix(), random_matrix(200, 150, seed=2)
        sp.save_npz("a.npz", a)
        sp.save_npz("b.npz", b)
        wanted = figures(self.json("run", "a.npz", "--b", "b.npz", "--set=glb.capacity=1500",
                                   "--set=pe.capacity=200"))
        for first in (a, "a.npz", tailors.load(a)):
            for second in (b.tocoo(), b.toarray(), pathlib.Path("b.npz"), tailors.load(b)):
                self.assertEqual(figures(tailors.run(first, SMALL, b=second).to_dict()), wanted)
        self.assertEqual(figures(tailors.load(a, b=b).run(SMALL).to_dict()), wanted)
        self.assertEqual(tailors.run(a, b="dense:4").workload.multiplies, 4 * a.nnz)
        with self.assertRaisesRegex(ValueError, "200.*300|300.*200"):
            tailors.run(a, b=a)

    def test_an_array_is_dense_unless_the_format_says_otherwise(self):
        edges = np.array([[0, 1, 2, 3, 4, 5, 6, 7, 8], [1, 2, 3, 4, 5, 6, 7, 8, 9]])
        with self.assertWarnsRegex(tailors.TailorsWarning, "read as a dense matrix"):
            self.assertEqual(tailors.load(edges).shape, (2, 9))
        self.assertEqual(tailors.load(edges, format="edge-index", undirected=True).nnz, 18)

    def test_empty_matrices_run(self):
        for shape in ((0, 0), (0, 5), (5, 0), (5, 4)):
            for matrix in (np.zeros(shape), *(sp.csr_matrix(shape).asformat(name) for name in FORMATS[:3]),
                           sp.lil_matrix(shape), sp.dok_matrix(shape)):
                result = tailors.run(matrix)
                self.assertEqual((result.workload.multiplies, len(result.occupancies())), (0, 0))

    def test_what_is_no_matrix_is_refused(self):
        for wrong in (None, 3, [[1, 0]], {}, np.array([["a"]]), np.array([[None]]), np.float64(1)):
            self.assertRaises(TypeError, tailors.run, wrong)
        for wrong in (np.ones(3), np.ones((2, 2, 2)), "", "a\0b"):
            self.assertRaises(ValueError, tailors.run, wrong)
        self.assertRaises(ValueError, tailors.run, sp.coo_matrix((2**31, 2)))
        self.assertRaises(MemoryError, tailors.run, random_matrix(), memory="1K")

    def test_each_fault_in_the_arrays_is_named(self):
        for name, change, words in (
                ("indices", lambda a: a + 1000, "out of range"), ("indices", lambda a: -a - 1, "index -"),
                ("indices", lambda a: a.astype("i8") + 2**32, "out of range"),
                ("indices", lambda a: a.astype(float), "integers"),
                ("indices", lambda a: a[:-1], "different"),
                ("data", lambda a: a[:-1], "different"), ("indptr", lambda a: a[:-1], "pointers"),
                ("indptr", lambda a: a * 2, "pointers"), ("indptr", lambda a: a[:0], "pointers"),
                ("indptr", lambda a: np.r_[0, a[-2:0:-1], a[-1]], "out of order")):
            matrix = random_matrix()
            setattr(matrix, name, change(getattr(matrix, name)))
            with self.subTest(words), self.assertRaisesRegex(ValueError, words):
                tailors.run(matrix)

    def test_damaged_arrays_raise_or_run(self):
        random = np.random.default_rng(1)
        changes = [lambda a: a[1:], lambda a: a[::-1], lambda a: a.reshape(1, -1), lambda a: a[:0],
                   lambda a: a * -1, lambda a: a + 2**30, lambda a: np.repeat(a, 2), lambda a: None,
                   lambda a: a.astype(">i2"), lambda a: random.permutation(a), lambda a: a.astype("u8") - 1]
        outcomes = set()
        for _ in range(600):
            matrix = random_matrix(12, 12, 0.3).asformat(random.choice(FORMATS[:5]))
            names = [name for name, value in vars(matrix).items() if isinstance(value, np.ndarray)]
            name = random.choice(names)
            vars(matrix)[name] = random.choice(changes)(getattr(matrix, name))
            try:
                outcomes.add(tailors.run(matrix).workload.m)
            except (ValueError, TypeError) as error:
                outcomes.add(type(error))
        self.assertEqual(outcomes, {12, ValueError, TypeError})

    def test_a_workload_has_its_own_copy(self):
        matrix = random_matrix()
        workload, before = tailors.load(matrix), figures(tailors.run(matrix, SMALL).to_dict())
        matrix.indices[:] = 10**9
        self.assertEqual(figures(workload.run(SMALL).to_dict()), before)
