"""Ctrl-C, progress, threads and the interpreter's end. Nothing here is timed."""
import contextlib
import io
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

from common import SMALL, Case

import tailors

HERE = os.path.dirname(os.path.abspath(__file__))


def endless(**options):
    """Simulating this would take hours."""
    tailors.verify(tailors.generate("uniform", 100_000, nonzeros=10**6), max_steps=10**18,
                   tiles="100000,100000,100000:1,100000,1", **options)


def result_of(seed):
    return tailors.generate("rmat", 3000, seed=seed).run(SMALL)


def ctrl_c_in(wanted_stage):
    press = threading.Thread(target=os.kill, args=(os.getpid(), signal.SIGINT))

    def progress(stage, done, total):
        if stage == wanted_stage and press.ident is None:
            press.start()

    return progress


class Interrupts(Case):
    def setUp(self):
        super().setUp()
        before = signal.signal(signal.SIGINT, signal.default_int_handler)
        self.addCleanup(signal.signal, signal.SIGINT, before)

    def test_ctrl_c_stops_the_simulators(self):
        for options in ({}, {"timing": True, "values": False}):
            with self.assertRaises(KeyboardInterrupt):
                endless(**options, progress=ctrl_c_in("simulating"))

    def test_ctrl_c_stops_the_planning_of_a_grid(self):
        with self.assertRaises(KeyboardInterrupt):
            tailors.sweep(self.generate(), {"seed": range(1000), "pe.count": range(1, 1001)}, "out",
                          progress=ctrl_c_in("planning the sweep"))
        self.assertFalse(os.path.exists("out/plan.json"))

    def test_ctrl_c_ends_a_wait_on_a_pipe(self):
        def stops(work):
            def press(stage, done, total):
                os.kill(os.getpid(), signal.SIGINT)

            self.assertRaises(KeyboardInterrupt, work, "pipe", progress=press)

        os.mkfifo("pipe")
        stops(tailors.run)  # It has no writer yet.
        result = result_of(1)
        stops(lambda path, **options: tailors.report(result, path, **options))  # Nor a reader.
        with open("pipe", "r+b", buffering=0) as stalled:
            stalled.write(b"%%MatrixMarket matrix coordinate pattern general\n9 9 9\n1 1\n")
            stops(tailors.run)
            stops(lambda path, **options: tailors.report(result, path, **options))

    def test_ctrl_c_stops_a_tiler_that_never_returns(self):
        def looping(request):
            os.kill(os.getpid(), signal.SIGINT)
            while True:
                pass

        self.assertRaises(KeyboardInterrupt, tailors.generate("rmat", 1000).run, variants=looping)

    def test_a_workload_is_sound_after_being_stopped_anywhere(self):
        wanted = tailors.generate("rmat", 30_000).run(SMALL, variants="naive,prescient,overbooked,drt")
        workload = tailors.generate("rmat", 30_000)

        def stop(*ignored):
            if running:
                raise KeyboardInterrupt

        self.addCleanup(signal.signal, signal.SIGALRM, signal.signal(signal.SIGALRM, stop))
        for step in range(1, 12):
            with contextlib.suppress(KeyboardInterrupt):
                running = True
                signal.setitimer(signal.ITIMER_REAL, step / 200)
                workload.run(SMALL, variants=wanted.variants)
                running = False
            running = False
        signal.setitimer(signal.ITIMER_REAL, 0)
        self.assertEqual(workload.run(SMALL, variants=wanted.variants), wanted)

    def test_a_stopped_sweep_keeps_its_rows(self):
        path, seen = self.generate(), []

        def tiler(request):
            seen.append(request.seed)
            if len(set(seen)) == 3 and stopping:
                raise KeyboardInterrupt
            return 50, 50

        def sweep():
            return tailors.sweep(path, {"seed": range(5)}, "study", variants=tailors.Tiler(tiler, version=1))

        stopping = True
        self.assertRaises(KeyboardInterrupt, sweep)
        stopping = False
        self.assertEqual(sweep().attrs, {"computed_rows": 3, "reused_rows": 2, "errors": []})

    def test_other_threads_run_meanwhile_and_see_the_progress(self):
        with contextlib.redirect_stderr(io.StringIO()) as shown:
            def watch():
                while not shown.getvalue():
                    threading.Event().wait(0.01)
                os.kill(os.getpid(), signal.SIGINT)

            with self.assertRaises(KeyboardInterrupt):
                threading.Thread(target=watch, daemon=True).start()
                endless(progress=True)
        self.assertRegex(shown.getvalue(), r"\d:\d\d  (tracing|simulating|working)")

    def test_threads_share_a_workload(self):
        workload = tailors.generate("rmat", 5000)

        def run(side):
            square = tailors.Tiler(lambda request: (side, side), "square")
            return workload.run(SMALL, y=side / 100, variants=["OB", square])

        with ThreadPoolExecutor(4) as pool:
            together = list(pool.map(run, range(20, 36)))
        workload = tailors.generate("rmat", 5000)
        self.assertEqual(together, [run(side) for side in range(20, 36)])

    def test_forked_workers_run_and_return_results(self):
        wanted = [result_of(seed) for seed in range(3)]
        with multiprocessing.get_context("fork").Pool(2) as pool:
            self.assertEqual(pool.map(result_of, range(3)), wanted)

    def test_the_interpreter_may_end_during_a_call(self):
        script = """if True:
            import threading, test_interrupts
            begun = threading.Event()
            threading.Thread(target=lambda: test_interrupts.endless(progress=lambda *now: begun.set()),
                             daemon=True).start()
            begun.wait()"""
        ended = subprocess.run([sys.executable, "-B", "-c", script], capture_output=True, cwd=HERE)
        self.assertEqual((ended.returncode, ended.stderr), (0, b""))
