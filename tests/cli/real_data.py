"""Real matrices and figures from elsewhere. They are in ../shared, which users do not have."""
import csv
import os
import unittest

from support import ROOT, Case

SHARED = ROOT.parent / "shared"


def give_up(reason):
    """Skips a test that lacks its data. In CI, or with $TAILORS_NEED_MATRICES set, the test fails."""
    if os.environ.get("CI") == "true" or os.environ.get("TAILORS_NEED_MATRICES"):
        raise AssertionError(reason)
    raise unittest.SkipTest(reason)


def table(name):
    with open(SHARED / name) as file:
        return list(csv.DictReader(file, delimiter="\t" if name.endswith(".tsv") else ","))


class SharedCase(Case):
    """For tests that read ../shared."""

    @classmethod
    def setUpClass(cls):
        if not (SHARED / "reference").is_dir():
            give_up(f"{SHARED} is absent")

    def same_size(self, found, row):
        for key in ("rows", "cols", "nonzeros"):
            self.assertEqual(found[key], int(row[key]), row)
