"""The typed attributes are the keys of the schemas, and the stubs are true to the module."""
import ast
import types
import typing
import unittest
from pathlib import Path

from support import schema

import tailors
from tailors import _native
from tailors._record import Record

PLAIN = {"integer": int, "number": float, "string": str, "boolean": bool}


class Records(unittest.TestCase):
    def check(self, kind, rule, root, place):
        while "$ref" in rule:
            steps, rule = rule["$ref"].split("/")[1:], root
            for step in steps:
                rule = rule[step]
        if isinstance(kind, types.UnionType) and types.NoneType in typing.get_args(kind):
            kind = typing.get_args(kind)[0]
        if typing.get_origin(kind) is tuple:
            self.check(typing.get_args(kind)[0], rule["items"], root, place)
        elif kind is tailors.Result and place != "run":
            self.assertEqual(rule["properties"]["schema"], {"const": "tailors.run/1"})
        elif isinstance(kind, type) and issubclass(kind, Record):
            hints = typing.get_type_hints(kind)
            self.assertEqual(set(hints), set(rule["properties"]), place)
            for name, inner in hints.items():
                self.check(inner, rule["properties"][name], root, f"{place}.{name}")
        elif isinstance(rule.get("type"), str):
            self.assertIs(typing.get_origin(kind) or kind, PLAIN.get(rule["type"], dict), place)

    def test_attributes_follow_the_schemas(self):
        for name, kind in (("run", tailors.Result), ("tile", tailors.TileResult),
                           ("size", tailors.SizeResult), ("verify", tailors.VerifyResult),
                           ("compare", tailors.Comparison), ("network", tailors.Network)):
            self.check(kind, schema(name), schema(name), name)

    def test_the_stubs_have_the_modules_names(self):
        def check(body, real):
            names = {node.target.id if isinstance(node, ast.AnnAssign) else getattr(node, "name", "_")
                     for node in body}
            self.assertEqual(*({name for name in each if name[0] != "_"} for each in (names, vars(real))))
            for node in body:
                if isinstance(node, ast.ClassDef):
                    check(node.body, getattr(real, node.name))
                elif isinstance(node, ast.FunctionDef):
                    taken = [each for each in node.args.posonlyargs if each.arg != "self"]
                    self.assertEqual(getattr(real, node.name).__doc__.count("arg"), len(taken), node.name)

        check(ast.parse(Path(tailors.__file__).with_name("_native.pyi").read_text()).body, _native)
