"""An output that cannot be written is found before the work."""
import os
import threading
import unittest

from support import Case


class Unwritable(Case):
    def test_it_is_found_before_the_input_is_read(self):
        self.write("folder/file", "")
        for out, cause in (("absent/out", "No such file"), ("folder/file/out", "Not a directory"),
                           ("folder", "Is a directory")):
            for words in (("trace", "-o"), ("export", "-o"), ("reorder", "--reorder", "rcm", "-o"),
                          ("report", "-o"), ("run", "--variants", "P", "--action-counts")):
                _, err = self.call(words[0], "no-such-input", *words[1:], out, status=1)
                self.assertRegex(err, f"^tailors: {out}: cannot .*{cause}", words)
        self.fails(("run", "no-such-input", "--action-counts", "absent/counts.yaml"),
                   "absent/counts.naive.yaml")
        self.fails(("generate", "uniform", "--rows", "2e9", "--nonzeros", "1e15", "-o", "absent/m"),
                   "absent/m")

    def test_the_check_leaves_nothing_and_keeps_the_old_file(self):
        self.write("old.trace", "old")
        for out in ("old.trace", "new.trace"):
            self.fails(("trace", "no-such-input", "-o", out), "no-such-input")
        self.assertEqual({path.name: path.read_text() for path in self.dir.iterdir()}, {"old.trace": "old"})

    def test_a_link_to_a_file_that_is_not_there_yet_stays_a_link(self):
        (self.dir / "link").symlink_to("target.mtx")
        self.call("generate", "uniform", "--rows", 10, "-o", "link")
        self.assertTrue((self.dir / "link").is_symlink() and (self.dir / "target.mtx").is_file())

    @unittest.skipIf(os.geteuid() == 0, "root may write to any file")
    def test_a_read_only_file_is_kept(self):
        (self.dir / self.write("kept", "old")).chmod(0o444)
        self.fails(("generate", "uniform", "--rows", 10, "-o", "kept"),
                   "kept: cannot write: Permission denied")

    def test_an_input_that_is_open_only_for_writing_is_an_error_and_no_wait(self):
        reader, writer = os.pipe()
        process = self.start("info", "-", stdin=writer)
        self.assertIn(b"stdin: cannot read", process.communicate(timeout=60)[1])
        os.close(reader)
        os.close(writer)

    def test_named_pipes_carry_everything_whichever_end_opens_first(self):
        expected, _ = self.call("generate", "uniform", "--rows", 20_000)
        os.mkfifo(self.dir / "pipe")
        writer = self.start("generate", "uniform", "--rows", 20_000, "-o", "pipe")
        self.assertEqual((self.dir / "pipe").read_text(), expected)
        writer.communicate()

        late = threading.Timer(0.3, (self.dir / "pipe").write_text, [expected])
        late.start()
        self.assertEqual(self.json("info", "pipe")["nonzeros"],
                         self.json("info", self.write("m", expected))["nonzeros"])
        late.join()
