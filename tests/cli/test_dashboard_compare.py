"""The page of `compare`, in a browser."""
import json

from browser import MARKUP, PageCase
from designs import DESIGNS, MACHINE, by_name, make_matrices, rows_of


class ComparePage(PageCase):
    def compare(self, *more):
        return self.json("compare", "in", *MACHINE, "--out", "study", *more)

    def assert_shows(self, document, point=0):
        shown = {row["design"]: row for row in self.rows("[name=designs]")}
        for name, design in by_name(document, point).items():
            for title, key in (("speedup", "speedup"), ("median", "median_speedup"),
                               ("energy saving", "energy_ratio"), ("traffic saving", "traffic_ratio"),
                               ("with free intersection", "speedup_with_free_intersection")):
                self.assertAlmostEqual(float(shown[name][title][:-1]), design[key], delta=0.0051)
            wins = "–" if name == document["baseline"] else str(design["wins"])
            self.assertEqual(shown[name]["wins"], wins)

    def test_its_figures_are_the_programs_against_any_baseline(self):
        make_matrices(self)
        document = self.compare()
        self.open("study")
        self.assert_shows(document)
        self.assertEqual(self.texts(".card h3")[:4], [
            "Speedup over extensor-p", "Time by part", "DRAM traffic by part", "Energy by part"])
        for design in document["designs"]:
            for item in design["uncharged"]:
                self.assertIn(item, self.text("[name=terms]"))
        self.pick("baseline", "gamma")
        self.click("show.drt")
        self.pick("matrix", "road (synthetic)")
        self.follow_link()
        self.assertNotIn("drt", self.texts("svg text") + self.texts("[name=results] td"))
        self.click("show.drt")
        self.assert_shows(self.compare("--baseline", "gamma"))
        ours, base = (rows_of(document, name)[2] for name in ("outerspace", "gamma"))
        for key in ("cycles", "dram_bytes", "energy_pj"):
            self.assertIn(f"{ours[key] / base[key]:.2f}×", self.texts("svg text"))

    def test_its_intervals_read_as_the_terminals_even_when_narrow(self):
        make_matrices(self)
        for folder, tolerance in (("usual", "2%"), ("tight", "0.2%")):
            printed, _ = self.call("compare", "in", *MACHINE, f"--set=tolerance={tolerance}", "--out", folder)
            self.open(folder)
            shown = {row["95% interval"] for row in self.rows("[name=designs]")} - {"–"}
            self.assertTrue(shown)
            for interval in shown:
                self.assertIn(interval.replace("×", "x"), printed)

    def test_charts_are_saved_with_what_qualifies_them(self):
        make_matrices(self)
        self.compare()
        self.open("study")
        slide = self.save("Speedup").read_text()
        for words in ("skip-ahead", "synthetic", "64 KiB", "95% intervals", *DESIGNS):
            self.assertIn(words, slide)
        self.pick("intersection", "free")
        self.pick("scale", "each as 100%")
        saved = [self.save(title, "column") for title in ("Speedup", "Time", "DRAM", "Energy")]
        self.assertIn("free intersection", saved[0].name.replace("-", " "))
        for path in saved:
            self.assert_fits_a_column(path)

    def test_a_grid_has_a_pareto_front_and_names_stay_text(self):
        self.generate(f"in/{MARKUP}.mtx")
        self.write("mine.json", json.dumps({"name": MARKUP, "description": MARKUP, "extends": "sparch"}))
        document = self.compare("--designs", "extensor-ob,mine.json", "--grid", "pe.count=4,16")
        self.open("study")
        front = [design["name"] for design in document["designs"] if design["on_pareto_front"]]
        self.assertEqual([row["on the front"] for row in self.rows("[name=front]")], front)
        self.assertIn("Bandwidth has no area", self.text("main"))
        self.pick("pe.count", "16")
        self.assert_shows(document, 1)
        self.assertEqual(self.find("img"), [])
        self.assertIn(MARKUP, self.texts("h3"))
        self.assert_fits_a_column(self.save("Pareto front: time", "column"))

    def test_over_30_matrices_and_an_unfinished_sweep(self):
        for seed in range(64):
            self.generate(f"in/m{seed}.mtx", rows=40, nonzeros=100, seed=seed)
        self.call("compare", "in", "--designs=gamma,sparch", "--shard=1/2", "--no-merge", "--out=study")
        self.open("study")
        self.assertIn("shard 2/2 is missing", self.text("[name=gaps]"))
        self.assertIn("matrices, each design in its own order", self.texts("svg text"))
