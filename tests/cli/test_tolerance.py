"""What users are told of the cycles' error, and of where the cycles go."""
from support import SMALL, Case, codes_of, page_data, read_rows


class Tolerance(Case):
    def count_of(self, *flags):
        result, = self.json("run", "a.mtx", *SMALL, "--variants", "N", *flags)["results"]
        return result["schedule"]["cycles_count"]

    def test_the_interval_is_as_tight_as_asked_and_holds_the_full_count(self):
        self.generate()
        whole = self.count_of("--set", "tolerance=0")
        self.assertEqual(whole["method"], "exact")
        self.assertEqual(self.count_of("--set", "tolerance=0", "--seed", 7), whole)
        for tolerance in (0.1, 0.02, 0.005):
            count = self.count_of("--set", f"tolerance={tolerance}")
            low, high = count["interval_95"]
            self.assertLessEqual((high - low) / 2, tolerance * count["value"] + 1)
            self.assertTrue(low <= whole["value"] <= high)

    def test_the_headline_says_when_the_work_limit_ends_the_refinement(self):
        job = ("run", self.generate(), *SMALL, "--set", "tolerance=0.1%", "--set", "work_limit=0")
        self.assertIn("beyond-tolerance", codes_of(self.json(*job), "naive"))
        self.assertIn("For naive, work_limit ended", self.call(*job)[0].split("GLB tile")[0])

    def test_results_that_cannot_be_told_apart_are_equal_and_get_no_reason(self):
        headline = self.json("run", self.generate(), "--set", "pe.capacity=1e6")["headline"]
        self.assertTrue(headline["equal"])
        self.assertEqual(headline["reason"], "")
        gain = self.json("run", "a.mtx", *SMALL)["ratios"][0]
        low, high = gain["speedup_interval_95"]
        self.assertFalse(gain["equal"])
        self.assertTrue(1 < low < gain["speedup"] < high)

    def test_every_view_has_parts_that_add_up_to_the_cycles(self):
        job = (self.generate(), *SMALL, "--variants", "P")
        result, = self.json("run", *job)["results"]
        self.assertEqual(sum(result["cycles_spent"].values()), result["cycles"])
        self.assertRegex(self.call("run", *job, "--details")[0],
                         "prescient +" + " +".join(f"{part:,}" for part in result["cycles_spent"].values()))
        self.call("sweep", *job, "--out", "out")
        row, = read_rows(self.dir / "out/results.csv", "sweep-row")
        self.assertEqual({part: row[f"cycles_spent_{part}"] for part in result["cycles_spent"]},
                         result["cycles_spent"])
        self.assertIn("spent", page_data(self, "out")["runs"][0]["results"][0])
        check, = self.json("verify", *job, "--timing", "--no-values")["results"]
        self.assertEqual(check["modelled"]["cycles_spent"], result["cycles_spent"])
        self.assertEqual(sum(check["simulated"]["cycles_spent"].values()), check["simulated"]["cycles"])

    def test_the_line_under_the_headline_gives_the_least_that_free_intersection_is_worth(self):
        job = ("run", self.generate(kind="uniform"), "--variants", "P,OB", "--set", "pe.count=2")
        lines = self.call(*job)[0].replace("\n  ", " ").splitlines()
        under = lines[1 + next(i for i, line in enumerate(lines) if line.startswith("Overbooked over"))]
        self.assertIn("--set intersection=skip-ahead", under)
        least = float(under.split("at least ")[1].split("x")[0])
        charged = (*job, "--set", "intersection=skip-ahead")
        slowdown = self.json(*charged)["results"][0]["cycles"] / self.json(*job)["results"][0]["cycles"]
        self.assertTrue(1 < least <= slowdown)
        self.assertNotIn("Intersection is free", self.call(*charged)[0])

    def test_without_skipping_all_of_a_is_fetched_for_each_column_of_tiles(self):
        job = (self.generate(), "--tiles", "30,30,30:10,10,10", "--set", "skip_empty=false")
        run = self.json("run", *job)
        columns = -(-run["workload"]["a"]["rows"] // 30)
        self.assertEqual(run["results"][0]["nonzeros"]["dram"]["a"],
                         columns * run["workload"]["a"]["nonzeros"])
        self.assertTrue(self.json("verify", *job, "--timing")["ok"])

    def test_a_tailor_of_capacity_one_can_be_verified(self):
        for level in ("pe", "glb"):
            self.assertTrue(self.json("verify", self.generate(), "--tiles", "500,500,500:100,100,100",
                                      "--set", f"{level}.capacity=1")["ok"])
