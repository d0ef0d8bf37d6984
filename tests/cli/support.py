"""Runs the real program in a scratch folder, and checks every document against its schema."""
import contextlib
import csv
import functools
import json
import os
import pty
import subprocess
import tempfile
import unittest
from pathlib import Path

import jsonschema

ROOT = Path(__file__).resolve().parents[2]
TAILORS = os.environ.get("TAILORS", str(ROOT / "build/bin/tailors"))
SMALL = ("--set", "glb.capacity=1500", "--set", "pe.capacity=200")
BANNER = "%%MatrixMarket matrix coordinate pattern general\n"


@functools.cache
def schema(name):
    found = json.loads((ROOT / f"schemas/{name}.schema.json").read_text())
    jsonschema.Draft202012Validator.check_schema(found)
    return found


def validate(document, name=None):
    name = name or document["schema"].removeprefix("tailors.").split("/")[0]
    jsonschema.Draft202012Validator(schema(name)).validate(document)
    return document


def read_rows(path, name):
    """The rows of a CSV file, typed by their schema and checked against it."""
    def typed(key, cell):
        rule = schema(name)["properties"][key]
        words = [word for option in rule.get("anyOf", []) for word in option.get("enum", [])]
        return cell if rule.get("type") == "string" or "enum" in rule or cell in words else json.loads(cell)

    with open(path, newline="", encoding="utf-8") as file:
        return [validate({key: typed(key, cell) for key, cell in row.items() if cell}, name)
                for row in csv.DictReader(file)]


def read_lines(path):
    return [json.loads(line) for line in Path(path).read_bytes().splitlines()]


def untimed(document):
    return {key: value for key, value in document.items() if key != "timing"}


def codes_of(run, variant):
    return {note["code"] for note in run["notes"] if note["variant"] == variant}


def page_data(case, *sources):
    """What the dashboard of `sources` is drawn from."""
    case.json("report", *sources, "-o", "page.html")
    page = (case.dir / "page.html").read_text()
    return json.loads(page.split('type="application/json">')[1].split("</script>")[0])


def shown_on_a_terminal(write_to):
    """All that `write_to(terminal)` writes. It arrives in pieces, and an error marks its end."""
    screen, terminal = pty.openpty()
    write_to(terminal)
    os.close(terminal)
    shown = b""
    with contextlib.suppress(OSError):
        while piece := os.read(screen, 4096):
            shown += piece
    os.close(screen)
    return shown


class Case(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.dir = Path(scratch.name)

    def start(self, *arguments, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        return subprocess.Popen([TAILORS, *map(str, arguments)], cwd=self.dir, **options)

    def call(self, *arguments, status=0, data=b"", **options):
        """Returns standard output and standard error."""
        process = self.start(*arguments, stdin=subprocess.PIPE, **options)
        out, err = (text.decode(errors="replace") for text in process.communicate(data))
        self.assertEqual(process.returncode, status, err)
        self.assertNotIn("Sanitizer", err)
        self.assertNotIn("runtime error", err)
        return out, err

    def json(self, *arguments, **options):
        return validate(json.loads(self.call(*arguments, "--json", **options)[0]))

    def fails(self, arguments, *parts, status=1, **options):
        _, err = self.call(*arguments, status=status, **options)
        for part in parts:
            self.assertIn(part, err)

    def write(self, name, content):
        path = self.dir / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def generate(self, name="a.mtx", kind="rmat", rows=1000, nonzeros=6000, seed=1):
        return self.write(name, self.call("generate", kind, "--rows", rows, "--nonzeros", nonzeros,
                                          "--seed", seed)[0])
