"""The page of a sweep that is unfinished, is large, or has no gains to show."""
import json
from statistics import geometric_mean

from browser import PageCase
from support import SMALL, read_lines


class Sweeps(PageCase):
    def test_an_unfinished_sweep(self):
        self.call("sweep", self.generate(), self.generate("b.mtx", seed=2), *SMALL, "--grid=y=0.1,0.5",
                  "--out=out")
        runs = read_lines(self.dir / "out/results.jsonl")
        runs = [run for run in runs if (run["workload"]["name"], run["settings"]["y"]) != ("b", 0.5)]
        self.write("out/results.jsonl", "".join(json.dumps(run) + "\n" for run in runs))
        self.open("out")
        self.assertIn("Left out for want of some results: 1 matrix.", self.text(".stack > .note"))
        self.assertEqual([row["speedup"] for row in self.rows(".answer")],
                         [f"{run['headline']['speedup']:.2f}×" for run in runs
                          if run["workload"]["name"] == "a"])
        self.pick("matrix", "b (synthetic)")
        self.pick("y", "0.5")
        self.assertIn("b (synthetic) has no result at these settings", self.text(".note"))
        self.assertIn("geometric mean of 1 matrix", self.text(".figure .note"))
        self.pick("y", "0.1")
        self.assertEqual(self.chosen("matrix"), "b (synthetic)")

    def test_one_shard_of_a_sweep_says_what_it_lacks(self):
        matrices = [self.generate(f"m{seed}.mtx", seed=seed) for seed in range(4)]
        self.call("sweep", *matrices, *SMALL, "--shard=0/2", "--out=part")
        summary = self.json("merge", "part", "--out=out", status=1)
        self.open("out")
        self.assertEqual(self.texts("summary.error"),
                         [f"Incomplete: {summary['rows']} of the sweep's 4 rows are here"])
        self.click("open.missing")
        self.follow_link()
        self.assertIn("shard", self.text("details[open] li"))

    def test_over_thirty_matrices_are_a_curve_and_several_pages(self):
        run = self.json("run", self.generate(), *SMALL, "--variants=P,OB")
        prescient, overbooked = run["results"]
        lines = []
        for i in range(31):
            run["workload"]["name"] = f"m{i}"
            prescient["cycles"] = overbooked["cycles"] * (31 - i)
            lines.append(json.dumps(run))
        self.open(self.write("many.jsonl", "\n".join(lines)))
        self.assertIn(f"over 31 matrices: overbooked {geometric_mean(range(1, 32)):.2f}×",
                      self.text(".card .note"))
        curve = self.page.execute_script(
            "return document.querySelector('.chart .mark-line path').__data__.mark.items"
            ".map((item) => item.datum.y)")
        self.assertEqual(curve, list(range(1, 32)))
        self.click("results.page.Next")
        self.follow_link()
        self.assertIn("62 rows, page 2 of 3", self.texts(".note"))
        self.assertEqual(self.rows("section[name=results]")[0]["matrix"], "m15 (synthetic)")

    def test_three_thousand_matrices(self):
        run = self.json("run", self.generate(), *SMALL)
        with open(self.dir / "many.jsonl", "w") as lines:
            for i in range(3000):
                run["workload"]["name"] = f"m{i}"
                run["results"][2]["cycles"] += 17
                print(json.dumps(run), file=lines)
        self.open("many.jsonl")
        self.assertLess(len(self.find("svg *, td")), 3000)
        self.find("input[type=search]")[0].send_keys("m2999")
        self.assertEqual(len(self.find("tbody tr")), 2)

    def test_lone_variants_are_set_against_each_other_in_time(self):
        self.call("sweep", self.generate(), "--grid=arch=gamma,outerspace", "--out=out")
        gamma, outerspace = (run["results"][0] for run in read_lines(self.dir / "out/results.jsonl"))
        self.open("out")
        self.assertNotIn("1.00×", self.text(".figure > b, td:nth-child(3), .card .note"))
        self.assertEqual(self.texts(".figure > b")[0], f"{gamma['seconds'] * 1e6:#.3g} µs")
        self.assertIn(f"({outerspace['seconds'] / gamma['seconds']:.2f}× the least)",
                      self.rows(".answer")[1]["time"])
        self.assertIn("outer", self.rows(".answer")[1]["notes"])
        self.assertNotIn("speedup", self.rows("section[name=results]")[0])

    def test_a_grid_over_dataflows_opens_on_what_all_of_them_have(self):
        self.call("sweep", self.generate(), "--grid=dataflow=inner,outer", "--out=out")
        untiled, = read_lines(self.dir / "out/results.jsonl")[1]["results"]
        self.open("out")
        self.assertEqual([(row["dataflow"], row["variant"]) for row in self.rows(".answer")],
                         [("inner", "prescient"), ("inner", "overbooked"), ("outer", "untiled")])
        self.pick("dataflow", "outer")
        self.assertEqual(self.texts(".figure > b")[0], f"{untiled['cycles']:,}")
        self.pick("draw", "gains")
        self.assertIn("At dataflow = outer there is no gain over prescient", self.text(".note"))
        self.click("show.untiled")
        self.assertIn("Every variant at these settings is hidden.", self.texts(".note"))
