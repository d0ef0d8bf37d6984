"""The default machine, as users meet it: coupled levels, a y for each level, and sized buffers."""
import json

from support import SMALL, Case, codes_of, page_data, read_rows, untimed


def result_of(run, variant):
    return next(result for result in run["results"] if result["variant"] == variant)


class Machine(Case):
    def test_overbooking_every_tile_is_paid_for_unless_the_levels_are_independent(self):
        job = ("run", self.generate(kind="uniform"), "--set", "glb.capacity=1000", "--set", "pe.capacity=50",
               "--set", "pe.count=8", "--tiles", "1000,1000,1000:8,1000,8")
        coupled, = self.json(*job)["results"]
        idealised, = self.json(*job, "--arch", "idealised")["results"]
        nonzeros = coupled["buffers"]["glb"]["b"]["occupancy"]["max"]
        # A is 125 PE tiles, in bands of 4; or 6 pieces.
        self.assertEqual(coupled["nonzeros"]["dram"]["b"], 500 + 32 * (nonzeros - 500))
        self.assertEqual(idealised["nonzeros"]["dram"]["b"], 500 + 6 * (nonzeros - 500))

    def test_each_level_has_its_own_y(self):
        job = ("run", self.generate(), *SMALL, "--variants", "overbooked")

        def tiles(*options):
            return self.json(*job, *options)["results"][0]["tiles"]

        mixed = self.json(*job, "--set", "pe.y=0.9", "--y", "0")
        self.assertEqual({key: mixed["settings"].get(key) for key in ("y", "glb.y", "pe.y")},
                         {"y": None, "glb.y": 0, "pe.y": 0.9})
        self.assertEqual(mixed["results"][0]["tiles"]["glb"], tiles("--y", "0")["glb"])
        self.assertGreater(mixed["results"][0]["tiles"]["pe"][0], tiles("--y", "0")["pe"][0])
        self.assertEqual(tiles("--set", "glb.y=0.9", "--set", "pe.y=0.9"), tiles("--y", "0.9"))
        again = self.json(*job[:2], "--arch", self.write("again.json", json.dumps(mixed["settings"])))
        self.assertEqual(untimed(again), untimed(mixed))

    def test_a_sweep_shows_what_was_swept_and_not_what_followed(self):
        out, _ = self.call("sweep", self.generate(), "--grid", "glb.capacity=2000,29127",
                           "--grid", "pe.y=0.1,0.5", "--out", "out")
        self.assertEqual(out.splitlines()[1].split()[:3], ["glb.capacity", "pe.y", "matrices"])
        rows = read_rows(self.dir / "out/results.csv", "sweep-row")
        self.assertEqual((rows[-1]["energy.glb.read"], rows[-1]["glb_area_mm2"]), (918.2, 7.853))
        data = page_data(self, "out")
        self.assertEqual({point["energy.glb.read"] for point in data["points"]}, {"by size"})
        self.assertIn("7.853 mm^2", data["srams"][-1])

    def test_a_replay_prices_its_own_buffers(self):
        self.json("trace", self.generate(), "-o", "a.trace")
        run = self.json("replay", "a.trace", "--set", "glb.capacity=29127")
        actions = run["results"][0]["actions"]["glb"]
        self.assertAlmostEqual(run["results"][0]["energy_pj_by"]["glb"],
                               918.2 * actions["read"] + 1038 * actions["write"])
        self.assertEqual(run["sram"]["glb"]["area_mm2"], 7.853)
        self.assertNotIn("extrapolated-sram", codes_of(run, ""))
        self.assertIn("extrapolated-sram", codes_of(self.json("replay", "a.trace", *SMALL), ""))

    def test_editing_a_capacity_beside_its_old_energies_gets_a_warning(self):
        stored = json.loads(self.call("settings", "--json")[0])
        self.assertEqual(self.call("settings", "--arch", self.write("a.json", json.dumps(stored)))[1], "")
        self.write("a.json", json.dumps({**stored, "glb.capacity": 29127}))
        out, err = self.call("settings", "--arch", "a.json", "--json")
        self.assertIn("a.json: energy.by_size", err)
        self.assertEqual(json.loads(out)["energy.glb.read"], 5334)
        study = self.write("study.json", json.dumps({"matrices": [self.generate()], "arch": "a.json"}))
        self.assertIn("a.json: energy.by_size", self.call("sweep", study, "--out", "out")[1])

    def test_ideal_intersection_gives_the_floor_of_skip_ahead_where_that_is_slower(self):
        job = ("run", self.generate(kind="banded", rows=4000, nonzeros=12000))
        ideal, real = self.json(*job), self.json(*job, "--set", "intersection=skip-ahead")
        floor = result_of(ideal, "prescient")["skip_ahead_floor_cycles"]
        self.assertEqual(floor, -(-result_of(real, "prescient")["intersection"]["row_pairs"] // 128))
        self.assertLess(result_of(ideal, "prescient")["cycles"], floor)
        self.assertLessEqual(floor, result_of(real, "prescient")["cycles"])
        self.assertIn(f"at least {floor:,} cycles", " ".join(self.call(*job, "--details")[0].split()))
        self.assertNotIn("skip-ahead-floor", codes_of(ideal, "naive"))
        for run in (real, self.json(*job, "--b", "dense:4000", "--variants", "prescient")):
            self.assertNotIn("skip-ahead-floor", codes_of(run, "prescient"))
