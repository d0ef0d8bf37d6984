import json
import re

import yaml

from support import BANNER, ROOT, SMALL, Case, untimed, validate

ALL = "naive,prescient,overbooked,refined,guided,best-y,uniform-occupancy"


class Run(Case):
    def test_the_default_compares_three_variants(self):
        run = self.json("run", self.generate(), *SMALL)
        naive, _, overbooked = run["results"]
        self.assertEqual([result["variant"] for result in run["results"]],
                         ["naive", "prescient", "overbooked"])
        self.assertTrue(run["workload"]["a"]["synthetic"])
        self.assertEqual(run["ratios"][1]["speedup"], naive["cycles"] / overbooked["cycles"])
        for result in run["results"]:
            self.assertEqual(max(result["cycles_by"].values()), result["cycles_by"][result["bottleneck"]])
            self.assertGreaterEqual(result["cycles"], result["cycles_by"][result["bottleneck"]])
            self.assertAlmostEqual(sum(result["energy_pj_by"].values()) / result["energy_pj"], 1)
        table, _ = self.call("run", "a.mtx", *SMALL)
        self.assertIn(f"{naive['cycles']:,}", table)
        self.assertIn("(synthetic)", table)

    def test_threads_do_not_change_results(self):
        self.generate(rows=30000, nonzeros=100000)
        for options in (["--variants", ALL, "--set", "glb.capacity=30000"],
                        ["--shape", "square", "--set", "output_counts=sampled", *SMALL],
                        ["--tiles", "9000,9000,9000:999,999,999", "--arch", "extensor-45nm",
                         "--set", "intersection_budget=100000"]):
            first, *others = (untimed(self.json("run", "a.mtx", *options, "--threads", threads))
                              for threads in (1, 2, 8))
            self.assertEqual(others, [first, first])

    def test_a_result_can_be_made_again_from_its_settings(self):
        run = self.json("run", self.generate(), *SMALL, "--y", 0.3, "--seed", 5, "--b", "same",
                        "--set", "pe.capacity.b=90", "--shape", "square")
        self.write("again.json", json.dumps(validate(run["settings"], "architecture")))
        self.assertEqual(untimed(self.json("run", "a.mtx", "--arch", "again.json")), untimed(run))

    def test_workloads(self):
        self.write("a.mtx", BANNER + "2 3 3\n1 1\n1 3\n2 3\n")
        self.write("b.mtx", BANNER + "3 4 3\n1 4\n3 4\n3 1\n")
        for b, expected in (("transpose", (5, 4)), ("b.mtx", (5, 4)), ("dense:7", (21, 14))):
            workload = self.json("run", "a.mtx", "--b", b)["workload"]
            self.assertEqual((workload["multiplies"], workload["output_nonzeros"]), expected)
        self.fails(["run", "a.mtx", "--b", "same"], "a.mtx", "2 x 3", "dimensions")

    def test_a_dense_operand_equals_a_stored_one_and_is_never_built(self):
        self.generate(rows=200, nonzeros=900)
        self.generate("full.mtx", "uniform", 200, 200 * 200)
        for shape in ("k-first", "square"):
            dense, stored = (self.json("run", "a.mtx", "--b", b, *SMALL, "--shape", shape)
                             for b in ("dense:200", "full.mtx"))
            for result in dense["results"] + stored["results"]:
                del result["tax"]
            self.assertEqual(dense["results"], stored["results"])
        self.generate("wide.mtx", "uniform", 100000, 100000)
        run = self.json("run", "wide.mtx", "--b", "dense:100000")
        self.assertEqual(run["workload"]["multiplies"], 100000 * run["workload"]["a"]["nonzeros"])

    def test_what_cannot_fit_is_refused_before_it_is_tried(self):
        self.generate(kind="uniform", rows=1000000, nonzeros=1000)
        self.fails(["run", "a.mtx", "--b", "dense:2000000000", "--variants", "naive"], "smaller width")
        self.fails(["run", self.write("e.txt", "1 9000000\n"), "--memory", "200M"], "--ids compact")

    def test_a_count_beyond_64_bits_is_refused(self):
        self.fails(["run", self.generate("u.mtx", "uniform", 10_000, 1_000_000), "--b", "dense:1877259900",
                    "--tiles", "10000,10000,200000:10000,10000,200000", "--set", "pe.capacity.b=1"], "2^62")

    def test_empty_matrices(self):
        for size in ("0 0 0", "5 0 0", "7 7 0"):
            run = self.json("run", self.write("e.mtx", BANNER + size), "--variants", ALL)
            self.assertEqual({result["cycles"] for result in run["results"]}, {0})
        self.assertEqual(self.json("reproduce", "e.mtx")["summary"]["matrices"], 1)

    def test_tile_size_verify_demo_and_generate(self):
        made = self.json("generate", "banded", "--rows", 900, "-o", "g.mtx.gz")
        self.assertEqual(self.json("info", "g.mtx.gz")["nonzeros"], made["nonzeros"])
        tile = self.json("tile", "g.mtx.gz", "--strategy", "prescient", "--capacity", 500)
        self.assertLessEqual(tile["max_occupancy"], 500)
        self.assertTrue(self.json("verify", "g.mtx.gz", *SMALL)["ok"])
        self.assertEqual(len(self.json("size", "g.mtx.gz")["results"]), 2)
        for run in self.json("demo")["runs"]:
            self.assertGreater(validate(run)["results"][1]["buffers"]["glb"]["b"]["tiles"], 1)
        for command in (["info"], ["verify"], ["size"], ["reproduce"],
                        ["tile", "--strategy", "refined", "--capacity", 99]):
            self.assertGreater(len(self.call(*command, "g.mtx.gz")[0].splitlines()), 1)


class Calls(Case):
    def test_wrong_calls_exit_with_2(self):
        run = ["run", self.generate()]
        for arguments, part in (
                ([], "command"), (["frobnicate"], "frobnicate"), (["run"], "matrix"),
                ([*run, "--bogus"], "--bogus"), ([*run, "extra.mtx"], "extra.mtx"),
                ([*run, "--set", "glb.size=1"], "glb.size"), ([*run, "--y", "2"], "y: '2'"),
                ([*run, "--threads", "0"], "--threads"), ([*run, "--arch", "tpu"], "tpu"),
                ([*run, "--variants", "fixed"], "--tiles"), ([*run, "--b", "dense:0"], "dense"),
                (["tile", "a.mtx", "--strategy", "best", "--capacity", "9"], "best"),
                (["trace", "a.mtx", "-o", "a.mtx"], "overwrite")):
            self.fails(arguments, part, status=2)

    def test_other_failures_exit_with_1(self):
        self.fails(["run", "absent.mtx"], "absent.mtx", "No such file")
        self.fails(["run", "."], "directory")
        with open("/dev/full", "wb") as full:
            process = self.start("settings", stdout=full)
            self.assertIn(b"No space", process.communicate()[1])
        self.assertEqual(process.returncode, 1)

    def test_every_command_has_examples_and_is_in_the_manuals(self):
        self.assertRegex(self.call("--version")[0], r"^tailors \d+\.\d+\.\d+\n$")
        commands = re.findall(r"^  (\w+)  +[A-Z]", self.call("--help")[0], re.M)
        self.assertIn("run", commands)
        for command in commands:
            self.assertIn(f"Examples:\n  tailors {command}", self.call(command, "--help")[0])
            self.assertIn(f".B {command}", (ROOT / "docs/tailors.1").read_text())
            self.assertIn(f"`{command}", (ROOT / "docs/commands.md").read_text())
        for key in json.loads(self.call("settings", "--json")[0]):
            self.assertIn(f"`{key}`", (ROOT / "docs/settings.md").read_text())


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
