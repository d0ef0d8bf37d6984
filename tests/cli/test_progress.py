"""The progress of a long job."""
import subprocess
import time

from support import BANNER, TAILORS, Case, shown_on_a_terminal


class Progress(Case):
    def slow_run(self, *options, stderr):
        """A run whose matrix takes a while to arrive."""
        child = subprocess.Popen([TAILORS, "run", "-", "--json", *options], stdin=subprocess.PIPE,
                                 stdout=subprocess.PIPE, stderr=stderr)
        time.sleep(3)
        out, err = child.communicate(f"{BANNER}2 2 1\n1 1\n".encode())
        self.assertEqual((child.returncode, out[:1]), (0, b"{"))
        return err

    def test_a_terminal_gets_a_bar_that_is_cleared(self):
        shown = shown_on_a_terminal(lambda terminal: self.slow_run(stderr=terminal))
        self.assertRegex(shown, rb"\[[#.]{20}\] +\d+%  reading ")
        self.assertTrue(shown.endswith(b"\r\x1b[K"))

    def test_a_log_gets_lines_only_if_it_asks(self):
        self.assertEqual(self.slow_run(stderr=subprocess.PIPE), b"")
        self.assertRegex(self.slow_run("--progress", stderr=subprocess.PIPE), rb"^ +0%  reading [^\r]*\n")
