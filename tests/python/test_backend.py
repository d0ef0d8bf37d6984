"""How the build backend calls CMake. A stand-in for CMake stops it after configuring."""
import json
import os
import subprocess
import sys

from common import Case
from support import ROOT

# As pip installs it: a script that needs its package.
CMAKE = f"""#!{sys.executable}
import cmake_from_pip, json, sys
json.dump(sys.argv[1:], open("arguments.json", "w"))
sys.exit("--version" not in sys.argv)
"""


class Backend(Case):
    def build(self, **environment):
        script = (f"import sys; sys.path.append({str(ROOT / 'apps/python/backend')!r}); "
                  "import cmake_wheel; cmake_wheel.build_wheel('.')")
        done = subprocess.run([sys.executable, "-B", "-c", script], capture_output=True, text=True,
                              env={"PATH": str(self.dir / "bin"), **environment})
        self.assertEqual(done.returncode, 1)
        return done.stderr

    def setUp(self):
        super().setUp()
        os.chmod(self.write("bin/cmake", CMAKE), 0o755)
        self.write("site/cmake_from_pip.py", "")
        # As pip's isolation does, this hides the installed packages.
        self.write("pip-build-env-x/site/sitecustomize.py",
                   "import sys; sys.path = [path for path in sys.path if not path.endswith('/site')]")

    def test_cmake_from_pip_runs_in_an_isolated_build_with_the_users_options_last(self):
        err = self.build(PYTHONPATH=f"{self.dir}/pip-build-env-x/site:{self.dir}/site",
                         CMAKE_ARGS="-DA=1 '-DB=two words'")
        self.assertIn("environment.yml", err)
        self.assertEqual(json.loads((self.dir / "arguments.json").read_text())[-2:],
                         ["-DA=1", "-DB=two words"])

    def test_a_cmake_that_cannot_run_gets_advice(self):
        self.assertIn("--no-build-isolation", self.build())
