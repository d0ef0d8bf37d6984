"""The licences of the conda packages whose files a wheel carries."""
import json
import sys
from pathlib import Path
from typing import Any

INTRODUCTION = """This wheel carries these libraries, or has their headers compiled in. They are conda-forge's
builds, changed only in their file names and search paths. Each package's archive holds its recipe, which
names its sources. Its licence texts are in the folder of its name. Those of Vega are in ../LICENSE.vega.
"""


def _texts_of(package: dict[str, Any]) -> dict[str, bytes]:
    """One package's licence texts, by their paths in the wheel's folder of licences.

    conda does not install the texts, so they are read from its cache of unpacked packages.
    """
    folder = Path(package["extracted_package_dir"], "info/licenses")
    texts = {f"{package['name']}/{path.relative_to(folder)}": path.read_bytes()
             for path in sorted(folder.rglob("*")) if path.is_file()}
    if not texts:
        sys.exit(f"{folder}: the licence of {package['name']} is missing, so no wheel may carry it. If the "
                 "package cache was cleaned, remove build-wheel/tools and try again.")
    return texts


def licences_of(carried: set[Path], prefix: Path) -> dict[str, bytes]:
    """Texts by relative path: those of each package that owns a file of `carried`, and INDEX.txt."""
    left = {str(path.relative_to(prefix)) for path in carried}
    index = [INTRODUCTION]
    texts: dict[str, bytes] = {}
    for record in sorted((prefix / "conda-meta").glob("*.json")):
        package = json.loads(record.read_bytes())
        if owned := left.intersection(package["files"]):
            left -= owned
            texts |= _texts_of(package)
            # The package's URL is left out, because it may be a mirror's and hold a password.
            index += [f"{package['name']} {package['version']}: {package['license']}",
                      f"  archive: conda-forge/{package['subdir']}/{package['fn']}",
                      *(f"  {Path(path).name}" for path in sorted(owned)), ""]
    if left:
        sys.exit(f"no conda package owns {', '.join(sorted(left))}, so its licence is not known")
    return texts | {"INDEX.txt": "\n".join(index).encode()}
