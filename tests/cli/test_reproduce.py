from support import BANNER, SMALL, Case


class Reproduce(Case):
    def test_the_experiments_agree_with_single_runs(self):
        options = (self.generate(), *SMALL, "--arch", "extensor")
        found, = self.json("reproduce", *options, "--swiftiles-capacity", 100)["matrices"]
        for point in found["y_sweep"][::4]:
            run = self.json("run", *options, "--y", point["y"])
            self.assertEqual(point["speedup"], run["ratios"][2]["speedup"])
        self.assertEqual(found["best_y"]["over_prescient"],
                         max(point["speedup"] for point in found["y_sweep"]))
        for k, rate in ((0, "initial_rate"), ("all", "scaled_rate")):
            tile = self.json("tile", "a.mtx", "--strategy", "swiftiles", "--capacity", 100, "--k", k)
            self.assertEqual(found["swiftiles"][rate], tile["overbooking_rate"])
        self.assertGreater(found["buffet_over_tailor"]["rescan"]["glb"], 1)
        naive, prescient, _, _, uniform = found["run"]["results"]
        use = [result["buffers"]["pe"]["a"]["utilisation"] for result in (naive, prescient, uniform)]
        self.assertEqual(use, sorted(use))
        self.assertGreater(uniform["tax"]["nonzeros"], 10 * found["run"]["workload"]["a"]["nonzeros"])

    def test_only_the_papers_own_matrices_are_compared_with_it(self):
        self.generate("in/cant.mtx")
        self.write("in/pwtk.mtx", BANNER + "2 2 1\n1 1\n")
        self.write("in/broken.mtx", BANNER)
        document = self.json("reproduce", "in", status=1)
        synthetic, namesake = document["matrices"]
        self.assertIsNone(synthetic["published"])
        self.assertEqual(namesake["published"]["speedup"]["overbooked"], 4.91)
        self.assertFalse(namesake["published"]["same_size"])
        self.assertIsNone(document["summary"]["agreement"])
        self.assertEqual(document["errors"][0]["path"], "in/broken.mtx")
