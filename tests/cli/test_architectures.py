"""Presets, architecture files and energy tables."""
import json

import yaml

from support import ROOT, Case, validate


class Architectures(Case):
    def test_presets_follow_the_schema(self):
        for path in (ROOT / "presets").glob("*.json"):
            validate(json.loads(path.read_text()))
            self.assertEqual(self.call("settings", "--arch", path)[0],
                             self.call("settings", "--arch", path.stem)[0])

    def test_files(self):
        text = '{"extends": "paper", // ours\n "glb": {"fifo": 8}}'
        for encoding in ("utf-8", "utf-8-sig", "utf-16"):
            self.write("m.json", text.encode(encoding))
            found = json.loads(self.call("settings", "--arch", "m.json", "--json")[0])
            self.assertEqual((found["glb.fifo"], found["accounting"]), (8, "operands"))
        for text, part in (('{"glb": {"size": 1}}', "glb.size"), ('{"pe.fifo": -1}', "pe.fifo"),
                           ('{\n"y": }', "line 2"), ('{"y": 0, "y": 1}', "twice"), ("[]", "object")):
            self.fails(["settings", "--arch", self.write("m.json", text)], "m.json", part)

    def test_accelergy_counts_times_its_table_give_the_energy(self):
        def actions(**energies):
            return [{"name": name, "energy": energy} for name, energy in energies.items()]

        idle_read = {"name": "read", "energy": 0.1, "arguments": {"data_delta": 0}}
        table = {"sys.DRAM": actions(read=100, write=110, idle=900),
                 "sys.chip.LLB": [idle_read, *actions(read=10, write=11)],
                 "sys.PE[0..127].buffer": actions(read=2, write=3),
                 "sys.PE[0..127].FPMul": actions(mul=5), "sys.PE[0..127].FPAdd": actions(add=4),
                 "sys.PE[0..127].isect": actions(intersect=0.5), "sys.noc": actions(hop=1)}
        self.generate()
        for version in (0.3, "0.4"):
            ert = {"ERT": {"version": version, "tables": [
                {"name": name, "actions": listed} for name, listed in table.items()]}}
            self.write("ert.yaml", yaml.safe_dump(validate(ert, "accelergy-ert")))
            run = self.json("run", "a.mtx", "--energy", "ert.yaml", "--action-counts", "n.yaml")
            counts = validate(yaml.safe_load((self.dir / "n.naive.yaml").read_text()),
                              "accelergy-counts")
            energy = {(name.replace("..127", ""), action["name"]): action["energy"]
                      for name, listed in table.items() for action in listed}
            self.assertEqual(run["results"][0]["energy_pj"], sum(
                action["counts"] * energy[component["name"], action["name"]]
                for component in counts["action_counts"]["local"]
                for action in component["action_counts"]))
        self.write("bad.yaml", "ERT:\n  version: 0.3\n  tables:\n"
                   "  - {name: glb, actions: [{name: read, energy: lots}]}\n")
        self.fails(["run", "a.mtx", "--energy", "bad.yaml"], "bad.yaml:4")
