"""The schedule and the output buffer, as users meet them, and `verify --timing`."""
from support import ROOT, SMALL, Case, codes_of, read_rows

TILES = ("--tiles", "500,500,500:50,50,50")


class Schedule(Case):
    def test_verify_sets_the_simulated_cycles_beside_those_of_a_run(self):
        options = (self.generate(), *SMALL, "--shape", "square", "--variants", "prescient,overbooked")
        verdict = self.json("verify", *options, "--timing")
        self.assertTrue(verdict["ok"])
        for check, result in zip(verdict["results"], self.json("run", *options)["results"]):
            self.assertTrue(check["product_matches"])
            self.assertEqual(check["modelled"]["cycles"], result["cycles"])
            self.assertAlmostEqual(check["cycles_error"], result["cycles"] / check["simulated"]["cycles"] - 1)
            self.assertLess(abs(check["cycles_error"]), 0.1)
        table, _ = self.call("verify", *options, "--timing", "--no-values")
        self.assertRegex(table, r"product .* not run")
        self.assertRegex(table, rf"cycles +{verdict['results'][0]['simulated']['cycles']:,} .*%")
        self.assertNotIn("cycles", self.json("verify", *options)["results"][0]["simulated"])

    def test_only_a_machine_can_be_run_in_time(self):
        timing = ("verify", self.generate(), "--timing")
        self.fails([*timing, "--arch", "idealised"], "levels=coupled", status=2)
        self.fails([*timing, "--arch", "paper"], "accounting=full", status=2)
        self.fails([*timing, "--set", "schedule=whole-run"], "schedule=gangs", status=2)
        self.fails(["verify", "a.mtx", "--no-values"], "--timing", status=2)

    def test_a_smaller_output_buffer_spills_more_and_a_larger_one_costs_area(self):
        self.call("sweep", self.generate(), *TILES, "--grid", "glb.capacity.z=10,40,1e7,auto",
                  "--out", "out")
        tiny, small, huge, auto = read_rows(self.dir / "out/results.csv", "sweep-row")
        self.assertGreater(tiny["spilled_for_room"], small["spilled_for_room"])
        self.assertGreater(small["spilled_for_room"], huge["spilled_for_room"])
        self.assertEqual(small["nonzeros_dram_spilled"],
                         huge["nonzeros_dram_spilled"] + small["spilled_for_room"])
        self.assertGreater(small["cycles"], huge["cycles"])
        self.assertEqual(huge["glb_bytes"], 2 * 12 * 873813 + 16 * 10**7)
        self.assertEqual(auto["glb.capacity.z"], "auto")
        self.assertEqual(self.json("run", "a.mtx", *TILES)["results"][0]["output_buffer"]["capacity"], 655360)

    def test_a_replay_on_other_buffers_equals_a_run_of_the_same_tiles(self):
        job = (self.generate(), *TILES, "--set", "tolerance=0")
        self.json("trace", *job, "-o", "a.trace")
        self.json("trace", "a.mtx", *TILES, "-o", "sampled.trace")
        held = set()
        for change in ("pe.capacity=40", "glb.capacity=300", "glb.capacity.z=100", "glb.bytes_per_cycle=3"):
            run = self.json("run", *job, "--set", change)["results"]
            self.assertEqual(self.json("replay", "a.trace", "--set", change)["results"], run)
            sampled, = self.json("replay", "sampled.trace", "--set", change)["results"]
            low, high = sampled["schedule"]["cycles_count"]["interval_95"]
            self.assertTrue(low <= run[0]["cycles"] <= high, change)
            held.add(run[0]["schedule"]["holds"])
        self.assertEqual(held, {"strips", "tiles"})

    def test_a_replay_on_other_pes_has_the_traffic_of_a_run_and_says_that_its_time_is_rough(self):
        tiles = ("--tiles", "500,1000,500:20,1000,50")
        self.json("trace", self.generate(), *tiles, "-o", "a.trace")
        run, = self.json("run", "a.mtx", *tiles, "--set", "pe.count=6")["results"]
        replay = self.json("replay", "a.trace", "--set", "pe.count=6")
        self.assertIn("gangs-for-other-pes", codes_of(replay, "fixed"))
        self.assertEqual(replay["results"][0]["nonzeros"], run["nonzeros"])
        self.assertAlmostEqual(replay["results"][0]["cycles"] / run["cycles"], 1, delta=0.15)

    def test_a_trace_of_the_first_release_says_that_it_has_no_gangs(self):
        replay = self.json("replay", ROOT / "traces/rmat.trace", "--arch", "extensor")
        self.assertIn("whole-run", codes_of(replay, "prescient"))

    def test_sampled_cycles_carry_their_interval(self):
        self.call("sweep", self.generate(), *SMALL, "--variants", "naive", "--out", "out")
        row, = read_rows(self.dir / "out/results.csv", "sweep-row")
        self.assertIn("sampled-gangs", row["notes"])
        self.assertTrue(row["cycles_low"] < row["cycles"] < row["cycles_high"])
        self.assertIn(f"95%: {row['cycles_low']:,} to {row['cycles_high']:,}",
                      " ".join(self.call("run", "a.mtx", *SMALL, "--details")[0].split()))
