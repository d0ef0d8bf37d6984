"""Files as users save them: those of tests/ordinary, and more of the same kinds."""
import csv
import gzip
import json
import struct
import subprocess

import numpy as np

from packing import DENSE, saved, zipped
from support import BANNER, ROOT, Case
from writers import safetensors

ORDINARY = ROOT / "tests/ordinary"
CAUSES = {"csr-arrays.txt": "CSR", "one-line-bitmap.txt": "one line", "three-modes.tns": ".tns",
          "pandas-index-no-header.csv": "--columns", "vertices-edges-line.txt": "--format counted",
          "snap-cut-short.txt": "cut short", "points.csv": "thousands", "petsc.bin": "PETSc",
          "ligra.adj": "Ligra", "edges.xlsx": "spreadsheet", "torch-layout.pt": "PyTorch"}


class Ordinary(Case):
    def size(self, *arguments, **options):
        info = self.json("info", *arguments, **options)
        return [info["rows"], info["cols"], info["nonzeros"]]

    def test_each_is_read_or_refused_with_its_cause_by_name_and_from_a_pipe(self):
        with open(ORDINARY / "EXPECTED.tsv") as file:
            cases = list(csv.DictReader(file, delimiter="\t"))
        for case in cases:
            path, flags = ORDINARY / case["file"], case["flags"].split()
            for source, data in ((path, b""), ("-", gzip.compress(path.read_bytes()))):
                with self.subTest(case["file"], source=source):
                    if case["file"] in CAUSES:
                        self.assertNotEqual(case["outcome"], "read")
                        self.fails(["info", source, *flags], CAUSES[case["file"]], data=data)
                    else:
                        self.assertEqual(self.size(source, *flags, data=data),
                                         [int(case[key]) for key in ("rows", "cols", "nonzeros")])

    def test_the_flag_that_a_refusal_names_reads_the_file(self):
        for name, *flags in (("pandas-index-no-header.csv", "--columns", "2-"),
                             ("pandas-index-no-header.csv", "--columns", "index,row,col"),
                             ("vertices-edges-line.txt", "--format", "counted")):
            self.assertEqual(self.size(ORDINARY / name, *flags), [6, 6, 8])
        _, warning = self.call("info", ORDINARY / "snap-cut-short.txt", "--format", "edges")
        self.assertIn("declares 8000 edges", warning)

    def test_what_was_inferred_is_in_the_result(self):
        self.assertTrue(self.json("run", ORDINARY / "snap.ungraph.txt")["workload"]["a"]["undirected"])
        self.assertEqual(self.json("info", ORDINARY / "out.konect-bip")["ids"], "one")
        self.assertEqual(self.size(ORDINARY / "out.konect-bip", "--ids", "zero"), [3, 6, 6])

    def test_undirected_mirrors_any_square_matrix(self):
        self.write("a.mtx", BANNER + "3 3 2\n1 2\n3 3\n")
        self.assertEqual(self.size("a.mtx", "--undirected"), [3, 3, 3])
        for flags in (["--undirected"], ["--columns", "1,2"], ["--format", "metis"]):
            self.assertIn("has no effect", self.call("info", ORDINARY / "weights.npy", *flags)[1])

    def test_layers_of_every_type(self):
        bf16 = ((-DENSE.astype("f4")).view("u4") >> 16).astype("u2")
        model = safetensors({"bf16": ("BF16", bf16), "i8": ("I8", -DENSE.astype("i1")),
                             "f8": ("F8_E4M3", DENSE.astype("u1") | 128), "f16": ("F16", DENSE.astype("f2")),
                             "conv": ("F64", np.ones((2, 2, 2)))})
        self.write("m.safetensors", model)
        for name in ("bf16", "i8", "f8", "f16"):
            self.assertEqual(self.size("m.safetensors", "--member", name), [4, 6, 6])
            self.assertEqual(self.size("-", "--member", name, data=model), [4, 6, 6])
        self.fails(["info", "m.safetensors"], "5 matrices", "'bf16'", "--member")
        self.assertEqual(self.size("m.safetensors", "--member", "conv"), [2, 4, 8])
        for size in (20, len(model) - 100, len(model) - 1):
            self.fails(["info", self.write("cut", model[:size]), "--member", "bf16"], "truncated")

    def test_a_benchmarks_graph_is_preferred_to_its_features(self):
        def arrays(prefix, cols):
            return {f"{prefix}_data": [1], f"{prefix}_indices": [1], f"{prefix}_indptr": [0, 1, 1],
                    f"{prefix}_shape": [2, cols]}

        self.write("g.npz", saved(lambda out: np.savez(out, **arrays("adj", 2), **arrays("attr", 9),
                                                       names=np.array([{}]))))
        self.assertEqual(self.size("g.npz"), [2, 2, 1])
        self.assertEqual(self.size("g.npz", "--member", "attr"), [2, 9, 1])

    def test_big_endian_matlab_4(self):
        table = np.array([[1, 2, 5], [3, 1, 0], [3, 4, 0]], ">f8")
        data = struct.pack(">5i", 1002, 3, 3, 0, 2) + b"S\0" + table.tobytes("F")
        self.assertEqual(self.size("-", data=data), [3, 4, 1])
        self.fails(["info", "-"], "truncated", data=data[:-1])

    def test_names_beyond_ascii_stay_distinct(self):
        text = "source,target\né,ü\nü,中\n文,é\n"
        for encoding in ("utf-8-sig", "utf-16"):
            self.assertEqual(self.size("-", data=text.encode(encoding)), [4, 4, 3])

    def test_foreign_formats_are_named_with_a_way_to_convert(self):
        for data, *parts in ((b"*Vertices 2\n1 \"a\"\n2 \"b\"\n*Arcs\n1 2\n", "Pajek", "networkx"),
                             (b"\x80\x02\x8a\x0al\xfc\x9cF", "PyTorch", "safetensors"),
                             (b"\xd0\xcf\x11\xe0\xa1\xb1", "spreadsheet", "CSV"),
                             (zipped({"mimetype": b"x", "content.xml": b"<a/>"}), "spreadsheet", "CSV"),
                             (b"1 3:0.5 7:1\n-1 2:1\n", "LIBSVM", "save_npz"),
                             (b"c x\np cnf 2 1\n1 -2 0\n", "formula", "triplets"),
                             (json.dumps({"nodes": []}).encode(), "JSON", "write_edgelist")):
            self.fails(["info", "-"], *parts, data=data)

    def test_a_long_zstd_window(self):
        packed = subprocess.run(["zstd", "--long=31", "-c"], input=b"0 1\n", capture_output=True, check=True)
        self.assertEqual(self.size("-", "--memory", "4G", data=packed.stdout), [2, 2, 1])
        self.fails(["info", "-", "--memory", "1G"], "--memory", data=packed.stdout)
