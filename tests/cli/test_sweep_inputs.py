"""Which files a sweep takes for matrices."""
import shutil

import numpy as np

from support import BANNER, ROOT, Case, read_lines
from writers import safetensors

MATRIX = BANNER + "3 3 2\n1 2\n3 1\n"


class SweepInputs(Case):
    def sweep(self, *arguments, out="out"):
        _, said = self.call("sweep", *arguments, "--out", out)
        return [row["workload"]["name"] for row in read_lines(self.dir / out / "results.jsonl")], said

    def test_companions_are_passed_over_and_counted(self):
        for name in ("G/m/m.mtx", "G/m/m_b.mtx", "G/m/m_anything.mtx", "G/m/m_G/m_G_01.mtx", "poli.mtx",
                     "poli_coord.mtx", "poli_large.mtx", "alone_b.mtx"):
            self.write(f"in/{name}", MATRIX)
        names, said = self.sweep("in")
        self.assertEqual(sorted(names), ["alone_b", "m", "poli", "poli_large"])
        self.assertIn("passing over 4 files", said)
        names, said = self.sweep("in/G/m/m.mtx", "in/G/m/m_b.mtx")
        self.assertEqual(names, ["m", "m_b"])
        self.assertIn("right-hand sides", said)

    def test_an_earlier_sweeps_files_are_passed_over(self):
        self.write("in/a.mtx", MATRIX)
        for out in ("in/first", "in", "in", "second"):
            names, said = self.sweep("in", out=out)
            self.assertEqual(names, ["a"])
        self.assertRegex(said, r"written by a sweep \(\d\d\)")

    def test_words_are_a_matrix_only_in_a_format_that_has_them(self):
        self.write("in/index.tsv", "name\trows\tcols\tnonzeros\na\t3\t3\t2\nb\t4\t4\t1\n")
        self.write("in/named.csv", "source,target\na,b\nb,c\n")
        shutil.copy(ROOT / "tests/ordinary/dimacs.gr", self.dir / "in/road.txt")
        self.assertEqual(self.sweep("in")[0], ["named", "road"])

    def test_each_layer_is_a_matrix(self):
        def model(size):
            return safetensors({"q": ("F32", np.eye(size, dtype="f4")), "bias": ("F32", np.ones(4, "f4")),
                                "k": ("I8", np.tri(5, 3, dtype="i1"))})

        self.write("in/net.safetensors", model(4))
        self.assertEqual(self.sweep("in")[0], ["net/q", "net/k"])
        row = read_lines(self.dir / "out/results.jsonl")[1]
        alone = self.json("run", "in/net.safetensors", "--member", "k")
        self.assertEqual((row["workload"]["a"], row["results"]), (alone["workload"]["a"], alone["results"]))
        self.assertIn("computed 0 rows and reused 2", self.sweep("in")[1])
        self.assertEqual(self.json("merge", "out")["rows"], 2)
        self.write("in/net.safetensors", model(6))
        self.assertIn("computed 2 rows", self.sweep("in")[1])
        self.assertEqual(self.sweep("in", "--member", "k")[0], ["net"])
