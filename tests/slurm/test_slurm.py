"""Run it as: tests/slurm/with-slurm python3 -m unittest discover -s tests/slurm"""
import json
import os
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


def queue(fields="%i %k"):
    return subprocess.run(["squeue", "--noheader", "--array", f"--format={fields}"], check=True,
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

    def test_a_comparison_of_designs(self):
        for seed in range(2):
            self.generate(f"{FOLDER}/m{seed}.mtx", seed=seed)
        call = ("compare", FOLDER, "--designs", "drt,gamma", "--baseline", "gamma")
        self.assertEqual(self.json(*call, *SLURM)["submitted_shards"], [1, 2])
        self.assertEqual(self.summary()["rows"], 6)
        self.assertEqual(json.loads((self.dir / OUT / "compare.json").read_text()), self.json(*call))

    def test_tasks_do_not_inherit_the_memory_of_the_job_that_submits_them(self):
        self.generate(f"{FOLDER}/m.mtx", rows=100_000, nonzeros=100_000)
        small_job = {**os.environ, "SLURM_MEM_PER_NODE": "1"}
        self.fails(("run", f"{FOLDER}/m.mtx"), "memory", env=small_job)
        self.json("sweep", FOLDER, *SLURM, env=small_job)
        self.assertEqual((self.summary()["rows"], self.summary()["errors"]), (1, 0))

        # A job that its user submitted from such a job has both variables.
        self.call("run", f"{FOLDER}/m.mtx",
                  env={**small_job, "SLURM_MEM_PER_CPU": "500", "SLURM_CPUS_ON_NODE": "2"})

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

    def test_arrays_are_split_limited_and_not_submitted_twice(self):
        """The cluster's MaxArraySize is 4."""
        for seed in range(9):
            self.generate(f"in/m{seed}.mtx", seed=seed)
        sweep = ("sweep", "in", "--out", OUT, "--slurm", "--sbatch=--hold", "--sbatch=--array=0-99%1")
        first = self.json(*sweep)
        self.assertEqual((first["submitted_shards"], len(first["array_jobs"])), ([*range(1, 10)], 3))
        self.assertIn(first["merge_job"], queue("%i").split())
        for job in first["array_jobs"]:
            shown = subprocess.run(["scontrol", "show", "job", job], capture_output=True, text=True).stdout
            self.assertIn("ArrayTaskThrottle=1", shown)

        again = self.json(*sweep)
        self.assertEqual((again["submitted_shards"], again["queued_shards"], again["merge_job"]),
                         ([], [*range(1, 10)], first["merge_job"]))
        self.fails([*sweep, "--y", 0.3], "still queued")
        subprocess.run(["scancel", f"{first['array_jobs'][1]}_2"], check=True)
        self.assertEqual(self.json(*sweep)["submitted_shards"], [6])

        subprocess.run(["scontrol", "release", ",".join(set(queue("%F").split()))], check=True)

        def ended_one_at_a_time():
            self.assertLessEqual(queue("%j %T").count("sweep RUNNING"), 1)
            return not queue()

        self.wait_for(ended_one_at_a_time)
        self.assertEqual((self.summary()["rows"], self.summary()["missing"]), (9, []))
