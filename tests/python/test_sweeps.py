"""Sweeps and the dashboard."""
import json
import os

import numpy as np
import pandas as pd
import support
from common import SMALL, Case, random_matrix

import tailors


def page_data(page):
    return json.loads(page.html.split('type="application/json">')[1].split("</script>")[0])


class Sweeps(Case):
    def setUp(self):
        super().setUp()
        self.paths = [self.generate("in/a.mtx"), self.generate("in/b.mtx", "uniform")]

    def test_the_folder_is_the_programs_and_the_frame_its_csv(self):
        frame = tailors.sweep(self.paths, grid={"y": [0.1, 0.3], "seed": range(2)}, out="ours", **SMALL)
        arguments = "sweep", *self.paths, "--grid", "y=0.1,0.3", "--grid", "seed=0,1", *support.SMALL
        self.call(*arguments, "--out", "theirs")
        for name in ("results.csv", "results.jsonl", "summary.json", "plan.json"):
            self.assertEqual(*((self.dir / folder / name).read_bytes() for folder in ("ours", "theirs")))
        pd.testing.assert_frame_equal(frame, pd.read_csv("ours/results.csv"), check_dtype=False)
        self.assertIn("computed 0 rows and reused 8", self.call(*arguments, "--out", "ours")[1])
        runs = [tailors.run(path, SMALL, y=y, seed=seed) for path in self.paths for y in (0.1, 0.3)
                for seed in (0, 1)]
        pd.testing.assert_frame_equal(tailors.to_frame(runs), frame)

    def test_matrices_in_memory_are_swept_resumed_and_mapped(self):
        matrices = {"NA": random_matrix(), "007": np.array([[1, 2, 3, 4], [5, 6, 7, -8]]),
                    "made": tailors.generate("road", 500)}
        for reused in (0, 3):
            frame = tailors.sweep(matrices, out="study", variants="prescient", settings=SMALL)
            self.assertEqual(frame.attrs["reused_rows"], reused)
        alone = {name: tailors.run(each, SMALL)["prescient"].cycles for name, each in matrices.items()}
        self.assertEqual(dict(zip(frame["name"], frame.cycles)), alone)
        self.assertEqual(list(frame["name"][frame.synthetic]), ["made"])
        self.assertTrue(all("maps" in run for run in page_data(tailors.report("study"))["runs"]))
        with self.assertLogs("tailors"):
            self.assertEqual(set(tailors.sweep(".")["name"]), {"a", "b"})
        self.assertRaises(ValueError, tailors.sweep, {"../up": np.eye(2)}, out="study")

    def test_a_grid_takes_pythons_values(self):
        matrix = random_matrix()
        matrix.data[:50] = 0
        frame = tailors.sweep([matrix, matrix], {"keep_zeros": [False, True],
                                                 "sram_size": np.array([2.0**20]),
                                                 "b": [matrix.T, "dense:2"], "variants": [["P", "OB"]]})
        self.assertEqual((len(frame), sorted(set(frame["name"])), set(frame.nonzeros)),
                         (16, ["matrix-0", "matrix-1"], {matrix.nnz, matrix.nnz - 50}))
        self.assertEqual(os.listdir(), ["in"])
        self.assertEqual(len(tailors.sweep(np.array(self.paths), {"b": np.ones((1000, 2)), "y": 0.2})), 6)
        self.assertRaisesRegex(ValueError, "two dimensions", tailors.sweep, np.ones((2, 3, 3)))

    def test_a_matrix_that_fails_is_told_of_and_the_rest_go_on(self):
        self.write("in/bad.mtx", support.BANNER + "2 2 1\n1 x\n")
        self.write("in/README.md", "Matrices for a test.\n")
        with self.assertWarnsRegex(tailors.TailorsWarning, "bad.mtx:3"), self.assertLogs("tailors") as logs:
            frame = tailors.sweep("in")
        self.assertIn("passing over 1 file", logs.output[0])
        self.assertEqual((set(frame["name"]), len(frame.attrs["errors"])), ({"a", "b"}, 1))
        with self.assertWarns(tailors.TailorsWarning), self.assertRaisesRegex(ValueError, "bad.mtx:3"):
            tailors.sweep("in/bad.mtx")

    def test_a_strangers_results_are_not_replaced(self):
        self.write("mine/results.csv", "a,b\n")
        self.assertRaisesRegex(ValueError, "results.csv", tailors.sweep, np.eye(3), out="mine")
        self.assertEqual((self.dir / "mine/results.csv").read_text(), "a,b\n")

    def test_the_page_is_the_programs(self):
        tailors.sweep(self.paths, {"y": [0.1, 0.3]}, "study", SMALL)
        self.json("report", "study", "-o", "theirs.html")
        page = tailors.report("study", "ours.html")
        self.assertEqual(page.html, (self.dir / "theirs.html").read_text())
        self.assertEqual(page.html, (self.dir / "ours.html").read_text())

    def test_a_report_takes_results_files_and_matrices(self):
        self.write("run.out", self.call("run", self.paths[0], "--json", *support.SMALL)[0])
        matrix = tailors.load(self.paths[0]).to_scipy()
        pages = [page_data(page) for page in (
            tailors.report("run.out"), tailors.report(self.paths[0], settings=SMALL),
            tailors.report(matrix, settings=SMALL), tailors.report([tailors.run(matrix, SMALL)]))]
        for data in pages:
            self.assertEqual((data["pictures"], data["runs"][0]["results"]),
                             (pages[0]["pictures"], pages[0]["runs"][0]["results"]))
        with self.assertWarnsRegex(tailors.TailorsWarning, "y has no effect"):
            tailors.report("run.out", y=0.2)
        self.assertRaisesRegex(ValueError, "overwrite", tailors.report, self.paths[0], self.paths[0])
        self.assertRaises(TypeError, tailors.report, tailors.run(matrix).to_frame())
