"""The build backend (PEP 517): CMake builds the module and the program, and this packs them.

It needs only the standard library, so pip can build from a git URL where there is no package index, as on
a cluster. Debian 12 has no scikit-build-core.

pip builds in a temporary folder. With `--config-settings build-dir=build` it builds in that folder of the
sources, as `./bootstrap` does, and so reuses what ccache holds from any checkout.

As a script: cmake_wheel.py BUILD_FOLDER, which leaves the wheel in BUILD_FOLDER/dist.
"""
import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
SOURCES = ("CMakeLists.txt", "LICENSE", "README.md", "bootstrap", "pyproject.toml", "apps", "cmake", "lib",
           "presets")
VEGA_LICENCE = Path("/usr/share/doc/libjs-vega/copyright")


def _version() -> str:
    return str(re.findall(r'kVersion = "([\d.]+)"', (ROOT / "lib/tailors/base/version.h").read_text())[0])


def _metadata() -> bytes:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    lines = ["Metadata-Version: 2.2", f"Name: {project['name']}", f"Version: {_version()}",
             f"Summary: {project['description']}", f"License: {project['license']['text']}",
             f"Requires-Python: {project['requires-python']}", "Description-Content-Type: text/markdown"]
    for extra, needs in project["optional-dependencies"].items():
        lines += [f"Provides-Extra: {extra}"]
        lines += [f'Requires-Dist: {need}; extra == "{extra}"' for need in needs]
    return "\n".join([*lines, "", ""]).encode() + Path(ROOT, project["readme"]).read_bytes()


def _tag() -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    return f"{python}-{python}{sys.abiflags}-{re.sub(r'[-.]', '_', sysconfig.get_platform())}"


def _build(folder: Path) -> None:
    # What CMake found for another interpreter is forgotten.
    options = ["-U*Python_*", "-UPYTHON_*", f"-DPython_EXECUTABLE={sys.executable}",
               "-DTAILORS_BUILD_PYTHON=ON", "-DCMAKE_BUILD_TYPE=Release", "--log-level=WARNING"]
    if not (folder / "CMakeCache.txt").exists():
        options += [f"-DTAILORS_{part}=OFF" for part in ("BUILD_TESTS", "BUILD_BENCHMARKS", "INSTALL")]
        if shutil.which("ninja") and "CMAKE_GENERATOR" not in os.environ:
            options += ["-G", "Ninja"]
    try:
        subprocess.run(["cmake", "-S", str(ROOT), "-B", str(folder), *options], check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"{error}\ntailors needs CMake, a C++20 compiler, pybind11 and some libraries. In a "
                 "checkout, './bootstrap python' installs them on Debian, and lists them elsewhere.")
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
    subprocess.run(["cmake", "--build", str(folder), "--parallel", jobs, "--target", "tailors_cli",
                    "tailors_python"], check=True)


def _pack(build: Path, into: Path) -> str:
    stem = f"tailors-{_version()}"
    module = "_native" + sysconfig.get_config_var("EXT_SUFFIX")
    program = f"{stem}.data/scripts/tailors"
    paths = {f"tailors/{path.name}": path for path in sorted((ROOT / "apps/python/tailors").glob("*.*"))}
    paths |= {f"tailors/{module}": build / "python/tailors" / module, program: build / "bin/tailors",
              f"{stem}.dist-info/LICENSE": ROOT / "LICENSE"}
    if VEGA_LICENCE.exists():
        paths[f"{stem}.dist-info/LICENSE.vega"] = VEGA_LICENCE
    files = {name: path.read_bytes() for name, path in paths.items()}
    files[f"{stem}.dist-info/METADATA"] = _metadata()
    files[f"{stem}.dist-info/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: cmake_wheel\nRoot-Is-Purelib: false\nTag: {_tag()}\n".encode())
    record = ""
    for name, data in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
        record += f"{name},sha256={digest},{len(data)}\n"
    files[f"{stem}.dist-info/RECORD"] = f"{record}{stem}.dist-info/RECORD,,\n".encode()

    wheel = f"{stem}-{_tag()}.whl"
    into.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(into / wheel, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if name == program else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return wheel


def build_wheel(wheel_directory: str, config_settings: dict[str, str] | None = None,
                metadata_directory: str | None = None) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        build = ROOT / (config_settings or {}).get("build-dir", scratch)
        _build(build)
        return _pack(build, Path(wheel_directory))


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    stem = f"tailors-{_version()}"
    with tarfile.open(Path(sdist_directory, f"{stem}.tar.gz"), "w:gz") as archive:
        for source in SOURCES:
            archive.add(ROOT / source, f"{stem}/{source}",
                        filter=lambda entry: None if "__pycache__" in entry.name else entry)
        facts = tarfile.TarInfo(f"{stem}/PKG-INFO")
        facts.size = len(_metadata())
        archive.addfile(facts, io.BytesIO(_metadata()))
    return f"{stem}.tar.gz"


if __name__ == "__main__":
    kept = Path(sys.argv[1])
    _build(kept)
    print(kept / "dist" / _pack(kept, kept / "dist"))
