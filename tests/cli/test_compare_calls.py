"""What `compare` makes of users' designs, of wrong calls and bad files, and of its folder."""
import json
import shutil

from designs import MACHINE, by_name, make_matrices, rows_of
from support import BANNER, Case, page_data, validate

TWO = ("--designs", "gamma,extensor-ob", *MACHINE)


class CompareCalls(Case):
    def test_a_file_keeps_its_mechanism_and_is_told_what_it_loses(self):
        self.generate()
        self.write("mine.yaml", "extends: gamma\npe.count: 128\nprecision: int8\nreorder: rcm\n")
        call = ("compare", "a.mtx", *MACHINE, "--designs", "gamma,mine.yaml", "--baseline", "mine.yaml")
        document = self.json(*call)
        self.assertEqual((document["baseline"], by_name(document)["gamma"]["speedup"]), ("mine", 1))
        self.assertIn("mine.yaml: the common machine replaces pe.count=128, precision=int8, reorder=rcm.",
                      self.call(*call)[1])

    def test_a_file_may_have_a_name_several_variants_and_capacities(self):
        self.generate()
        self.write("a.json", json.dumps({"name": "Wide B", "glb.capacity.a": 1000, "glb.capacity.b": 5000,
                                         "variants": ["prescient", "overbooked"]}))
        self.write("b.json", json.dumps({"dataflow": "row-wise", "buffer": "cache", "merge.ways": 8}))
        designs = by_name(self.json("compare", "a.mtx", *MACHINE, "--designs", "a.json,b.json"))
        self.assertEqual(list(designs), ["Wide B/prescient", "Wide B/overbooked", "b"])
        self.assertEqual({design["sram_bytes"] for design in designs.values()}, {64 << 10})
        wide = designs["Wide B/prescient"]["settings"]
        self.assertAlmostEqual(wide["glb.capacity.b"] / wide["glb.capacity.a"], 5, delta=0.01)
        self.assertEqual([designs["b"]["settings"][key] for key in ("variants", "merge.ways")],
                         [["untiled"], 8])

    def test_a_file_extends_a_design_or_a_preset(self):
        self.generate()
        names = ["extensor-p", "drt", "gamma", "matraptor"]
        files = [self.write(f"my-{name}.json", json.dumps({"extends": name})) for name in names]
        rows = self.json("compare", "a.mtx", *MACHINE, "--designs", ",".join(names + files))["rows"]
        figures = [(row["cycles"], row["energy_pj"]) for row in rows]
        self.assertEqual(figures[:4], figures[4:])
        for settings, warning in (({"extends": "paper"}, "replaces accounting=operands"),
                                  ({"extends": "extensor"}, "the preset extensor, and runs overbooked"),
                                  ({"pe.capacity.a": 4096}, "in the proportions of its bytes: pe.split=")):
            self.write("mine.json", json.dumps(settings))
            self.assertIn(warning, self.call("compare", "a.mtx", *MACHINE, "--designs=mine.json")[1])

    def test_a_grid_says_which_machines_it_lacks_and_has_a_front_for_each_product(self):
        self.generate()
        call = ("compare", "a.mtx", "--designs=gamma", "--grid=sram.size=4KB,1MB", "--grid=b=same,dense:2")
        document = self.json(*call)
        self.assertRegex(document["machines_left_out"][0], "leaves out 2 of .*: gamma: sram.size")
        self.assertIn("leaves out 2", self.call(*call)[0])
        self.assertEqual([design["on_pareto_front"] for design in document["designs"]], [True, True])

    def test_a_setting_of_a_mechanism_holds_for_all_or_is_said_to_be_idle(self):
        self.generate()
        document = self.json("compare", "a.mtx", *TWO, "--y", 0.3, "--set", "glb.split=1:2:1")
        for design in document["designs"]:
            self.assertEqual((design["settings"]["y"], design["settings"]["glb.split"]), (0.3, "1:2:1"))
        self.assertIn("For all designs: glb.split=1:2:1, y=0.3.", document["points"][0]["machine"])
        self.assertIn("y=0.3 has no effect", self.call("compare", "a.mtx", "--designs=gamma", "--y", 0.3)[1])

    def test_unequal_terms_and_unknown_names_are_refused(self):
        self.write("study.json", '{"matrices": ["a.mtx"], "arch": "gamma"}')
        self.write("gamma.json", "{}")
        for more, advice in (
                (("--set", "glb.size=30MB"), "sram.size"), (("--grid", "pe.capacity=8,16"), "sram.size"),
                (("--set", "sram.size=none"), "sram.size"), (("--arch", "gamma"), "among the designs"),
                (("study.json",), "among the designs"), (("--set", "dataflow=outer"), "among the designs"),
                (("--grid", "intersection=ideal,skip-ahead"), "needs no grid"),
                (("--designs", "gama"), "drt, gamma"), (("--designs", "paper"), "unknown design"),
                (("--designs", "gamma,gamma.json"), "two designs are called"), (("--designs", ","), "empty"),
                (("--designs", "drt", "--baseline", "gamma"), "not one of the designs: drt"),
                (("--set", "sram.size=4KB"), "gamma: sram.size"), (("--slurm",), "--out is required"),
                (("--set", "energy.by_size=glb.read"), "the same energies")):
            self.fails(("compare", "a.mtx", *more), advice, status=2)

    def test_a_rectangular_or_empty_matrix_is_left_out_and_a_bad_file_fails(self):
        make_matrices(self, ["road"])
        self.write("in/wide.mtx", BANNER + "2 3 1\n1 1\n")
        self.write("in/empty.mtx", BANNER + "5 5 0\n")
        call = ("compare", "in", "--b", "same", *TWO)
        document = self.json(*call)
        self.assertEqual(([gap["matrix"] for gap in document["left_out"]], document["matrices"]),
                         (["empty", "wide"], ["road"]))
        self.write("in/bad.mtx", BANNER + "2 2 1\n1 x\n")
        self.assertEqual(self.json(*call, status=1)["designs"], document["designs"])
        self.fails(("compare", "in/wide.mtx", "--b", "same"), "mismatched dimensions")

    def test_it_resumes_and_merges_as_a_sweep_does(self):
        call = ("compare", make_matrices(self), *TWO)
        whole = self.json(*call, "--out", "study")
        self.assertEqual(json.loads((self.dir / "study/compare.json").read_text()), whole)
        validate(json.loads((self.dir / "study/plan.json").read_text()))
        more = (*call, "--designs", "sparch", "--baseline", "sparch", "--out", "study")
        self.assertEqual(self.json(*more, "--dry-run")["rows_to_compute"], 3)
        self.assertIn("computed 3 rows and reused 9", self.call(*more)[1])

        for shard in (1, 2):
            self.call(*call, "--shard", f"{shard}/2", "--no-merge", "--out", f"part{shard}")
        half = page_data(self, "part1")
        self.assertIn("shard 2/2 is missing", half["missing"])
        self.assertEqual(rows_of(half, "gamma"),
                         [row for row in rows_of(whole, "gamma") if row["matrix"] in half["matrices"]])
        self.assertEqual(self.json("merge", "part1", "part2", "--out", "joined"), whole)
        shutil.copy(self.dir / "joined/compare.json", self.dir / "alone.json")
        for source in ("joined", "alone.json"):
            self.assertEqual(page_data(self, source)["rows"], whole["rows"])
        self.fails(("report", "joined", "study", "-o", "x.html"), "a page of its own", status=2)
        self.assertEqual(len(page_data(self, "joined/results.jsonl")["runs"]), 9)

        self.call("sweep", "in", "--out", "study")
        self.call("merge", "study", "--out", "joined")
        for folder in ("study", "joined"):
            self.assertEqual(len(page_data(self, folder)["runs"]), 3)
            self.assertEqual(list(self.dir.glob(f"{folder}/compare.*")), [])

    def test_it_keeps_files_that_it_did_not_write(self):
        self.generate()
        self.write("out/compare.csv", "my notes")
        self.fails(("compare", "a.mtx", "--out", "out"), "compare.csv", "none wrote it")
