"""Without ../shared, the tests on real matrices are skipped for a user, and fail in CI."""
import shutil
import subprocess
import sys

from support import ROOT, Case


class MissingData(Case):
    def test_it_skips_for_a_user_and_fails_in_ci(self):
        tests = shutil.copytree(ROOT / "tests/cli", self.dir / "checkout/tests/cli")
        for script in ("test_published", "test_real_files", "test_reference"):
            for environment, verdict in (({}, "OK (skipped="), ({"CI": "true"}, "FAILED (")):
                with self.subTest(script=script, **environment):
                    said = subprocess.run([sys.executable, "-B", "-m", "unittest", script], cwd=tests,
                                          env={"HOME": self.dir, **environment}, capture_output=True,
                                          text=True).stderr
                    self.assertIn(verdict, said)
                    self.assertRegex(said, "AssertionError: .*(is absent|tailors fetch)|skipped=")
