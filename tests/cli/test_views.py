"""Whatever qualifies a figure is in the table, the JSON, the CSV and the page alike."""
import itertools
import json

from support import SMALL, Case, codes_of, page_data, read_lines, read_rows


def one_line(text):
    return " ".join(text.split())


class Views(Case):
    def test_a_replay_for_other_buffers(self):
        self.json("trace", self.generate(), *SMALL, "-o", "a.trace")
        replay = ("replay", "a.trace", "--arch", "paper")
        run = self.json(*replay, "--action-counts", "counts.yaml")
        self.assertIn("cut-for-other-hardware", codes_of(run, "overbooked"))
        page = json.dumps(page_data(self, self.write("run.json", json.dumps(run))))
        counts = (self.dir / "counts.overbooked.yaml").read_text()
        for view in (one_line(self.call(*replay)[0]), page, counts):
            self.assertIn("cut for other buffers", view)
            self.assertIn("glb.capacity=1500, pe.capacity=200", view)
        self.assertNotIn("cut for", one_line(self.call("replay", "a.trace", "--set", "clock_ghz=2")[0]))

    def test_a_sweep_shows_caveats_and_the_chosen_y(self):
        table, _ = self.call("sweep", self.generate(), *SMALL, "--variants", "best-y,fixed",
                             "--tiles", "1000,1000,1000:1000,1000,9", "--arch", "idealised",
                             "--out", "out")
        best, fixed = read_lines(self.dir / "out/results.jsonl")[0]["results"]
        self.assertNotEqual(best["y"], 0.1)
        self.assertIn("idle-pes", fixed["caveats"])
        best_row, fixed_row = read_rows(self.dir / "out/results.csv", "sweep-row")
        self.assertEqual((best_row["y"], best_row["chosen_y"]), (0.1, best["y"]))
        self.assertNotIn("chosen_y", fixed_row)
        self.assertEqual(fixed_row["caveats"], ";".join(fixed["caveats"]))
        self.assertRegex(table, rf"best-y .*chosen y {best['y']:g}")
        self.assertRegex(table, r"fixed .*idle-pes")
        self.assertLessEqual({("best-y", "chosen-y"), ("fixed", "idle-pes")},
                             {(note["variant"], note["code"]) for note in page_data(self, "out")["notes"]})

    def test_bytes_and_bounds_are_those_of_the_time_beside_them(self):
        options = (self.generate(), "--variants", "prescient")
        self.call("sweep", *options, "--grid", "accounting=operands,full", "--out", "out")
        operands, full = read_rows(self.dir / "out/results.csv", "sweep-row")
        self.assertAlmostEqual(operands["dram_bytes"] / 68.25, operands["cycles"], delta=1)
        self.assertEqual(full["dram_bytes"], operands["dram_bytes"] + full["bytes_dram_z"])
        table, _ = self.call("run", *options, "--arch", "paper")
        self.assertIn(f"{operands['dram_bytes'] / 1024:.1f} KiB", table)
        self.assertEqual(sum(page_data(self, "out")["runs"][0]["results"][0]["dram"]), operands["dram_bytes"])

        options = ("run", *options, "--arch", "extensor-45nm")
        bound = self.json(*options)["results"][0]["lower_bound"]
        self.assertGreater(bound["cycles_ratio"], 5 * bound["dram_bytes_ratio"])
        self.assertRegex(self.call(*options, "--details")[0],
                         rf"(?s)cycles/bound .*bytes/bound\n.* {bound['cycles_ratio']:.2f}x"
                         rf" +compute .* {bound['dram_bytes_ratio']:.2f}x\n")

    def test_every_kind_of_tile_is_under_the_schedule(self):
        for b, schedule in itertools.product(("transpose", "dense:8"), ("gangs", "tile-pair")):
            options = ("run", self.generate(), *SMALL, "--arch", "extensor-45nm", "--b", b,
                       "--variants", "prescient,overbooked,uniform-occupancy")
            by_pair = self.json(*options, "--set", f"schedule={schedule}")
            whole = self.json(*options, "--set", "schedule=whole-run")
            for slow, fast in zip(by_pair["results"], whole["results"]):
                self.assertGreater(slow["intersection"]["load_imbalance"], 1)
                self.assertGreater(slow["cycles_by"]["compute"], fast["cycles_by"]["compute"])
                self.assertNotIn("whole-run", codes_of(by_pair, slow["variant"]))

    def test_too_many_pairs_of_dense_tiles_are_said_to_escape_the_tile_pair_schedule(self):
        run = self.json("run", self.generate(), "--arch", "extensor-45nm", "--b", "dense:100000",
                        "--tiles", "1,1000,1:1,1000,1", "--set", "schedule=tile-pair")
        self.assertIn("whole-run", codes_of(run, "fixed"))
