"""Each result says why, and what it says follows from its figures."""
import re

from support import BANNER, SMALL, Case, page_data, read_rows


class Reasons(Case):
    def run_of(self, *flags, **matrix):
        run = self.json("run", self.generate(**matrix), *flags)
        results = {result["variant"]: dict(result) for result in run["results"]}
        if "headline" in run:
            self.assertTrue(run["headline"]["why"].endswith(results["overbooked"]["why"]))
            results["overbooked"].update(reason=run["headline"]["reason"], why=run["headline"]["why"])
        return results, run

    def test_it_fits_and_is_bound_by_outputs(self):
        results, _ = self.run_of(*SMALL[2:])
        result = results["prescient"]
        self.assertEqual(result["reason"], "fits whole, and bound by outputs")
        share = result["bytes"]["dram"]["z"] / 68.25 / result["cycles"]
        self.assertIn(f"{share:.0%} of its time", result["why"])
        self.assertIn(f"{result['lower_bound']['cycles_ratio']:.2f}x as long as the lower", result["why"])
        self.assertIn("same tiles as prescient", self.run_of()[0]["overbooked"]["why"])

    def test_a_gain_from_fewer_passes_and_a_loss_to_bumped_data(self):
        results, run = self.run_of(*SMALL, "--set", "accounting=operands", "--set", "levels=independent",
                                   "--y", "50%", "--set", "glb.fifo=300")
        prescient, overbooked = results["prescient"], results["overbooked"]
        self.assertEqual(run["headline"], run["ratios"][2])
        self.assertGreater(run["headline"]["speedup"], 1.1)
        self.assertEqual(overbooked["reason"], "fewer passes over A in DRAM")
        passes = re.search(r"DRAM: (\S+) against (\d+)", overbooked["why"]).groups()
        self.assertEqual([float(count) for count in passes],
                         [result["buffers"]["glb"]["b"]["tiles"] for result in (overbooked, prescient)])

        results, run = self.run_of(*SMALL, "--y", "100%", "--set", "buffer=buffet",
                                   "--set", "accounting=operands")
        self.assertLess(run["headline"]["speedup"], 0.9)
        self.assertEqual(results["overbooked"]["reason"], "more refetching of bumped data from DRAM")
        self.assertRegex(results["overbooked"]["why"], r"bumped data again is \d+% of its DRAM traffic")

    def test_dram_traffic_is_a_reason_only_where_it_differs_that_way(self):
        for seed in range(6):
            for y in ("10%", "50%", "100%"):
                results, run = self.run_of(*SMALL, "--y", y, "--set", "glb.multicast=false", seed=seed)
                ours, theirs = (sum(results[name]["bytes"]["dram"].values())
                                for name in ("overbooked", "prescient"))
                if re.match("fewer passes .* in DRAM", results["overbooked"]["reason"]):
                    saved = results["prescient"]["cycles"] - results["overbooked"]["cycles"]
                    self.assertGreater((theirs - ours) / 68.25, saved / 10)
                self.assertEqual(" as fast as " in results["overbooked"]["why"],
                                 abs(run["headline"]["speedup"] - 1) >= 0.02)

    def test_spills_and_idle_pes(self):
        results, _ = self.run_of("--tiles", "64,64,64:8,8,8", "--set", "dram.latency_cycles=0")
        self.assertEqual(results["fixed"]["reason"], "bound by spills of partial outputs")
        results, _ = self.run_of("--tiles", "1000,1000,1000:1000,1000,1000",
                                 "--set", "dram.bytes_per_cycle=1e5")
        self.assertIn("1.0 PE tiles of A to give the 128 PEs", results["fixed"]["why"])

    def test_a_result_is_the_same_whatever_else_was_run(self):
        self.assertEqual(self.run_of(*SMALL, "--variants", "OB")[1]["results"],
                         self.run_of(*SMALL)[1]["results"][2:])

    def test_an_empty_matrix(self):
        run = self.json("run", self.write("e.mtx", BANNER + "5 5 0\n"))
        self.assertIn("nothing to multiply", run["results"][2]["why"])

    def test_every_view_has_it(self):
        results, run = self.run_of(*SMALL)
        table = " ".join(self.call("run", "a.mtx", *SMALL, "--details")[0].split())
        summary, _ = self.call("sweep", "a.mtx", *SMALL, "--out", "out")
        rows = read_rows(self.dir / "out/results.csv", "sweep-row")
        for result, row, shown in zip(results.values(), rows, page_data(self, "out")["runs"][0]["results"]):
            self.assertIn(result["why"], table)
            self.assertEqual((row["why"], shown["why"]), (result["why"],) * 2)
        speedup = run["headline"]["speedup"]
        self.assertEqual(rows[2]["speedup_over_prescient"], speedup)
        self.assertIn(f"Overbooked over prescient: {speedup:.2f}x", table)
        self.assertRegex(summary, rf"overbooked +\S+ +{speedup:.2f}x")
