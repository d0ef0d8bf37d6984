"""Grids of more points than a sweep holds in memory at once, and sweeps that run out of memory."""
import json
import math
import resource
import subprocess
from pathlib import Path

from support import TAILORS, Case, read_lines

# With 1,024 points to a block, the slow axis first changes in the second block.
GRID = ("--variants", "P,OB", "--grid", "clock_ghz=1,2", "--grid", "dram.bytes_per_cycle=1..1100")


def within(mebibytes):
    return lambda: resource.setrlimit(resource.RLIMIT_AS, (mebibytes << 20,) * 2)


class LargeGrids(Case):
    def test_the_summary_is_that_of_all_the_rows_at_once(self):
        for seed in (1, 2):
            self.generate(f"in/{seed}.mtx", rows=20, nonzeros=40, seed=seed)
        table, _ = self.call("sweep", "in", *GRID, "--out", "out")
        self.assertRegex(table, r"\nclock_ghz +dram.bytes_per_cycle ")
        self.assertIn("and 2180 more points", table)
        self.assertIn("\n- the matrix is synthetic.\n", table)

        # Some rows of the first matrix go missing, so that the two have different points.
        journal = min((self.dir / "out/journal").iterdir())
        lines = journal.read_text().split("\n")
        journal.write_text("\n".join(line for i, line in enumerate(lines) if i % 7))
        printed, _ = self.call("merge", "out", "--json", status=1)
        self.assertEqual(printed, (self.dir / "out/summary.json").read_text())
        summary = json.loads(printed)
        self.assertEqual(printed.count("\n"), json.dumps(summary, indent=2).count("\n") + 1)

        rows = {}
        for row in read_lines(self.dir / "out/results.jsonl"):
            settings = row["settings"]
            rows.setdefault((settings["clock_ghz"], settings["dram.bytes_per_cycle"]), []).append(row)
        self.assertEqual({len(each) for each in rows.values()}, {1, 2})
        self.assertEqual(len(summary["points"]), 2200)
        for point, (_, each) in zip(summary["points"], sorted(rows.items())):
            self.assertEqual((point["settings"], point["matrices"]), (each[0]["settings"], len(each)))
            mean = math.prod(row["results"][1]["cycles"] for row in each) ** (1 / len(each))
            self.assertAlmostEqual(point["variants"][1]["geomean_cycles"] / mean, 1)

    def test_a_dry_run_counts_the_memory_of_the_grid(self):
        self.generate(rows=20, nonzeros=40)
        for command, least in (("sweep", 300), ("compare", 30_000)):
            few, many = (self.json(command, "a.mtx", "--grid", f"seed=1..{n}", "--dry-run") for n in (1, 50))
            more = many["estimate"]["memory_bytes"] - few["estimate"]["memory_bytes"]
            self.assertGreater(more / (many["points"] - few["points"]), least)

    def test_refusals_that_all_differ_are_summed_up(self):
        _, err = self.call("sweep", self.generate(), "--set", "sram.size=1KB", "--set", "pe.count=1",
                           "--grid",
                           "glb.size=512," + ",".join(f"{n}KB" for n in range(2, 203)), "--dry-run")
        self.assertEqual(err.count("the sweep leaves out"), 51, err)
        self.assertIn("151 more of the grid's points", err)


class OutOfMemory(Case):
    def test_it_is_an_error_and_never_an_abort(self):
        if b"san_init" in Path(TAILORS).read_bytes():
            self.skipTest("a sanitizer needs TBs of address space")
        self.generate(rows=20, nonzeros=40)
        call = ("compare", "a.mtx", "--grid", "dram.bytes_per_cycle=1..100", "--threads", 2, "--out", "out")
        statuses = set()
        for mebibytes in (*range(48, 112, 8), 1024):
            for words in (call, ("report", "out", "-o", "page.html")):
                process = self.start(*words, stdout=subprocess.DEVNULL, preexec_fn=within(mebibytes))
                err = process.communicate()[1].decode()
                self.assertIn(process.returncode, (0, 1), (mebibytes, words, err))
                statuses.add((process.returncode, "out of memory" in err))
        self.assertLessEqual({(0, False), (1, True)}, statuses)
