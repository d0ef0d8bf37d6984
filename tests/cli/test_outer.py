"""What sets the outer product apart. test_rivals.py takes it through every command."""
import json

from support import SMALL, Case, codes_of, read_rows, untimed

OUTER = ("--set", "dataflow=outer")


class Outer(Case):
    def test_it_runs_untiled_and_says_what_that_leaves_idle(self):
        path = self.generate()
        self.assertEqual([result["variant"] for result in self.json("run", path, *OUTER)["results"]],
                         ["untiled"])
        for flags, warning in ((["--variants=P"], "cuts no tiles, so only untiled runs"),
                               (["--tiles=9,9,9:3,3,3"], "needs dataflow=inner or row-wise"),
                               (["--set=cache.policy=lookahead"], "needs buffer=cache"),
                               (["--set=merge.ways=1", "--set=buffer=cache"], "needs merge.ways above 1")):
            self.assertIn(warning, self.call("run", path, *OUTER, *flags)[1])

    def test_what_is_unchecked_travels_with_the_figures(self):
        self.json("sweep", self.generate(), "--grid=arch=outerspace,sparch", "--set=sram.size=2MB", "--out=o")
        outerspace, sparch = (row["notes"].split(";")
                              for row in read_rows(self.dir / "o/results.csv", "sweep-row"))
        self.assertIn("outer", outerspace)
        self.assertNotIn("unchecked-parameters", outerspace)
        self.assertLessEqual({"outer", "unchecked-parameters"}, set(sparch))

    def test_what_long_rows_assume_is_noted(self):
        job = ("run", self.generate(), "--arch=gamma", "--set=merge.ways=8")
        notes = {"merged-on-chip", "wide-merger"}
        for flag, expected in (("pe.capacity.a=8", {"merged-on-chip"}), ("pe.capacity.a=4", notes)):
            self.assertEqual(notes & set(codes_of(self.json(*job, "--set", flag), "untiled")), expected)

    def test_settings_from_before_the_ways_merge_any_row_at_once(self):
        path = self.generate()
        unlimited = self.json("run", path, "--arch=gamma", "--set=merge.ways=unlimited")
        older = {key: value for key, value in unlimited["settings"].items() if key != "merge.ways"}
        again = self.json("run", path, "--arch", self.write("older.json", json.dumps(older)))
        self.assertEqual(again["results"], unlimited["results"])

    def test_a_sweep_of_one_variant_gives_no_gain_over_itself(self):
        table, _ = self.call("sweep", self.generate(), "--arch=sparch", "--grid=merge.ways=2,64", "--out=o")
        self.assertIn("energy mJ", table)
        self.assertNotIn("speedup", table)

    def test_a_replay_may_change_the_policy_but_not_the_ways(self):
        for dataflow in ("row-wise", "outer"):
            job = (self.generate(), *SMALL, f"--set=dataflow={dataflow}", "--variants=untiled")
            self.json("trace", *job, "-o", "t.trace")
            policy = ("--set=buffer=cache", "--set=cache.policy=lookahead", "--set=cache.lookahead=unlimited")
            replayed = self.json("replay", "t.trace", *policy)
            self.assertEqual(replayed["results"], self.json("run", *job, *policy)["results"])
            self.assertIn("unlimited-lookahead", codes_of(replayed, "untiled"))
            self.fails(["replay", "t.trace", "--set=merge.ways=8"], "made with merge.ways=64", status=2)

    def test_any_number_of_threads_gives_the_same_result(self):
        job = ("run", self.generate(rows=4000, nonzeros=30000), "--arch=sparch", "--set=merge.ways=2",
               "--set=output_counts=sampled", "--set=glb.capacity.b=900", "--set=reorder=rcm")
        self.assertEqual(untimed(self.json(*job, "--threads=1")), untimed(self.json(*job, "--threads=4")))
