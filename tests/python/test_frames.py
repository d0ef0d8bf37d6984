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
