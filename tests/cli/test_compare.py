"""The figures of `compare`, and the equal terms that they are on."""
import csv
import json
from statistics import geometric_mean, median

from designs import DESIGNS, INNER, MACHINE, by_name, make_matrices, rows_of
from support import Case

OWN = {"arch", "sram.split", "glb.split", "pe.split", "glb.capacity", "glb.capacity.a", "glb.capacity.b",
       "glb.capacity.z", "pe.capacity", "pe.capacity.a", "pe.capacity.b", "buffer", "cache.policy",
       "dataflow", "merge.ways", "merge.share", "intersection", "variants"}


class Compare(Case):
    def compare(self, *more, kinds=("rmat", "road", "banded")):
        return self.json("compare", make_matrices(self, kinds), "--b", "same", *MACHINE, *more)

    def test_without_settings_it_has_the_stated_machine(self):
        self.generate(rows=200, nonzeros=600)
        document = self.json("compare", "a.mtx")
        self.assertEqual((list(by_name(document)), document["baseline"]), (DESIGNS, "extensor-p"))
        self.assertEqual(document, self.json(
            "compare", "a.mtx", "--set", "sram.size=2MB", "--set", "pe.count=64", "--set", "precision=fp32",
            "--set", "dram.bandwidth=128GB/s", "--set", "dram.burst_bytes=64", "--threads", 1))
        self.assertEqual({design["sram_bytes"] for design in document["designs"]}, {2 << 20})

    def test_only_the_mechanisms_differ(self):
        document = self.compare("--reorder", "rcm", "--set", "clock=2GHz", kinds=["rmat"])
        common = [{key: value for key, value in design["settings"].items() if key not in OWN}
                  for design in document["designs"]]
        self.assertEqual(common, common[:1] * len(DESIGNS))
        self.assertEqual((common[0]["reorder"], common[0]["dram.bytes_per_cycle"]), ("rcm", 64))
        self.assertEqual({design["sram_bytes"] for design in document["designs"]}, {64 << 10})
        self.assertEqual(len({row["bytes"]["dram"]["z"] for row in document["rows"]}), 1)
        self.assertTrue(all(row["tax_passes"] > 0 for row in document["rows"]), "Reordering is a tax on all.")

    def test_each_row_is_the_run_of_its_designs_settings(self):
        document = self.compare(kinds=["rmat"])
        for row, design in zip(document["rows"], document["designs"]):
            run = ("run", "in/rmat.mtx", "--arch", self.write("d.json", json.dumps(design["settings"])))
            result, = self.json(*run)["results"]
            for key in ("cycles", "energy_pj", "bytes", "tiles"):
                self.assertEqual(row[key], result[key], design["name"])
            self.assertEqual("free_intersection" in row, design["name"] in INNER)
            if design["name"] in INNER:
                free, = self.json(*run, "--set", "intersection=ideal")["results"]
                self.assertEqual(row["free_intersection"]["cycles"], free["cycles"])
                self.assertGreater(row["cycles_spent"]["intersecting"], 0)

    def test_each_charge_costs_the_designs_that_it_is_for(self):
        def traffic(*more):
            return {row["design"]: row["dram_bytes"] for row in self.compare(*more, kinds=["rmat"])["rows"]}

        charged = traffic("--set", "sram.size=24KB")
        for setting, designs in (("dram.burst_bytes=1", DESIGNS[4:]), ("drt.metadata=false", ["drt"]),
                                 ("cache.tag_bytes=0", ["gamma", "sparch"])):
            free = traffic("--set", setting, "--set", "sram.size=24KB")
            self.assertEqual([name for name in DESIGNS if free[name] != charged[name]], designs, setting)
            self.assertTrue(all(free[name] < charged[name] for name in designs), setting)

    def test_a_design_without_reuse_is_explained_as_such(self):
        result, = self.json("run", self.generate(), "--arch=gamma", "--set=cache.policy=none")["results"]
        self.assertRegex(result["why"], "^No row of B is kept. .* Fetching rows of B again")

    def test_what_is_not_charged_is_listed(self):
        def uncharged(*more):
            return {name: design["uncharged"] for name, design in by_name(
                self.compare("--designs", "drt,gamma", *more, kinds=["road"])).items()}

        usual = uncharged()
        free = uncharged("--set", "intersection=ideal", "--set", "cache.tag_bytes=0")
        self.assertIn("intersection", set(free["drt"]) - set(usual["drt"]))
        self.assertIn("the cache's tags", set(free["gamma"]) - set(usual["gamma"]))
        text = " ".join(self.call("compare", "in", *MACHINE, "--designs", "drt,gamma")[0].split())
        for item in usual["drt"] + usual["gamma"]:
            self.assertIn(item, text)
        self.assertIn("the matrix is synthetic", text)

    def test_the_means_and_the_table_follow_from_the_rows(self):
        document = self.compare("--baseline", "drt", "--out", "study")
        lines = self.call("compare", "in", "--b", "same", *MACHINE, "--baseline=drt", "--out=study")[0]
        base = rows_of(document, "drt")
        for name, design in by_name(document).items():
            pairs = list(zip(rows_of(document, name), base))
            gains = [theirs["cycles"] / ours["cycles"] for ours, theirs in pairs]
            self.assertAlmostEqual(design["speedup"], geometric_mean(gains))
            self.assertEqual((design["median_speedup"], design["speedup_range"]),
                             (median(gains), [min(gains), max(gains)]))
            self.assertLessEqual(sum(gain > 1.05 for gain in gains), design["wins"])
            self.assertLessEqual(design["wins"], sum(gain > 1 for gain in gains))
            self.assertAlmostEqual(design["energy_ratio"], geometric_mean(
                theirs["energy_pj"] / ours["energy_pj"] for ours, theirs in pairs))
            self.assertAlmostEqual(design["speedup_with_free_intersection"], geometric_mean(
                theirs["free_intersection"]["cycles"] / ours.get("free_intersection", ours)["cycles"]
                for ours, theirs in pairs))
            self.assertRegex(lines, rf"\n{name} +{design['speedup']:.2f}\d*x")
        with open(self.dir / "study/compare.csv", newline="") as file:
            listed = [(row["design"], int(row["cycles"]), row["notes"]) for row in csv.DictReader(file)]
        self.assertEqual(listed, [(row["design"], row["cycles"], ";".join(row["notes"]))
                                  for row in document["rows"]])

    def test_the_intervals_hold_the_figures_of_a_run_without_sampling(self):
        inner = ("--designs", "extensor-p,extensor-ob,outerspace,sparch", "--k", "all")
        sampled = self.compare(*inner, "--set", "output_counts=sampled", "--set", "intersection_budget=1000")
        for row, exact in zip(sampled["rows"], self.compare(*inner, "--set", "tolerance=0")["rows"]):
            for key in ("cycles", "dram_bytes", "energy_pj"):
                low, high = row[f"{key}_interval_95"]
                self.assertTrue(low <= exact[key] <= high, (row["matrix"], row["design"], key))
                self.assertEqual(exact[f"{key}_interval_95"], [exact[key]] * 2)

    def test_a_grid_has_a_baseline_on_each_machine_and_one_pareto_front(self):
        grid = ("--designs", "gamma,outerspace", "--grid=pe.count=4,16", "--grid=dram.bandwidth=8GB/s,1TB/s")
        document = self.compare(*grid, kinds=["road"])
        self.assertEqual([value["value"] for value in document["points"][2]["grid"]][0], "16")
        self.assertEqual([by_name(document, point)["gamma"]["speedup"] for point in range(4)], [1] * 4)
        costs = [[design[key] for key in ("area_mm2", "geomean_energy_pj", "geomean_seconds")]
                 for design in document["designs"]]
        beaten = [any(other != own and all(x <= y for x, y in zip(other, own)) for other in costs)
                  for own in costs]
        self.assertEqual([not design["on_pareto_front"] for design in document["designs"]], beaten)
        self.assertEqual(set(beaten), {True, False})
        self.assertIn("Bandwidth has no area", " ".join(self.call("compare", "in", *grid)[0].split()))
