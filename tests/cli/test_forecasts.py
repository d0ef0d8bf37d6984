"""What a dry run says that a sweep will cost."""
import gzip
import subprocess

from support import BANNER, TAILORS, Case


class Forecasts(Case):
    def header(self, name, rows, nonzeros, banner=BANNER):
        """A file that holds nothing but its header, which is all that a dry run may read."""
        return self.write(name, f"{banner}{rows} {rows} {nonzeros}\n")

    def work(self, *arguments):
        return self.json("sweep", *arguments, "--dry-run")

    def test_the_estimate_follows_the_declared_size(self):
        small = self.work(self.header("small.mtx", 10**6, 10**7))["estimate"]
        large = self.work(self.header("large.mtx", 10**8, 10**9))["estimate"]
        self.assertAlmostEqual(large["seconds"] / small["seconds"], 100, delta=10)
        self.assertGreater(large["most_seconds"], large["seconds"])
        self.assertAlmostEqual(large["memory_bytes"] / 10**9, 16 + 24 * 0.2, delta=0.2)
        self.assertIn("fitted", large["basis"])
        both = self.work("small.mtx", "large.mtx")["estimate"]
        self.assertAlmostEqual(both["seconds"], small["seconds"] + large["seconds"])
        self.assertAlmostEqual(both["memory_bytes"], large["memory_bytes"], delta=1000)

        self.header("half.mtx", 10**6, 5 * 10**6, BANNER.replace("general", "symmetric"))
        (self.dir / "half.mtx.gz").write_bytes(gzip.compress((self.dir / "half.mtx").read_bytes()))
        self.assertEqual(self.work("half.mtx.gz")["estimate"], small)
        self.write("arcs.gr", f"p sp {10**6} {10**7}\na 1 2 5\n")
        self.write("edges.col", f"p edge {10**6} {5 * 10**6}\nc weights\nn 1 3\ne 1 2\n")
        for name in ("arcs.gr", "edges.col"):
            self.assertEqual(self.work(name)["estimate"], small)

    def test_points_cost_by_what_they_share(self):
        self.header("a.mtx", 10**6, 10**7)
        one, replayed, traced = (self.work("a.mtx", *grid)["estimate"] for grid in (
            (), ("--grid", "dram.bytes_per_cycle=1..10"), ("--grid", "y=1%,2%,3%,4%,5%,6%,7%,8%,9%,10%")))
        self.assertLess(one["seconds"], replayed["seconds"])
        self.assertLess(2 * replayed["seconds"], traced["seconds"])
        self.assertLess(traced["seconds"], 10 * one["seconds"])
        self.assertTrue(0 < replayed["memory_bytes"] - one["memory_bytes"] < 10_000)
        self.assertGreater(traced["memory_bytes"], replayed["memory_bytes"])

    def test_each_dataflow_and_a_comparison_have_rates_of_their_own(self):
        self.header("a.mtx", 10**6, 10**7)
        kinds = [self.work("a.mtx", *flags) for flags in (
            (), ("--set=intersection=skip-ahead",), ("--set=dataflow=row-wise",), ("--arch=gamma",),
            ("--set=dataflow=outer",))]
        compared = self.json("compare", "a.mtx", "--dry-run")
        seconds = [work["estimate"]["seconds"] for work in kinds]
        self.assertEqual(len(set(seconds)), len(kinds))
        self.assertTrue(all(work["usual_settings"] for work in [*kinds, compared]))
        self.assertGreater(compared["estimate"]["seconds"], max(seconds))
        self.assertGreater(compared["estimate"]["memory_bytes"], kinds[2]["estimate"]["memory_bytes"])
        self.assertGreater(kinds[2]["estimate"]["memory_bytes"], kinds[3]["estimate"]["memory_bytes"])
        mixed = self.work("a.mtx", "--grid=dataflow=inner,row-wise,outer")["estimate"]["seconds"]
        self.assertAlmostEqual(mixed, seconds[0] + seconds[2] + seconds[4])
        two = self.json("compare", "a.mtx", "--grid=pe.count=32,64", "--dry-run")["estimate"]["seconds"]
        self.assertAlmostEqual(two, 2 * compared["estimate"]["seconds"])

    def test_a_random_b_counts_by_its_size(self):
        self.header("a.mtx", 1000, 10**4)
        small, large, both = (self.work("a.mtx", f"--grid=b={b}") for b in (
            "random:1000:0.1", "random:1000000:0.1", "random:1000:0.1,random:1000000:0.1"))
        self.assertLess(small["estimate"]["memory_bytes"], 2 * 10**8)
        for work in (large, both):
            self.assertAlmostEqual(work["estimate"]["memory_bytes"] / 10**8, 40, delta=2)
        self.assertGreater(large["estimate"]["seconds"], 100 * small["estimate"]["seconds"])
        self.assertFalse(small["usual_settings"])

    def test_a_slurm_job_is_sized_by_its_largest_shard(self):
        names = [self.header(f"{i}.mtx", 10**6, 10**7) for i in range(4)]
        work = self.work(*names, "--slurm", "--shards", 2)
        self.assertEqual(work["shards"], 2)
        self.assertAlmostEqual(2 * work["shard_estimate"]["seconds"], work["estimate"]["seconds"])

    def test_the_sweep_runs_in_the_memory_estimated_and_then_nothing_is_left(self):
        self.json("generate", "rmat", "--rows", 4096, "-o", "a.mtx")
        memory = self.work("a.mtx")["estimate"]["memory_bytes"]
        self.json("sweep", "a.mtx", "--out", "out", "--memory", memory)
        self.assertEqual(self.work("a.mtx", "--out", "out")["estimate"]["seconds"], 0)

    def test_a_matrix_waits_for_all_the_memory_if_its_kind_of_run_may_outgrow_a_share(self):
        """Every file ends after its header, so the errors come in the order of the reading."""
        names = [self.header("large.mtx", 100, 9000)]
        names += [self.header(f"small{i}.mtx", 10, 5) for i in range(20)]
        for i, command in enumerate((("sweep", "--set=intersection=skip-ahead"), ("compare",))):
            call = [TAILORS, *command, *names, "--out", f"out{i}", "--memory=1M", "--threads=2"]
            errors = subprocess.run(call, cwd=self.dir, capture_output=True, text=True).stderr
            self.assertGreater(errors.index("large.mtx"), errors.index("small19.mtx"))
            self.assertNotIn("--memory", errors)

    def test_what_qualifies_the_estimate_is_said(self):
        self.write("small.txt", "0 1\n1 2\n5 0\n7 3\n")
        self.write("large.txt", "".join(f"{i} {i * 7 % 10**6}\n" for i in range(10**6)))
        self.assertEqual(self.work("small.txt")["guessed_sizes"], 0)
        arguments = ("large.txt", "--variants", "guided")
        work = self.work(*arguments)
        self.assertEqual((work["guessed_sizes"], work["usual_settings"]), (1, False))
        text = " ".join(subprocess.run([TAILORS, "sweep", *arguments, "--dry-run"], cwd=self.dir, check=True,
                                       capture_output=True, text=True).stdout.split())
        for words in ("estimates, fitted", "guessed from their bytes", "several times as long"):
            self.assertIn(words, text)
