"""The linter of .ci/cpp_lint skips only what has not changed. It is run on a project of three files."""
import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CONFIG = "Checks: '-*,clang-analyzer-core.*,misc-unused-using-decls'\nWarningsAsErrors: '*'\n"
FILES = {
    ".clang-tidy": CONFIG,
    "lib/parts.h": "#pragma once\n#ifndef PARTS\n#define PARTS 2\n#endif\n",
    "lib/tailors/first.cc": "int Twice(int number) { return 2 * number; }\n",
    "lib/tailors/second.cc": '#include "parts.h"\nint Share(int total) { return total / PARTS; }\n',
}


class CppLint(unittest.TestCase):
    def setUp(self):
        self.scratch = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()
        self.root = self.scratch / "a checkout"
        for name, text in FILES.items():
            self.write(name, text)
        self.write("tests/lint/planted_faults.cc", (ROOT / "tests/lint/planted_faults.cc").read_text())
        subprocess.run(["git", "init", "--quiet", self.root], check=True)
        self.assertIn("clang-tidy: 0 unchanged, 1 passed", self.lint(0))

    def write(self, name, text):
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).write_text(text)

    def lint(self, status, *files, flags=""):
        self.write("build/compile_commands.json", json.dumps([
            {"file": str(path), "command": f"c++ '-I{self.root}/lib' {flags} -o x.o -c '{path}'"}
            for path in self.root.glob("lib/tailors/*.cc")]))
        done = subprocess.run([sys.executable, "-B", ROOT / ".ci/cpp_lint", "build", *files], cwd=self.root,
                              env={**os.environ, "XDG_CACHE_HOME": self.scratch}, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.assertEqual(done.returncode, status, done.stdout)
        return done.stdout

    def test_a_copy_in_another_folder_is_skipped(self):
        self.root = shutil.copytree(self.root, self.scratch / "another")
        said = self.lint(0)
        self.assertIn("alone: 3 unchanged, 0 passed", said)
        self.assertIn("clang-tidy: 1 unchanged, 0 passed", said)

    def test_an_edited_header_fails_every_time_at_the_true_line(self):
        self.write("lib/parts.h", "#define PARTS 0\n")
        for files in ([], [], ["lib/parts.h"]):
            self.assertRegex(self.lint(1, *files), r"second.cc:2:\d+: error: Division by zero")

    def test_a_header_that_hides_another_is_not_skipped(self):
        self.write("lib/tailors/parts.h", "#define PARTS 0\n")
        self.assertIn("Division by zero", self.lint(1))

    def test_a_changed_flag_is_not_skipped(self):
        self.assertIn("Division by zero", self.lint(1, flags="-DPARTS=0"))

    def test_a_changed_configuration_is_not_skipped(self):
        self.write(".clang-tidy", CONFIG.replace("-*,", "-*,modernize-use-trailing-return-type,"))
        self.assertIn("trailing return type", self.lint(1))

    def test_the_planted_faults_must_be_found(self):
        self.write(".clang-tidy", CONFIG.replace("clang-analyzer-core.*,", ""))
        self.assertIn("missed a fault", self.lint(1))

    def test_checks_of_the_main_file_see_every_source(self):
        self.write("lib/tailors/third.cc", "namespace inner { int Unused(); }\nusing inner::Unused;\n")
        self.assertRegex(self.lint(1), r"third.cc:2:\d+: error: using decl")

    def test_a_neighbours_use_does_not_excuse_an_unused_declaration(self):
        declared = "namespace inner { int Other(); }\nusing inner::Other;\n"
        self.write("lib/tailors/third.cc", declared)
        self.write("lib/tailors/user.cc", declared + "int Used() { return Other(); }\n")
        self.assertRegex(self.lint(1), r"third.cc:2:\d+: error: using decl")

    def test_a_header_that_nothing_includes_must_compile(self):
        self.write("lib/orphan.h", "Missing value;\n")
        self.assertIn("unknown type name 'Missing'", self.lint(1))

    def test_a_function_is_analysed_for_all_arguments_though_another_source_calls_it(self):
        self.write("lib/tailors/first.cc", "int Of(int n) { return n > 0 ? n : 1 / (n - n); }\n")
        self.write("lib/tailors/third.cc", "int Of(int n);\nint One() { return Of(1); }\n")
        self.assertIn("Division by zero", self.lint(1))

    def test_a_source_may_not_lean_on_its_neighbour(self):
        self.write("lib/tailors/third.cc", "int Four() { return Twice(2); }\n")
        self.assertIn("undeclared identifier 'Twice'", self.lint(1))

    def test_a_header_is_checked_alone_unless_its_own_source_begins_with_it(self):
        self.write("lib/tailors/third.h", "#pragma once\nconst int kParts = PARTS;\n")
        self.write("lib/tailors/third.cc", '#include "parts.h"\n#include "third.h"\n')
        self.assertIn("alone: 3 unchanged, 1 passed, 1 failed", self.lint(1))
        self.write("lib/tailors/third.cc", '// Its own.\n#include "third.h"\n#include "parts.h"\n')
        self.assertIn("alone: 3 unchanged, 0 passed, 1 failed", self.lint(1))

    def test_a_header_may_not_lean_on_what_its_user_includes(self):
        self.write("lib/leans.h", "inline int Parts() { return PARTS; }\n")
        self.write("lib/tailors/third.cc", '#include "parts.h"\n#include "leans.h"\n')
        self.assertIn("undeclared identifier 'PARTS'", self.lint(1))
