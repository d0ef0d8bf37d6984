"""A table of edges in memory is not taken for a dense matrix."""
import numpy as np
import pandas as pd
from common import Case, random_matrix

import tailors

EDGES = {"source": [0, 3, 2, 5, 1], "target": [1, 0, 4, 2, 1]}


class Frames(Case):
    def size(self, *arguments, **options):
        origin = tailors.load(*arguments, **options).origin
        return origin.rows, origin.cols, origin.nonzeros

    def test_a_frame_of_edges_is_read_as_its_file_is(self):
        frame = pd.DataFrame(EDGES)
        for each in (frame, frame.assign(weight=0.5)[["weight", "target", "source"]], frame.astype(str)
                     + "x"):
            self.assertEqual(self.size(each), (6, 6, 5))
        self.assertEqual(self.size(frame.set_axis(["p", "q"], axis=1), columns="p,q"), (6, 6, 5))
        with self.assertWarnsRegex(tailors.TailorsWarning, "'p' and 'q' may be ids"):
            self.assertEqual(self.size(frame.set_axis(["p", "q"], axis=1).assign(w=0.5)), (6, 6, 5))
        self.assertEqual(self.size(frame, format="dense"), (5, 2, 8))
        self.assertEqual(set(tailors.sweep({"g": frame}).rows), {6})

    def test_the_ends_of_edges_may_be_the_index(self):
        frame = pd.DataFrame(EDGES).assign(weight=0.5)
        for each in (frame.set_index("source"), frame.groupby(["source", "target"]).sum(),
                     frame.groupby(["source", "target"]).size()):
            self.assertEqual(self.size(each), (6, 6, 5))
        terms = pd.DataFrame(np.eye(5), columns=["a", "term", "of", "the", "art"]).rename_axis("doc")
        self.assertEqual(self.size(terms), (5, 5, 5))

    def test_ids_of_any_type_beside_other_columns_are_edges_with_a_warning(self):
        frame = pd.DataFrame(EDGES).set_axis(["caller", "callee"], axis=1)
        for each in (frame.convert_dtypes(), frame.assign(seconds=0.5, at=10**9)):
            with self.assertWarnsRegex(tailors.TailorsWarning, "may be ids"):
                self.assertEqual(self.size(each), (6, 6, 5))

    def test_a_wider_frame_of_unknown_columns_is_dense_with_a_warning(self):
        counts = np.arange(80).reshape(20, 4) + 1
        for each in (pd.DataFrame(counts), pd.DataFrame(counts, columns=list("pqrs"))):
            with self.assertWarnsRegex(tailors.TailorsWarning, 'format="edges"'):
                self.assertEqual(self.size(each), (20, 4, 80))

    def test_a_density_that_a_kind_cannot_reach_gets_a_warning(self):
        with self.assertWarnsRegex(tailors.TailorsWarning, "19661 were asked for"):
            tailors.generate("rmat", 256, density="30%")

    def test_a_density_is_read_as_the_program_reads_it(self):
        as_number, as_text = (tailors.generate("uniform", 500, density=each) for each in (0.007, "0.7 % "))
        self.assertEqual(as_text.origin.hash, as_number.origin.hash)
        with self.assertRaisesRegex(ValueError, "such as 0.1 or 10%"):
            tailors.generate("uniform", 500, density="half")

    def test_an_array_that_may_list_edges_gets_a_warning(self):
        pairs = pd.DataFrame(EDGES).to_numpy()
        for each, advice in ((pairs, "edges"), (pd.DataFrame(pairs), "edges"), (pairs.T, "edge-index")):
            with self.assertWarnsRegex(tailors.TailorsWarning, f'format="{advice}"'):
                tailors.load(each)
            self.assertEqual(self.size(each, format=advice), (6, 6, 5))
        self.assertEqual(self.size(pd.DataFrame(np.eye(3), index=list("ijk"), columns=list("ijk"))),
                         (3, 3, 3))

    def test_a_matrix_is_no_value_for_a_setting(self):
        matrix = random_matrix()
        for value in (matrix, matrix.todense(), matrix.toarray(), pd.DataFrame(EDGES)):
            self.assertRaisesRegex(TypeError, "mask: a matrix", tailors.run, matrix, mask=value)

    def test_a_synthetic_b_marks_every_frame(self):
        for job in (tailors.run, tailors.size, tailors.verify):
            for b, synthetic in (("random:8:0.5", True), ("dense:8", False)):
                self.assertEqual(set(job(random_matrix(), b=b).to_frame().synthetic), {synthetic})
