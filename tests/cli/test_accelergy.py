"""Energy tables in, action counts out."""
import json
import re

import yaml

from support import ROOT, Case, validate

TABLES = ROOT / "tests/ordinary/energy"
EYERISS = {"sys.BackingStorage": (500, 510), "sys.shared_glb[1..1]": (30, 26),
           "sys.DummyBuffer[1..14]": (0, 0), "sys.ifmap_spad[1..168]": (0.2, 0.3),
           "sys.weights_spad[1..168]": (2, 2.5), "sys.psum_spad[1..168]": (9, 9)}


def accelergy_total(table, counts):
    """As Accelergy prices counts: each name must be in the table, and without arguments it takes the
    first variant."""
    def plain(name):
        return re.sub(r"\[.*?\]", "", name)

    components = {plain(component["name"]): component["actions"] for component in table["ERT"]["tables"]}
    total = {}
    for component in validate(counts, "accelergy-counts")["action_counts"]["local"]:
        for action in component["action_counts"]:
            variant = next(listed for listed in components[plain(component["name"])]
                           if listed["name"] == action["name"]
                           and action.get("arguments") in (None, listed.get("arguments")))
            total[component["name"], action["name"]] = action["counts"] * variant["energy"]
    return total


class Accelergy(Case):
    def table(self, memories, **others):
        tables = [{"name": name,
                   "actions": [{"name": "read", "energy": read}, {"name": "write", "energy": write}]}
                  for name, (read, write) in memories.items()]
        tables += [{"name": name, "actions": [{"name": "compute", "energy": energy}]}
                   for name, energy in others.items()]
        text = yaml.safe_dump({"ERT": {"version": 0.4, "tables": tables}})
        return self.dir / self.write("in/ert.yaml", text)

    def energies(self, *flags):
        out, err = self.call("settings", "--json", *flags)
        return {key.removeprefix("energy."): value for key, value in json.loads(out).items()}, err

    def priced(self, table, *flags):
        result = self.json("run", self.generate(), "--variants", "prescient", "--energy", table,
                           "--action-counts", "n.yaml", *flags)["results"][0]
        counts = yaml.safe_load((self.dir / "n.yaml").read_text())
        return result, accelergy_total(yaml.safe_load(table.read_text()), counts)

    def test_accelergy_would_total_what_a_run_reports(self):
        for name in ("ert-arguments.yaml", "ert-mac.yaml"):
            result, total = self.priced(TABLES / name)
            self.assertAlmostEqual(sum(total.values()) / result["energy_pj"], 1, 9)
        result, total = self.priced(self.table(EYERISS, mac=1, isect=0.1), "--energy-bits",
                                    "glb=64,pe_buffer=16", "--energy-bits", "pe_buffer.a=8")
        self.assertAlmostEqual(sum(total.values()) / result["energy_pj"], 1, 9)
        self.assertAlmostEqual(total["sys.ifmap_spad[1]", "write"],
                               8 * 0.3 * result["actions"]["pe_buffer"]["write_a"])
        self.assertGreater(total["sys.ifmap_spad[1]", "write"], 0)

    def test_counts_have_only_what_the_table_has_and_say_so(self):
        for table in TABLES.iterdir():
            result, total = self.priced(table)
            partial = sum(total.values()) < result["energy_pj"] * (1 - 1e-9)
            self.assertEqual("The table lacks" in (self.dir / "n.yaml").read_text(), partial, table)

    def test_names_of_components_and_actions(self):
        found, _ = self.energies("--energy", TABLES / "ert-accumulator.yaml")
        self.assertEqual((found["adder.add"], found["multiplier.multiply"]), (0.9, 141))
        self.assertEqual(self.energies("--energy", TABLES / "ert-fill.yaml")[0]["pe_buffer.write"], 7)
        for buffer in ("RF", "RegisterFile[1..16]"):
            table = self.table({"s.BackingStorage": (1, 1), "s.SMEM": (2, 2), f"s.{buffer}": (3, 3),
                                "s.accumulator": (4, 4), "s.perf_counter": (5, 5)})
            found, _ = self.energies("--energy", table)
            self.assertEqual([found[key] for key in ("dram.read", "glb.read", "pe_buffer.read", "adder.add")],
                             [1, 2, 3, 54.3])

    def test_each_operand_has_its_buffer_and_the_mapping_is_printed(self):
        found, said = self.energies("--energy", TABLES / "ert-two-buffers.yaml")
        self.assertEqual([found[f"pe_buffer.{key}"] for key in ("read", "write", "write_a")], [2, 2.1, 0.3])
        self.assertIn("pe_buffer.a = t.PE.a_spad", said)
        self.assertIn("pe_buffer.b = t.PE.b_spad", said)
        again, _ = self.energies("--arch", self.write("same.json", self.call(
            "settings", "--json", "--energy", TABLES / "ert-two-buffers.yaml")[0]))
        self.assertEqual(again, found)

    def test_widths_are_given_or_warned_of(self):
        table = TABLES / "ert-width.yaml"
        self.assertIn("glb=512, pe_buffer=64", self.energies("--energy", table)[1])
        found, said = self.energies("--energy", table, "--energy-bits", "glb=64,pe_buffer=16")
        self.assertEqual((found["glb.read"], found["pe_buffer.read"]), (8 * 32.4, 4 * 0.68))
        self.assertNotIn("taken to be", said)
        self.fails(["settings", "--energy", table, "--energy-bits", "adder=8"], "adder", status=2)
        self.assertIn("no effect", self.energies("--energy-bits", "glb=64")[1])

    def test_a_file_maps_components_and_flags_win_over_it(self):
        table = self.table({"s.buf0": (1, 1), "s.buf1": (2, 2), "s.L2": (3, 3)})
        self.fails(["settings", "--energy", table], "'s.buf0', 's.buf1'", "--energy-map")
        self.fails(["settings", "--energy", table, "--energy-map", "glb=L3"], "'L3'", "'s.L2'")
        machine = {"accelergy": {"table": "ert.yaml", "map": {"glb": "L2", "pe_buffer": "buf1"},
                                 "bits": {"glb": 128}}, "energy.glb.write": 99}
        self.write("in/m.json", json.dumps(validate(machine, "architecture")))
        found, _ = self.energies("--arch", "in/m.json")
        self.assertEqual([found[key] for key in ("glb.read", "glb.write", "pe_buffer.read")], [12, 99, 2])
        found, _ = self.energies("--arch", "in/m.json", "--energy-map", "pe_buffer=buf0")
        self.assertEqual([found[key] for key in ("glb.read", "glb.write", "pe_buffer.read")], [12, 99, 1])

    def test_faults_are_told_in_plain_words(self):
        head = "ERT:\n  version: 0.4\n  tables:\n"
        for text, *parts in (("ERT_summary: {version: 0.3}", "ERT_summary", "ERT.yaml"),
                             (head + "  - {name: glb, actions: [{name: read, energy: x}]}", ":4: ", "'x'"),
                             (head + "  - {name: glb, actions: [{name: read}]}", ":4: ", "number of pJ"),
                             (head + "  - {name: glb, actions: [read]}", ":4: ", "no name"),
                             (head + "  - glb", ":4: ", "needs a name"),
                             (head + "  - {name: [glb", "not valid YAML"), ("- 1", "no ERT"), ("", "no ERT")):
            self.fails(["settings", "--energy", self.write("bad.yaml", text)], "bad.yaml", *parts)
