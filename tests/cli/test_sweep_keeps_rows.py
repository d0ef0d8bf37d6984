"""A sweep's folder loses no finished row, and takes nobody else's file."""
import json
import resource
import shutil

from support import SMALL, Case, page_data, read_lines


class KeepsRows(Case):
    def setUp(self):
        super().setUp()
        for seed in range(3):
            self.generate(f"in/m{seed}.mtx", seed=seed)

    def sweep(self, *arguments, out="out", **options):
        return self.call("sweep", *arguments, *SMALL, "--out", out, **options)[1]

    def rows(self, folder="out"):
        return read_lines(self.dir / folder / "results.jsonl")

    def test_after_an_interrupted_wider_sweep(self):
        self.sweep("in", "--grid", "seed=1,2")
        finished = self.rows()
        room = 2 * max(path.stat().st_size for path in self.dir.glob("out/journal/*"))
        self.sweep("in", "--grid", "seed=1..9", "--threads", 1, status=1,
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
        for at_hand in (True, False):
            data = page_data(self, "out")
            self.assertIn(f"{len(data['runs'])} of the sweep's 27 rows", data["missing"][0])
            self.assertIn("in/m2.mtx", self.call("report", "out", "-o", "p.html")[1])
            self.fails(["merge", "out"], "has not finished", "7 rows are missing for in/m2.mtx")
            rows = self.rows()
            self.assertEqual(len(rows), len(data["runs"]))
            self.assertEqual([row for row in rows if row in finished], finished)
            self.assertGreater(len(rows), len(finished))
            self.assertEqual(len((self.dir / "out/results.csv").read_text().splitlines()), 1 + 3 * len(rows))
            if at_hand:
                shutil.rmtree(self.dir / "in")

    def test_a_report_needs_no_merge_and_a_merge_keeps_what_is_missing(self):
        self.sweep("in", "--no-merge")
        data = page_data(self, "out")
        self.assertEqual((len(data["runs"]), data["missing"]), (3, []))
        for shard in "12":
            self.sweep("in", "--shard", f"{shard}/2", out=shard)
        self.fails(["merge", "1", "--out", "some"], "shard 2/2")
        self.assertIn("shard 2/2 is missing", page_data(self, "some")["missing"])
        self.call("merge", "1", "2")
        data = page_data(self, "1")
        self.assertEqual((len(data["runs"]), data["missing"]), (3, []))

    def test_a_strangers_files_are_left_alone(self):
        self.sweep("in")
        for name in ("results.csv", "results.jsonl", "summary.json", "plan.json", "errors.jsonl"):
            self.write(f"{name}.d/{name}", "mine\n")
            self.fails(["sweep", "in", "--out", f"{name}.d"], name, "--out")
            self.fails(["merge", "out", "--out", f"{name}.d"], name, "--out")
            self.assertEqual([path.read_text() for path in (self.dir / f"{name}.d").iterdir()], ["mine\n"])

    def test_moved_and_renamed_matrices_keep_their_rows(self):
        self.sweep("in", "--grid", "seed=1,2")
        shutil.move(self.dir / "in", self.dir / "elsewhere")
        shutil.move(self.dir / "elsewhere/m0.mtx", self.dir / "elsewhere/renamed.mtx")
        self.generate("elsewhere/m1.mtx", seed=9)
        wider = ("elsewhere", "--grid", "seed=1..3")
        work = json.loads(self.call("sweep", *wider, *SMALL, "--out", "out", "--dry-run", "--json")[0])
        self.assertEqual(work["rows_to_compute"], 5)
        self.assertIn("computed 5 rows and reused 4", self.sweep(*wider))
        self.sweep(*wider, out="fresh")
        for name in ("results.jsonl", "results.csv", "summary.json"):
            self.assertEqual((self.dir / "out" / name).read_bytes(), (self.dir / "fresh" / name).read_bytes())
