import json

from support import BANNER, SMALL, Case, untimed, validate

ALL = "naive,prescient,overbooked,refined,guided,best-y,uniform-occupancy"


class Run(Case):
    def test_the_default_compares_three_variants(self):
        run = self.json("run", self.generate(), *SMALL)
        naive, _, overbooked = run["results"]
        self.assertEqual([result["variant"] for result in run["results"]],
                         ["naive", "prescient", "overbooked"])
        self.assertTrue(run["workload"]["a"]["synthetic"])
        self.assertEqual(run["ratios"][1]["speedup"], naive["cycles"] / overbooked["cycles"])
        for result in run["results"]:
            self.assertEqual(max(result["cycles_by"].values()), result["cycles_by"][result["bottleneck"]])
            self.assertGreaterEqual(result["cycles"], result["cycles_by"][result["bottleneck"]])
            self.assertAlmostEqual(sum(result["energy_pj_by"].values()) / result["energy_pj"], 1)
        table, _ = self.call("run", "a.mtx", *SMALL)
        self.assertIn(f"{naive['cycles']:,}", table)
        self.assertIn("(synthetic)", table)

    def test_threads_do_not_change_results(self):
        self.generate(rows=30000, nonzeros=100000)
        for options in (["--variants", ALL, "--set", "glb.capacity=30000"],
                        ["--shape", "square", "--set", "output_counts=sampled", *SMALL],
                        ["--tiles", "9000,9000,9000:999,999,999", "--arch", "extensor-45nm",
                         "--set", "intersection_budget=100000"]):
            first, *others = (untimed(self.json("run", "a.mtx", *options, "--threads", threads))
                              for threads in (1, 2, 8))
            self.assertEqual(others, [first, first])

    def test_a_result_can_be_made_again_from_its_settings(self):
        run = self.json("run", self.generate(), *SMALL, "--y", 0.3, "--seed", 5, "--b", "same",
                        "--set", "pe.capacity.b=90", "--shape", "square")
        self.write("again.json", json.dumps(validate(run["settings"], "architecture")))
        self.assertEqual(untimed(self.json("run", "a.mtx", "--arch", "again.json")), untimed(run))

    def test_workloads(self):
        self.write("a.mtx", BANNER + "2 3 3\n1 1\n1 3\n2 3\n")
        self.write("b.mtx", BANNER + "3 4 3\n1 4\n3 4\n3 1\n")
        for b, expected in (("transpose", (5, 4)), ("b.mtx", (5, 4)), ("dense:7", (21, 14))):
            workload = self.json("run", "a.mtx", "--b", b)["workload"]
            self.assertEqual((workload["multiplies"], workload["output_nonzeros"]), expected)
        self.fails(["run", "a.mtx", "--b", "same"], "a.mtx", "2 x 3", "dimensions")

    def test_a_dense_operand_equals_a_stored_one_and_is_never_built(self):
        self.generate(rows=200, nonzeros=900)
        self.generate("full.mtx", "uniform", 200, 200 * 200)
        for shape in ("k-first", "square"):
            dense, stored = (self.json("run", "a.mtx", "--b", b, *SMALL, "--shape", shape,
                                       "--set", "tolerance=0", "--set=storage.b=dense",
                                       "--set=storage.z=dense")
                             for b in ("dense:200", "full.mtx"))
            for result in dense["results"] + stored["results"]:
                del result["tax"]
            self.assertEqual(dense["results"], stored["results"])
        self.generate("wide.mtx", "uniform", 100000, 100000)
        run = self.json("run", "wide.mtx", "--b", "dense:100000")
        self.assertEqual(run["workload"]["multiplies"], 100000 * run["workload"]["a"]["nonzeros"])

    def test_what_cannot_fit_is_refused_before_it_is_tried(self):
        self.generate(kind="uniform", rows=1000000, nonzeros=1000)
        self.fails(["run", "a.mtx", "--b", "dense:2000000000", "--variants", "naive"], "smaller width")
        self.fails(["run", self.write("e.txt", "1 9000000\n"), "--memory", "200M"], "--ids compact")

    def test_a_count_beyond_64_bits_is_refused(self):
        self.fails(["run", self.generate("u.mtx", "uniform", 10_000, 1_000_000), "--b", "dense:1877259900",
                    "--tiles", "10000,10000,200000:10000,10000,200000", "--set", "pe.capacity.b=1"], "2^62")

    def test_empty_matrices(self):
        for size in ("0 0 0", "5 0 0", "7 7 0"):
            run = self.json("run", self.write("e.mtx", BANNER + size), "--variants", ALL)
            self.assertEqual({result["cycles"] for result in run["results"]}, {0})
        self.assertEqual(self.json("reproduce", "e.mtx")["summary"]["matrices"], 1)

    def test_tile_size_verify_demo_and_generate(self):
        made = self.json("generate", "banded", "--rows", 900, "-o", "g.mtx.gz")
        self.assertEqual(self.json("info", "g.mtx.gz")["nonzeros"], made["nonzeros"])
        tile = self.json("tile", "g.mtx.gz", "--strategy", "prescient", "--capacity", 500)
        self.assertLessEqual(tile["max_occupancy"], 500)
        self.assertTrue(self.json("verify", "g.mtx.gz", *SMALL)["ok"])
        self.assertEqual(len(self.json("size", "g.mtx.gz")["results"]), 2)
        for run in self.json("demo")["runs"]:
            self.assertGreater(validate(run)["results"][1]["buffers"]["glb"]["b"]["tiles"], 1)
        for command in (["info"], ["verify"], ["size"], ["reproduce"],
                        ["tile", "--strategy", "refined", "--capacity", 99]):
            self.assertGreater(len(self.call(*command, "g.mtx.gz")[0].splitlines()), 1)
