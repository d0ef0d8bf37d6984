import json
import math
import os

from support import BANNER, SMALL, Case, read_lines, read_rows, shown_on_a_terminal, untimed, validate

GRID = ("--grid", "y=0.1,0.4", "--grid", "seed=1..2")


class Sweep(Case):
    def setUp(self):
        super().setUp()
        for seed in range(1, 4):
            self.generate(f"in/m{seed}.mtx", nonzeros=2000 * seed, seed=seed)

    def sweep(self, *arguments, out="out", status=0):
        """Returns the rows, and how many were computed."""
        _, err = self.call("sweep", *arguments, *SMALL, "--out", out, status=status)
        return read_lines(self.dir / out / "results.jsonl"), int(err.split("computed ")[1].split()[0])

    def test_rows_equal_runs_and_every_file_follows_its_schema(self):
        rows, _ = self.sweep("in", *GRID, "--grid", "b=transpose,same")
        self.assertEqual(len(rows), 24)
        for row in rows[::5]:
            self.write("point.json", json.dumps(row["settings"]))
            run = self.json("run", row["workload"]["a"]["path"], "--arch", "point.json")
            self.assertEqual(row, untimed(run))
        flat = read_rows(self.dir / "out/results.csv", "sweep-row")
        self.assertEqual([(line["hash"], line["y"], line["variant"], line["cycles"]) for line in flat],
                         [(row["workload"]["a"]["hash"], row["settings"]["y"], result["variant"],
                           result["cycles"]) for row in rows for result in row["results"]])
        summary, _, _ = (validate(json.loads((self.dir / "out" / name).read_text()))
                         for name in ("summary.json", "plan.json", "parts/1-of-1.json"))
        self.assertAlmostEqual(summary["points"][0]["ratios"][0]["geomean_speedup"],
                               math.prod(row["ratios"][0]["speedup"] for row in rows[::8]) ** (1 / 3))

    def test_only_what_is_new_or_changed_is_computed(self):
        self.assertEqual(self.sweep("in", "--grid", "y=0.1")[1], 3)
        work = self.json("sweep", "in", *GRID, *SMALL, "--out", "out", "--dry-run")
        self.assertEqual((work["rows"], work["rows_to_compute"]), (12, 9))
        self.assertEqual(self.sweep("in", *GRID)[1], 9)

        # The same size and time stamp, and another matrix.
        path = self.dir / "in/m1.mtx"
        stamp = path.stat()
        path.write_bytes(path.read_bytes().replace(b"\n1 1\n", b"\n9 8\n"))
        os.utime(path, ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
        self.fails(["merge", "out"], "in/m1.mtx")
        rows, computed = self.sweep("in", *GRID)
        self.assertEqual((rows, computed), (self.sweep("in", *GRID, out="fresh")[0], 4))
        self.assertEqual(self.sweep("in", "--set", "glb.fifo=9")[1], 3)

    def test_a_changed_b_is_not_answered_from_old_rows(self):
        for seed in (7, 8):
            self.assertEqual(self.sweep("in", "--b", self.generate("b.mtx", seed=seed))[1], 3)

    def test_broken_and_too_large_matrices_are_recorded(self):
        self.write("in/broken.mtx", BANNER + "2 2 1\n3 1\n")
        self.generate("in/large.mtx", "uniform", nonzeros=40000)
        self.generate("in/alone.mtx", "uniform", nonzeros=18000)  # Fits only with all the memory.
        rows, _ = self.sweep("in", "absent.mtx", *GRID, "--memory", "1M", "--threads", 2, status=1)
        self.assertEqual({row["workload"]["name"] for row in rows}, {"alone", "m1", "m2", "m3"})
        errors = {validate(error)["name"]: error for error in read_lines(self.dir / "out/errors.jsonl")}
        self.assertIn("in/broken.mtx:3", errors["broken"]["error"])
        self.assertIn("--memory", errors["large"]["error"])
        self.assertEqual(errors["absent"]["points"], 4)
        (self.dir / "in/broken.mtx").unlink()
        self.assertEqual(self.sweep("in", *GRID)[1], 4)
        self.assertEqual(read_lines(self.dir / "out/errors.jsonl"), [])

    def test_names_stay_distinct_and_stay_text(self):
        odd = '=cmd|"a",\nb'
        for name in ("in/x/m1.mtx", "in/x/m1.mtx.gz", f"in/{odd}.mtx", os.fsdecode(b"in/caf\xe9.mtx")):
            self.generate(name)
        self.write("in/INDEX.tsv", "matrix\trows\nm1\t1000\n")
        rows, _ = self.sweep("in", "in/m2.mtx", out="in/out")
        self.assertEqual(len({row["workload"]["name"] for row in rows}), 7)
        self.assertEqual(self.sweep("in", out="in/out"), (rows, 0))
        self.assertEqual(self.json("merge", "in/out")["rows"], 7)
        names = {row["name"] for row in read_rows(self.dir / "in/out/results.csv", "sweep-row")}
        self.assertIn("'" + odd, names)

    def test_a_study_file(self):
        study = {"matrices": ["../in"], "arch": "paper", "settings": {"shape": "square"},
                 "grid": {"tiles": ["99,99,99:9,9,9", "auto"], "glb": {"fifo": [2, 4]}}}
        self.write("studies/s.json", json.dumps(validate(study, "study")))
        rows, _ = self.sweep("studies/s.json")
        self.assertEqual([len(row["results"]) for row in rows], [1, 1, 3, 3] * 3)
        self.assertEqual(rows[0]["settings"]["accounting"], "operands")
        self.fails(["sweep", self.write("bad.json", '{"gird": {}}'), "--out", "o"], "bad.json", "gird")
        self.fails(["sweep", "in", "--grid", "y=0.1,7", "--out", "o"], "y: '7'", status=2)
        self.fails(["sweep", "in", "--grid", "seed=1..9999999999", "--dry-run"], "limit", status=2)

    def test_shards_merge_to_the_whole(self):
        whole, _ = self.sweep("in", *GRID)
        self.assertEqual(len(self.sweep("in", *GRID, "--shard", "1/2", out="one")[0]), 4)
        self.fails(["merge", "one", "--out", "all"], "shard 2/2 is missing", "in/m1.mtx")
        self.sweep("in", *GRID, "--shard", "2/2", out="two")
        self.json("merge", "one", "two", "--out", "all")
        self.assertEqual(read_lines(self.dir / "all/results.jsonl"), whole)
        self.fails(["merge", "one", "out"], "not parts of one sweep")

        shards = [self.start("sweep", "in", *GRID, *SMALL, "--shard", f"{i}/5", "--out", "shared")
                  for i in range(5)]
        for shard in shards:
            _, err = shard.communicate()
            self.assertEqual(shard.returncode, 0, err)
        self.assertEqual(read_lines(self.dir / "shared/results.jsonl"), whole)

    def test_progress_is_a_bar_only_on_a_terminal(self):
        _, err = self.call("sweep", "in", "--out", "log")
        self.assertIn("/3 matrices", err)
        self.assertNotIn("\r", err)
        shown = shown_on_a_terminal(
            lambda terminal: self.start("sweep", "in", "--out", "tty", stderr=terminal).communicate())
        self.assertRegex(shown, rb"\r\[[#.]{20}\] .* left")
