"""Makes a manylinux wheel, which carries its libraries and their licences. `./bootstrap python` runs this
in the environment of packaging/wheel-environment.yml.

auditwheel copies the libraries in, and chooses the tag. Two things are arranged for it first:

- It follows only what is linked. So each library that loads on first use gets a stub that links to it,
  which lib/tailors/base/shared_library.h looks for.
- The program must find the libraries by a relative path. So it goes into the package, and the command
  `tailors` is a short script that starts it.

Usage: portable_wheel.py BUILD_FOLDER WHEEL_FOLDER
"""
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import cmake_wheel
from carried_licences import licences_of

# The script that is installed as the command `tailors`. It restores the two signals that Python ignores,
# which the program would otherwise inherit. It finds the package without importing it, because the import
# takes longer than a small run.
COMMAND = b"""#!python
import importlib.machinery, os, signal, sys
package = importlib.machinery.PathFinder.find_spec("tailors")
for number in (signal.SIGPIPE, signal.SIGXFSZ):
    signal.signal(number, signal.SIG_DFL)
os.execv(os.path.join(os.path.dirname(package.origin), "tailors"), ["tailors", *sys.argv[1:]])
"""
# The manylinux policies leave these to the system.
OF_THE_SYSTEM = ("libstdc++.so", "libgcc_s.so", "libz.so")
# Packages whose code is compiled in from headers, so that ldd may not show them. One header stands for each,
# to find its licence.
HEADERS = ("include/nlohmann/json.hpp", "include/CLI/CLI.hpp", "include/pybind11/pybind11.h",
           "include/hwy/highway.h")


def _output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def _stub_for(library: Path, folder: Path) -> Path:
    stub = folder / f"load-{_output_of('patchelf', '--print-soname', library).strip()}"
    _output_of(os.environ["CXX"], "-shared", "-o", stub, "-Wl,--no-as-needed", library, "-Wl,--as-needed")
    return stub


def _linked_to(binaries: list[Path], prefix: Path) -> set[Path]:
    """The libraries under `prefix` that the wheel must carry for `binaries` to run."""
    found = {Path(path).resolve() for path in re.findall(r"=> (\S+) \(", _output_of("ldd", *binaries))}
    return {path for path in found if path.is_relative_to(prefix) and not path.name.startswith(OF_THE_SYSTEM)}


def main(built: Path, into: Path) -> None:
    prefix = Path(os.environ["CONDA_PREFIX"]).resolve()
    cmake_wheel.build(built)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        loaded = (built / "python/loaded-libraries.txt").read_text().splitlines()
        binaries = [_stub_for(Path(library), scratch) for library in loaded]
        for binary in (built / "bin/tailors", built / "python/tailors" / cmake_wheel.MODULE):
            binaries.append(scratch / binary.name)
            _output_of("strip", "-o", binaries[-1], binary)

        files = cmake_wheel.files_of(built) | {f"tailors/{path.name}": path.read_bytes() for path in binaries}
        files[f"{cmake_wheel.stem()}.data/scripts/tailors"] = COMMAND
        licences = licences_of(_linked_to(binaries, prefix) | {prefix / path for path in HEADERS}, prefix)
        files |= {f"{cmake_wheel.stem()}.dist-info/licenses/{path}": text for path, text in licences.items()}

        plain = cmake_wheel.write_wheel(files, scratch)
        subprocess.run(["auditwheel", "repair", "--wheel-dir", scratch / "repaired", plain], check=True)
        (repaired,) = (scratch / "repaired").iterdir()
        into.mkdir(parents=True, exist_ok=True)
        wheel = Path(shutil.move(repaired, into / repaired.name))
    cmake_wheel.remove_others(wheel)
    print(wheel)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
