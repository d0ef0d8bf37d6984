"""The package has every public name and signature of each release, and reads that release's files."""
import json
import sys
import unittest

import tailors
from stored import STORED

sys.path.append(str(STORED.parent))
from python_names import python_names  # noqa: E402


class Released(unittest.TestCase):
    def test_names_and_signatures_remain(self):
        released = (STORED / "0.2.0/python-names.txt").read_text().splitlines()
        self.assertEqual(set(released) - set(python_names()), set())

    def test_traces_and_their_results_open(self):
        for path in sorted(STORED.glob("0.2.0/traces/*.trace")):
            with self.subTest(path.name):
                stored = json.loads((STORED / f"0.2.0/results/{path.stem}.json").read_text())
                self.assertEqual([result.tiles for result in tailors.replay(tailors.read_trace(path))],
                                 [result.tiles for result in tailors.Result.from_dict(stored)])
