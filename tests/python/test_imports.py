"""The package's modules depend on each other one way only."""
import ast
import graphlib
import unittest
from pathlib import Path

import tailors


def imported_names(source):
    """The full name of all that a module imports, even inside a function or only for a type checker."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            parent = ".".join(filter(None, ["tailors" if node.level else None, node.module]))
            yield from (f"{parent}.{alias.name}" for alias in node.names)


def cycle_among(sources):
    """The modules of one import cycle, or none. `sources` has each module's text under its name."""
    def module_of(name):
        inner = name.partition(".")[2].partition(".")[0]
        return inner if inner in sources else "__init__"

    graph = {module: {module_of(name) for name in imported_names(source) if name.split(".")[0] == "tailors"}
             for module, source in sources.items()}
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return []


class Imports(unittest.TestCase):
    def test_the_package_has_no_cycle(self):
        files = Path(tailors.__file__).parent.glob("*.py*")
        sources = {file.stem: file.read_text(encoding="utf-8") for file in files}
        self.assertLessEqual({"__init__", "_jobs", "_native"}, set(sources))
        self.assertEqual(cycle_among(sources), [])

    def test_a_cycle_is_found_however_it_is_written(self):
        for back in ("from .a import f", "from . import a", "import tailors.a", "from tailors import f",
                     "import tailors", "def g():\n    from .a import f",
                     "if TYPE_CHECKING:\n    from .a import f"):
            with self.subTest(back):
                self.assertIn("b", cycle_among({"__init__": "from .a import f", "a": "from . import b",
                                                "b": back}))
