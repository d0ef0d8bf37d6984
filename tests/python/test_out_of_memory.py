"""Under `ulimit -v`, a call ends or raises MemoryError, and the interpreter lives on."""
import subprocess
import sys

from common import Case

SCRIPT = """
import os, resource, sys, warnings, tailors
warnings.simplefilter("ignore")
used = int(open("/proc/self/statm").read().split()[0]) * os.sysconf("SC_PAGESIZE")
resource.setrlimit(resource.RLIMIT_AS, (used + (int(sys.argv[1]) << 20),) * 2)
try:
    tailors.run("a.mtx", threads=64)
    print("ran")
except MemoryError:
    print("refused")
"""


class OutOfMemory(Case):
    def test_many_threads_in_little_address_space(self):
        self.generate(rows=50_000, nonzeros=400_000)
        endings = [subprocess.run([sys.executable, "-c", SCRIPT, str(mebibytes)], check=True, text=True,
                                  stdout=subprocess.PIPE).stdout for mebibytes in (4, 20, 40, 60, 100, 200,
                                                                                   400, 900)]
        self.assertEqual((endings[0], endings[-1]), ("refused\n", "ran\n"))
