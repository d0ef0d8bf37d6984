"""Run it as: tests/slurm/with-slurm python3 -m unittest discover -s tests/slurm"""
import json
import subprocess
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from support import SMALL, Case  # noqa: E402

FOLDER = "in 'a' $(touch injected) `b`"
OUT = "out %j; \"c\""
SWEEP = ("sweep", FOLDER, *SMALL, "--shape", "square", "--grid", "seed=1..150", "--threads", 1)
SLURM = ("--out", OUT, "--slurm", "--shards", 3, "--sbatch=--comment=passed through")


def queue():
    return subprocess.run(["squeue", "--noheader", "--array", "--format=%i %k"], check=True,
                          capture_output=True, text=True).stdout


class Slurm(Case):
    def wait_for(self, condition, pause=0.2):
        deadline = time.monotonic() + 300
        while not condition():
            self.assertLess(time.monotonic(), deadline, queue())
            time.sleep(pause)

    def summary(self):
        self.wait_for(lambda: not queue())
        return json.loads((self.dir / OUT / "summary.json").read_text())

    def test_a_cancelled_task_is_named_and_then_run_alone(self):
        for seed in range(3):
            self.generate(f"{FOLDER}/m{seed}.mtx", rows=8000, nonzeros=40000, seed=seed)
        first = self.json(*SWEEP, *SLURM)
        self.assertEqual(first["submitted_shards"], [1, 2, 3])
        self.assertIn("passed through", queue())

        # The node has room for two tasks, so the third journal to appear is the third task's.
        self.wait_for(lambda: len(list((self.dir / OUT).glob("journal/*"))) == 3, pause=0.01)
        subprocess.run(["scancel", f"{first['array_job']}_3"], check=True)
        self.assertEqual(self.summary()["missing_shards"], [3])

        self.assertEqual(self.json(*SWEEP, *SLURM)["submitted_shards"], [3])
        self.assertEqual(self.summary()["missing"], [])
        self.call(*SWEEP, "--out", "local")
        for name in ("results.jsonl", "results.csv"):
            self.assertEqual((self.dir / OUT / name).read_bytes(), (self.dir / "local" / name).read_bytes())

        self.assertEqual(self.json(*SWEEP, *SLURM)["submitted_shards"], [])
        self.assertEqual(self.summary()["rows"], 450)
        self.assertFalse((self.dir / "injected").exists())
