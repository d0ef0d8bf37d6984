"""What the tests of tests/compat/stored share. tests/compat/store made those files, with each release."""
import json
import shutil

from support import ROOT, Case, page_data, read_lines, read_rows

STORED = ROOT / "tests/compat/stored"


class StoredCase(Case):
    """It works in a copy of what `release` stored."""

    release = None
    free_keys = {"version"}  # Their values may differ from the stored ones.

    def setUp(self):
        super().setUp()
        shutil.copytree(STORED / self.release, self.dir, dirs_exist_ok=True)

    def stored(self, name):
        return json.loads((self.dir / name).read_text())

    def holds(self, new, old, path=""):
        """Every value of `old` is in `new`, which may have further keys."""
        if isinstance(old, dict):
            for key in old.keys() - self.free_keys:
                self.holds(new[key], old[key], f"{path}/{key}")
        elif isinstance(old, list):
            self.assertEqual(len(new), len(old), path)
            for i, item in enumerate(old):
                self.holds(new[i], item, f"{path}/{i}")
        else:
            self.assertEqual(new, old, path)

    def merges_to_the_same_rows(self):
        """A merge computes nothing, so this holds under any model version."""
        self.holds(self.json("merge", "sweep", "--out", "merged"), self.stored("sweep/summary.json"))
        old, new = self.dir / "sweep", self.dir / "merged"
        self.assertEqual(read_lines(new / "results.jsonl"), read_lines(old / "results.jsonl"))
        self.holds(read_rows(new / "results.csv", "sweep-row"), read_rows(old / "results.csv", "sweep-row"))
        old_header = (old / "results.csv").read_text().splitlines()[0]
        self.assertTrue((new / "results.csv").read_text().startswith(old_header))
        self.assertEqual(len(page_data(self, "sweep")["runs"]), 4)
