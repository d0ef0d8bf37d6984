"""NumPy, SciPy, pandas and matplotlib are imported by the calls that use them."""
import importlib
from typing import Any


def need(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        package = module.partition(".")[0]
        if error.name != package:
            raise
        raise ModuleNotFoundError(f"this call needs {package}: pip install {package}", name=package) from None
