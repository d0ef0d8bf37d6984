"""What `run`, `replay` and `demo` print without --details."""
import re

from support import SMALL, Case


def on_one_line(text):
    return " ".join(text.split())


class Brief(Case):
    def test_a_default_run_fits_a_screen_with_the_answer_first(self):
        self.generate(rows=20_000, nonzeros=200_000)
        text, _ = self.call("run", "a.mtx")
        lines = text.splitlines()
        self.assertLessEqual(len(lines), 24, text)
        self.assertLessEqual(max(len(line) for line in lines if "over prescient" not in line), 105, text)
        places = [text.index(part) for part in ("Machine: a GLB of 30 MiB", "Overbooked over prescient",
                                                "Intersection is free",
                                                "the matrix is synthetic", "GLB tile", "\nWhy\n",
                                                "--details")]
        self.assertEqual(places, sorted(places))
        self.assertNotIn("utilisation", text)
        self.assertIn("utilisation", self.call("run", "a.mtx", "--details")[0])

    def test_it_has_the_figures_and_every_note_of_the_json(self):
        self.generate(rows=20_000, nonzeros=100_000)
        for options in (SMALL, ("--arch", "paper"), ("--arch", "sparch"),
                        ("--arch", "gamma", "--reorder", "rcm"),
                        (*SMALL, "--variants", "best-y,drt", "--set", "output_counts=sampled")):
            run, text = self.json("run", "a.mtx", *options), self.call("run", "a.mtx", *options)[0]
            for note in run["notes"]:
                if note["code"] != "skip-ahead-floor" or "Intersection is free" not in text:
                    self.assertIn(note["text"], on_one_line(text), options)
            for result in run["results"]:
                row = re.search(f"^{result['variant']} .* {result['cycles']:,} .*", text, re.M)[0]
                low, high = result.get("schedule", {}).get("cycles_count", {}).get("interval_95", (0, 0))
                if low < high:
                    shown = float(re.search(r"\+-([\d.]+)%", row)[1])
                    self.assertTrue(0 <= shown - 50 * (high - low) / result["cycles"] + 1e-3 <= 0.11, row)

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
