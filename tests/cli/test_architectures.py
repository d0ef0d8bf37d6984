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

    def test_yaml_files(self):
        text = ("# ours\nextends: extensor-45nm\nsram: {size: 2 MB}\nclock: 500MHz\nprecision:\n  a: int8\n"
                "pe:\n  count: 64\ndram:\n  bandwidth: 128GB/s\nglb:\n  split: 1:2:1\n  multicast: no\n"
                "variants: [P, OB]\n")
        sets = ("sram.size=2MB", "clock_ghz=0.5", "precision.a=int8", "pe.count=64", "dram.bandwidth=128GB/s",
                "glb.split=1:2:1", "glb.multicast=false", "variants=P,OB")
        expected = self.call("settings", "--arch=extensor-45nm", *(f"--set={each}" for each in sets))
        validate(json.loads(json.dumps(yaml.safe_load(text.replace("1:2:1", "'1:2:1'")))), "architecture")
        for name, encoding in (("m.yaml", "utf-8"), ("M.YML", "utf-16"), ("machine.txt", "utf-8-sig")):
            self.write(name, text.replace("\n", "\r\n").encode(encoding))
            self.assertEqual(self.call("settings", "--arch", name), expected)
        bomb = "a0: &a0 [x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(50))
        for text, *parts in (("pe:\n  count: 4\n  word_bits: 8\n", "line 3", "pe.word_bits"),
                             ("y: 0.1\nclock: fast\n", "line 2", "200MHz"), ("y: 0\ny: 1\n", ":2", "twice"),
                             ("pe:\n\tcount: 4\n", ":2"), ("sram:\n  size:\n", ":2", "no value"),
                             ("y: 0\n---\ny: 1\n", ":3", "second"), ("", "no settings"), ("y=1\n", ":1"),
                             ("architecture:\n  version: 0.4\n", "Timeloop"), (bomb, "aliases"),
                             ("a: &a {b: *a}\n", "aliases")):
            self.fails(["settings", "--arch", self.write("m.yaml", text)], "m.yaml", *parts)

    def test_a_study_may_be_yaml_and_have_its_extension_in_capitals(self):
        self.generate()
        self.write("m.yml", "pe: {count: 8}\n")
        self.write("s.YAML", "matrices:\n- a.mtx\narch: m.yml\nsettings:\n  sram:\n    size: 64KB\n"
                   "grid:\n  precision: [fp32, int8]\n")
        self.write("s.JSON", json.dumps(yaml.safe_load((self.dir / "s.YAML").read_text())))
        self.assertIn("computed 2 rows", self.call("sweep", "s.YAML", "--out", "out")[1])
        self.assertIn("reused 2", self.call("sweep", "s.JSON", "--out", "out")[1])
        self.write("bad.yaml", "matrices: [a.mtx]\ngrid:\n  precision: [fp32, int7]\n")
        self.fails(["sweep", "bad.yaml", "--dry-run"], "bad.yaml", "line 3", "int7")

    def test_a_file_that_sizes_both_levels_scales_in_its_own_proportions(self):
        self.write("m.yaml", "glb.size: 1MB\npe: {size: 16KB, count: 64}\n")
        sram = self.json("run", self.generate(), "--arch", "m.yaml", "--set", "sram.size=4MB")["sram"]
        self.assertEqual((sram["glb"]["bytes"], sram["pe"]["bytes"]), (2**21, 2**21))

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
            widths = ("--set=precision=int8", "--set=storage=bitmap") if version == 0.3 else ()
            run = self.json("run", "a.mtx", "--energy", "ert.yaml", "--action-counts", "n.yaml", *widths)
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
