"""Exit statuses and help."""
import json
import re

from support import ROOT, Case


class Calls(Case):
    def test_wrong_calls_exit_with_2(self):
        run = ["run", self.generate()]
        for arguments, part in (
                ([], "command"), (["frobnicate"], "frobnicate"), (["run"], "matrix"),
                ([*run, "--bogus"], "--bogus"), ([*run, "extra.mtx"], "extra.mtx"),
                ([*run, "--set", "glb.size=1"], "glb.size"), ([*run, "--y", "2"], "y: '2'"),
                ([*run, "--threads", "0"], "--threads"), ([*run, "--arch", "tpu"], "tpu"),
                ([*run, "--variants", "fixed"], "--tiles"), ([*run, "--b", "dense:0"], "dense"),
                (["tile", "a.mtx", "--strategy", "best", "--capacity", "9"], "best"),
                (["trace", "a.mtx", "-o", "a.mtx"], "overwrite")):
            self.fails(arguments, part, status=2)

    def test_other_failures_exit_with_1(self):
        self.fails(["run", "absent.mtx"], "absent.mtx", "No such file")
        self.fails(["run", "."], "directory")
        with open("/dev/full", "wb") as full:
            process = self.start("settings", stdout=full)
            self.assertIn(b"No space", process.communicate()[1])
        self.assertEqual(process.returncode, 1)

    def test_every_command_has_examples_and_is_in_the_manuals(self):
        self.assertRegex(self.call("--version")[0], r"^tailors \d+\.\d+\.\d+\n$")
        commands = re.findall(r"^  (\w+)  +[A-Z]", self.call("--help")[0], re.M)
        self.assertIn("run", commands)
        for command in commands:
            self.assertIn(f"Examples:\n  tailors {command}", self.call(command, "--help")[0])
            self.assertIn(f".B {command}", (ROOT / "docs/tailors.1").read_text())
            self.assertIn(f"`{command}", (ROOT / "docs/commands.md").read_text())
        for key in json.loads(self.call("settings", "--json")[0]):
            self.assertIn(f"`{key}`", (ROOT / "docs/settings.md").read_text())
