"""Real processes are killed, interrupted, starved of disk and run side by side."""
import resource
import signal
import time

from support import SMALL, Case

COMMAND = ("sweep", "in", *SMALL, "--grid", "glb.capacity=500,900,1700", "--grid", "seed=1..12",
           "--shape", "square", "--out")
OUTPUTS = ("results.jsonl", "results.csv", "errors.jsonl", "summary.json")


class Survival(Case):
    unbroken = None  # The files of a sweep that nothing disturbed. The first test makes them.

    def setUp(self):
        super().setUp()
        for seed in range(4):
            self.generate(f"in/m{seed}.mtx", rows=2000, nonzeros=10000, seed=seed)
        if Survival.unbroken is None:
            self.call(*COMMAND, "unbroken")
            Survival.unbroken = {name: (self.dir / "unbroken" / name).read_bytes() for name in OUTPUTS}

    def journal_bytes(self):
        return sum(path.stat().st_size for path in self.dir.glob("out/journal/*"))

    def start_and_pause(self):
        """A sweep, stopped once it has written more rows."""
        before = self.journal_bytes()
        process = self.start(*COMMAND, "out", "--threads", 1)
        self.addCleanup(process.kill)
        # It runs only in short turns, so that on a busy machine it cannot finish while we look.
        while True:
            process.send_signal(signal.SIGSTOP)
            if self.journal_bytes() >= before + 20000 or process.poll() is not None:
                return process
            process.send_signal(signal.SIGCONT)
            time.sleep(0.001)

    def check_resumes(self):
        _, err = self.call(*COMMAND, "out")
        self.assertNotIn("reused 0\n", err)
        for name in OUTPUTS:
            self.assertEqual((self.dir / "out" / name).read_bytes(), self.unbroken[name])
        self.assertEqual(list(self.dir.glob("out/*.draft")), [])

    def test_kill(self):
        for _ in range(3):
            process = self.start_and_pause()
            process.kill()
            process.communicate()
            self.assertEqual(process.returncode, -signal.SIGKILL)
        self.check_resumes()

    def test_ctrl_c(self):
        process = self.start_and_pause()
        process.send_signal(signal.SIGINT)
        process.send_signal(signal.SIGCONT)
        self.assertIn(b"same command resumes", process.communicate()[1])
        self.assertEqual(process.returncode, 1)
        self.check_resumes()

    def test_full_disk(self):
        # The first limit tears a row of a journal, and the second the result files.
        for size, name in ((50_000, "journal"), (1_000_000, "results.jsonl")):
            self.fails([*COMMAND, "out"], name, "cannot write", preexec_fn=lambda size=size:
                       resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))
            self.assertFalse((self.dir / "out/results.jsonl").exists())
        self.check_resumes()

    def test_a_damaged_journal(self):
        self.call(*COMMAND, "out")
        for path in self.dir.glob("out/journal/*"):
            path.write_bytes(path.read_bytes().replace(b'"cycles":', b'"cycles":1', 1)[:-100])
        self.check_resumes()

    def test_two_sweeps_on_one_folder(self):
        first = self.start_and_pause()
        self.fails([*COMMAND, "out", "--y", 0.5], "another sweep")
        first.send_signal(signal.SIGCONT)
        first.communicate()
        self.assertEqual(first.returncode, 0)
        self.check_resumes()
