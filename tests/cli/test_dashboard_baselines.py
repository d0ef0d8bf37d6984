"""Gains and their reasons follow the baseline, within a sweep and between sweeps."""
import xml.etree.ElementTree

from browser import PageCase
from support import SMALL, read_lines


class Baselines(PageCase):
    def sweep(self, name, *flags, matrix="a.mtx", rows=1000):
        """Returns the results of each run, by variant."""
        self.call("sweep", self.generate(matrix, rows=rows), *flags, "--out", name)
        return [{result["variant"]: result for result in run["results"]}
                for run in read_lines(self.dir / name / "results.jsonl")]

    def listed(self, variant, sweep=""):
        row, = (row for row in self.rows("section[name=results]")
                if row["variant"] == variant and row["matrix"].endswith(sweep))
        return row

    def test_the_reasons_are_over_the_chosen_baseline(self):
        run, _ = self.sweep("out", "--grid=y=0.1,0.2", rows=20000)
        self.open("out")
        self.assertEqual(self.listed("overbooked")["reason"], "equal to prescient")
        self.pick("baseline", "naive")
        speedup = run["naive"]["cycles"] / run["overbooked"]["cycles"]
        self.assertGreater(speedup, 2)
        self.assertIn(f"{speedup:.2f}x as fast as naive, from {self.listed('overbooked')['reason']}",
                      self.texts(".figure .why")[0])
        self.assertEqual(self.rows(".answer")[0]["main reasons (runs)"],
                         self.listed("overbooked")["reason"] + " (1)")
        self.assertIn(f"naive. {run['naive']['why']}", self.texts(".why"))
        tips = self.page.execute_script("return [...document.querySelectorAll('td')].map((e) => e.title)")
        self.assertNotRegex(self.text(".why, td") + " ".join(tips), "(as|to) prescient")

    def test_any_sweeps_variant_is_the_baseline_of_all(self):
        # The second name would be a pattern to JavaScript's replace(), and markup to HTML.
        names = ("k-first", "$& <i>square")
        first, second = (self.sweep(name, *SMALL, "--shape", shape, "--grid=y=0.1,0.3")[1]
                         for name, shape in zip(names, ("k-first", "square")))
        self.open(*names)
        self.pick("y", "0.3")
        self.assertEqual(self.chosen("baseline"), "prescient in k-first")
        for name, base in (("prescient in k-first", first["prescient"]),
                           ("overbooked in k-first", first["overbooked"]),
                           ("its own sweep's prescient", second["prescient"])):
            self.pick("baseline", name)
            speedup, saving = (base[key] / second["overbooked"][key] for key in ("cycles", "energy_pj"))
            row = self.listed("overbooked", names[1])
            self.assertEqual((row["speedup"], row["energy saving"]), (f"{speedup:.2f}×", f"{saving:.2f}×"))
            self.assertIn(("0.3", f"overbooked in {names[1]}", row["speedup"]),
                          [(each["y"], each[f"over {name}"], each["speedup"])
                           for each in self.rows(".answer")])
            self.assertIn(name, self.text(".baseline"))
            self.assertIn(f"Energy saving over {name}", self.texts("h3"))
        self.assertIn("need not mean less time or energy", self.text(".baseline"))

        self.pick("baseline", f"prescient in {names[1]}")
        speedup = second["prescient"]["cycles"] / first["prescient"]["cycles"]
        self.assertIn(f"{speedup:.2f}x as fast as prescient in {names[1]}, from", self.text(".figure .why"))
        self.assertEqual(self.find("i"), [])
        saved = self.save("Energy saving", "column")
        self.assertIn("k-first has shape=k-first",
                      " ".join(xml.etree.ElementTree.parse(saved).getroot().itertext()))

    def test_a_speedup_between_clocks_is_in_time(self):
        (slow,), (fast,) = (self.sweep(name, "--variants=P", f"--set=clock_ghz={clock}")
                            for name, clock in (("slow", 1), ("fast", 2)))
        self.open("slow", "fast")
        speedup = slow["prescient"]["seconds"] / fast["prescient"]["seconds"]
        self.assertEqual(self.texts(".figure > b")[0], f"{speedup:.2f}×")
        self.assertIn(f"At 2 GHz against 1 GHz, it is {speedup:.2f}x as fast as prescient in slow",
                      self.text(".figure .why"))

    def test_sweeps_of_different_matrices_keep_their_own_baselines(self):
        self.sweep("one", *SMALL)
        self.sweep("other", *SMALL, matrix="b.mtx")
        self.open("one", "other")
        self.assertEqual(self.chosen("baseline"), "its own sweep's prescient")
        self.assertIn("Geometric mean over different matrices", self.text(".card .note"))
        self.pick("baseline", "prescient in one")
        self.assertEqual(self.listed("overbooked", "other")["speedup"], "–")
        self.assertIn("has no result to set against prescient in other", self.text(".note"))
