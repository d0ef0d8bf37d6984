"""The build backend (PEP 517): CMake builds the module and the program, and this packs them.

It needs only the standard library, so pip can build from a git URL where there is no package index, as on
a cluster. Debian 12 has no scikit-build-core.

pip builds in a temporary folder. With `--config-settings build-dir=build` it builds in that folder of the
sources, as `./bootstrap` does, and so reuses what ccache holds from any checkout.

CMAKE_ARGS in the environment holds more options for CMake. The wheel uses this machine's libraries;
portable_wheel.py makes one that carries its own.

As a script: cmake_wheel.py BUILD_FOLDER, which leaves the wheel in BUILD_FOLDER/dist.
"""
import base64
import hashlib
import io
import os
import re
import shlex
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
SOURCES = ("CITATION.cff", "CMakeLists.txt", "LICENSE", "README.md", "bootstrap", "environment.yml",
           "pyproject.toml", "apps", "cmake", "lib", "packaging", "presets")
MODULE = "_native" + sysconfig.get_config_var("EXT_SUFFIX")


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


def stem() -> str:
    return f"tailors-{_version()}"


def python_tag() -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    return f"{python}-{python}{sys.abiflags}"


def _environment_of_tools() -> dict[str, str]:
    """The environment as it was outside pip's isolated build.

    pip hides the installed packages from a build. A cmake or ninja that pip itself installed is a Python
    script, which then cannot import its own package. The interpreter's folder is added to the PATH, so that
    such tools are found even if its virtual environment is not active.
    """
    environment = dict(os.environ)
    paths = environment.get("PYTHONPATH", "").split(os.pathsep)
    if any("pip-build-env-" in path for path in paths):
        environment["PYTHONPATH"] = os.pathsep.join(path for path in paths if "pip-build-env-" not in path)
        environment.pop("PYTHONNOUSERSITE", None)
    environment["PATH"] = os.pathsep.join([*os.get_exec_path(), str(Path(sys.executable).parent)])
    return environment


def build(folder: Path) -> None:
    environment = _environment_of_tools()
    try:
        subprocess.run(["cmake", "--version"], check=True, env=environment, stdout=subprocess.DEVNULL)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"{error}\ntailors needs CMake 3.22 or later, and no 'cmake' on the PATH runs. Install it "
                 "with pip, conda or the system's packages. If pip installed it and it runs outside this "
                 "build, add --no-build-isolation to 'pip install'.")
    try:
        given = shlex.split(environment.get("CMAKE_ARGS", ""))
    except ValueError as error:
        sys.exit(f"CMAKE_ARGS cannot be split into options: {error}")
    # -U clears what CMake has cached about Python, which may be for another interpreter.
    options = ["-U*Python_*", "-UPYTHON_*", f"-DPython_EXECUTABLE={sys.executable}",
               "-DTAILORS_BUILD_PYTHON=ON", "-DCMAKE_BUILD_TYPE=Release", "--log-level=WARNING"]
    if not (folder / "CMakeCache.txt").exists():
        options += [f"-DTAILORS_{part}=OFF" for part in ("BUILD_TESTS", "BUILD_BENCHMARKS", "INSTALL")]
        has_generator = "CMAKE_GENERATOR" in environment or any(word.startswith("-G") for word in given)
        if not has_generator and shutil.which("ninja", path=environment["PATH"]):
            options += ["-G", "Ninja"]
    configure = ["cmake", "-S", str(ROOT), "-B", str(folder), *options, *given]
    if subprocess.run(configure, env=environment).returncode != 0:
        sys.exit("CMake stopped; its message is above. tailors needs a C++20 compiler, pybind11 and the "
                 "libraries that environment.yml lists. Either run './bootstrap python' in a checkout, which "
                 "installs them with or without root, or activate an environment that has them.")
    jobs = environment.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(min(8, len(os.sched_getaffinity(0))))
    subprocess.run(["cmake", "--build", str(folder), "--parallel", jobs, "--target", "tailors_cli",
                    "tailors_python"], check=True, env=environment)


def files_of(built: Path) -> dict[str, bytes]:
    """What a wheel holds, by its name there, apart from the program."""
    paths = {f"tailors/{path.name}": path for path in sorted((ROOT / "apps/python/tailors").glob("*.*"))}
    paths |= {f"tailors/{MODULE}": built / "python/tailors" / MODULE,
              f"{stem()}.dist-info/LICENSE": ROOT / "LICENSE"}
    if (vega := built / "copyright.vega").stat().st_size:
        paths[f"{stem()}.dist-info/LICENSE.vega"] = vega
    return {name: path.read_bytes() for name, path in paths.items()}


def write_wheel(files: dict[str, bytes], into: Path) -> Path:
    """Adds the wheel's own records to `files`, and packs them."""
    tag = f"{python_tag()}-{re.sub(r'[-.]', '_', sysconfig.get_platform())}"
    facts = f"{stem()}.dist-info"
    files = {**files, f"{facts}/METADATA": _metadata(), f"{facts}/WHEEL": (
        f"Wheel-Version: 1.0\nGenerator: cmake_wheel\nRoot-Is-Purelib: false\nTag: {tag}\n".encode())}
    record = ""
    for name, data in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
        record += f"{name},sha256={digest},{len(data)}\n"
    files[f"{facts}/RECORD"] = f"{record}{facts}/RECORD,,\n".encode()

    wheel = into / f"{stem()}-{tag}.whl"
    into.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if name.endswith("/tailors") else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return wheel


def remove_others(wheel: Path) -> None:
    """Removes the other wheels for this Python from the folder of `wheel`, so that pip cannot pick one."""
    for other in wheel.parent.glob(f"tailors-*-{python_tag()}-*.whl"):
        if other != wheel:
            other.unlink()


def _local_wheel(built: Path, into: Path) -> Path:
    build(built)
    program = {f"{stem()}.data/scripts/tailors": (built / "bin/tailors").read_bytes()}
    return write_wheel(files_of(built) | program, into)


def build_wheel(wheel_directory: str, config_settings: dict[str, str] | None = None,
                metadata_directory: str | None = None) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        built = ROOT / (config_settings or {}).get("build-dir", scratch)
        return _local_wheel(built, Path(wheel_directory)).name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    with tarfile.open(Path(sdist_directory, f"{stem()}.tar.gz"), "w:gz") as archive:
        for source in SOURCES:
            archive.add(ROOT / source, f"{stem()}/{source}",
                        filter=lambda entry: None if "__pycache__" in entry.name else entry)
        facts = tarfile.TarInfo(f"{stem()}/PKG-INFO")
        facts.size = len(_metadata())
        archive.addfile(facts, io.BytesIO(_metadata()))
    return f"{stem()}.tar.gz"


if __name__ == "__main__":
    made = _local_wheel(Path(sys.argv[1]), Path(sys.argv[1], "dist"))
    remove_others(made)
    print(made)
