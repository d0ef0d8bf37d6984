"""What `run`, `replay` and `demo` print without --details."""
import re

from support import SMALL, Case, read_rows


def on_one_line(text):
    return " ".join(text.split())


class Brief(Case):
    def test_a_default_run_fits_a_screen_with_the_answer_first(self):
        self.generate(rows=20_000, nonzeros=200_000)
        text, _ = self.call("run", "a.mtx")
        lines = text.splitlines()
        self.assertLessEqual(len(lines), 24, text)
        self.assertLessEqual(max(map(len, lines)), 105, text)
        places = [text.index(part) for part in ("Machine: a GLB of 30 MiB", "Overbooked over prescient",
                                                "Intersection is free",
                                                "the matrix is synthetic", "GLB tile", "\nWhy\n",
                                                "--details")]
        self.assertEqual(places, sorted(places))
        self.assertNotIn("utilisation", text)
        self.assertIn("utilisation", self.call("run", "a.mtx", "--details")[0])

    def test_it_has_the_figures_and_every_note_of_the_json(self):
        self.generate(rows=20_000, nonzeros=100_000)
        for options in (SMALL, ("--set", "pe.count=2"), ("--arch", "paper"), ("--arch", "sparch"),
                        ("--arch", "gamma", "--reorder", "rcm"),
                        (*SMALL, "--variants", "best-y,drt", "--set", "output_counts=sampled")):
            run, text = self.json("run", "a.mtx", *options), self.call("run", "a.mtx", *options)[0]
            for note in run["notes"]:
                if note["code"] == "skip-ahead-floor" and "Intersection is free" in text:
                    self.assertRegex(on_one_line(text), f"at least [^:]*for {note['variant']},")
                elif note["code"] == "free-intersection":
                    self.assertIn("Intersection is free", text)
                else:
                    self.assertIn(note["text"], on_one_line(text), options)
            for result in run["results"]:
                row = re.search(f"^{result['variant']} .* {result['cycles']:,} .*", text, re.M)[0]
                low, high = result.get("schedule", {}).get("cycles_count", {}).get("interval_95", (0, 0))
                if low < high:
                    shown = float(re.search(r"\+-([\d.]+)%", row)[1])
                    wider_side = 100 * max(high / result["cycles"] - 1, 1 - low / result["cycles"])
                    self.assertTrue(wider_side <= shown < wider_side + 0.1, row)

    def test_it_names_the_mechanism(self):
        self.generate()
        for options, said in (((),
                               "dataflow=inner, buffer=tailor, intersection=ideal, shape=k-first, y=0.1."),
                              (("--arch", "gamma"), "dataflow=row-wise, buffer=cache."),
                              (("--set", "pe.y=0.3"), "glb.y=0.1 and pe.y=0.3.")):
            self.assertIn(said, self.call("run", "a.mtx", *options)[0])

    def test_a_sweep_says_that_intersection_is_free_even_where_its_floor_shows_no_loss(self):
        table, _ = self.call("sweep", self.generate(), "--grid", "intersection=ideal,skip-ahead", "--out",
                             "out")
        self.assertIn("leave intersection free", on_one_line(table))
        for row in read_rows(self.dir / "out/results.csv", "sweep-row"):
            said = {"free-intersection", "skip-ahead-floor"} & set(row["notes"].split(";"))
            self.assertEqual(len(said), row["intersection"] == "ideal")

    def test_replay_and_demo_have_the_flag_too(self):
        self.call("trace", self.generate(), *SMALL, "-o", "a.trace")
        for flag in ((), ("--details",)):
            self.assertEqual(self.call("replay", "a.trace", *flag)[0],
                             self.call("run", "a.mtx", *SMALL, *flag)[0])
            self.assertEqual("utilisation" in self.call("demo", "--variants", "P", *flag)[0], bool(flag))
        self.assertIn("--details has no effect", self.call("replay", "a.trace", "--details", "--json")[1])

    def test_tile_times_its_repeats(self):
        call = ("tile", self.generate(), "--strategy", "swiftiles", "--capacity", 200)
        once, repeated = self.json(*call), self.json(*call, "--repeats", 5)
        timing = repeated.pop("timing")
        self.assertEqual(sorted(timing["tiling_seconds_each"])[2], timing["tiling_seconds"])
        self.assertEqual({**repeated, "timing": once["timing"]}, once)
        self.assertIn("median us", self.call(*call, "--repeats", 5)[0])
        self.fails((*call, "--repeats", 0), "--repeats must be from 1", status=2)
