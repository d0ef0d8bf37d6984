"""Runs a notebook in a real kernel, and checks that it shows figures and tables, and no warning."""
import sys
from collections import Counter

import nbclient
import nbformat

notebook = nbformat.read(sys.argv[1], as_version=4)
nbformat.validate(notebook)
nbclient.execute(notebook, cwd=".", timeout=600)
outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
shown = Counter(kind for output in outputs for kind in output.get("data", {}))
assert shown["image/png"] >= 5 and shown["text/html"] >= 3, shown
assert not [output for output in outputs if "Warning" in output.get("text", "")], outputs
if len(sys.argv) > 2:
    nbformat.write(notebook, sys.argv[2])
