"""A network's totals are the sums of its layers' runs."""
import csv
import json
import tarfile

import numpy as np

from checkpoints import as_safetensors, small_cnn
from real_data import SHARED, SharedCase
from support import SMALL, Case, page_data, untimed, validate

LAYERS = [{"name": "=first", "a": "a.mtx", "b": "dense:30"},
          {"a": "model.safetensors", "member": "fc.weight", "b": "random:64:0.5", "repeat": 3},
          {"name": "again", "a": "a.mtx", "n": 7}, {"name": "square", "a": "a.mtx", "b": "a.mtx"}]
RUNS = [("net/a.mtx", "--b", "dense:30"),
        ("net/model.safetensors", "--member", "fc.weight", "--b", "random:64:0.5"),
        ("net/a.mtx", "--b", "dense:7"), ("net/a.mtx", "--b", "net/a.mtx")]


class Network(Case):
    def setUp(self):
        super().setUp()
        self.generate("net/a.mtx", rows=300, nonzeros=2000)
        self.write("net/model.safetensors", as_safetensors(small_cnn()))
        self.list(LAYERS)

    def list(self, layers):
        return self.write("net/layers.json", json.dumps({"layers": layers}))

    def test_what_has_no_effect_is_told_and_nothing_else(self):
        self.assertNotIn("no effect", self.call("network", "net/layers.json", "--b-undirected", *SMALL)[1])
        table = self.write("batchsizes.txt", "again,9\n")
        self.assertIn("no effect on 'again'", self.call("network", "net/layers.json", table, *SMALL)[1])

    def test_the_help_has_its_own_default_of_b(self):
        self.assertIn("[dense, as wide as each layer's N]", self.call("network", "--help")[0])
        self.assertIn("[transpose]", self.call("sweep", "--help")[0])

    def test_a_list_is_not_lost_or_made_up(self):
        with tarfile.open(self.dir / "net.tar", "w") as archive:
            archive.add(self.dir / "net", "net")
        self.fails(["network", "net.tar", "--b", "dense:4"], "unpack it")
        self.fails(["network", "absent.mtx", "--list"], "no such file")
        self.write("net/layers.json", "")
        self.assertEqual(len(json.loads(self.call("network", "net", "--list")[0])["layers"]), 4)

    def test_each_view_has_the_groups(self):
        self.list([{"a": "model.safetensors", "member": "conv2.weight", "groups": 4, "n": 5}])
        self.assertRegex(self.call("network", "net", "--out", "study")[0], r"12x288x5 +4 ")
        with open(self.dir / "study/network.csv") as file:
            self.assertEqual(next(csv.DictReader(file))["groups"], "4")

    def test_each_layer_is_its_run_and_the_totals_are_their_sums(self):
        validate({"layers": LAYERS}, "layers")
        network = self.json("network", "net/layers.json", *SMALL, "--out", "study")
        validate(json.loads((self.dir / "study/plan.json").read_text()))
        runs = [untimed(self.json("run", *call, *SMALL)) for call in RUNS]
        for layer, run in zip(network["layers"], runs, strict=True):
            run["workload"]["name"] = validate(layer)["workload"]["name"]
            self.assertEqual(layer, run)
        repeats = [layer.get("repeat", 1) for layer in LAYERS]
        for place, total in enumerate(network["totals"]):
            results = [run["results"][place] for run in runs]
            self.assertEqual(total["variant"], results[0]["variant"])
            self.assertEqual(total["cycles"], np.dot(repeats, [each["cycles"] for each in results]))
            self.assertAlmostEqual(total["energy_pj"]
                                   / np.dot(repeats, [each["energy_pj"] for each in results]), 1)
            self.assertEqual(total["multiplies"],
                             np.dot(repeats, [run["workload"]["multiplies"] for run in runs]))
            self.assertEqual(sum(total["cycles_spent"].values()), total["cycles"])
            self.assertTrue(total["synthetic"] and total["complete"])
        fewest = [min(result["cycles"] for result in run["results"]) for run in runs]
        self.assertEqual(network["best_per_layer"][0]["cycles"], np.dot(repeats, fewest))
        self.assertEqual(network, self.json("network", "net", *SMALL, "--threads", 3) | {"name": "layers"})

    def test_every_view_has_the_layers_the_totals_and_how_layers_run(self):
        table, _ = self.call("network", "net", "--out", "study")
        network = json.loads((self.dir / "study/network.json").read_text())
        with open(self.dir / "study/network.csv") as file:
            rows = list(csv.DictReader(file))
        self.assertEqual([row["kind"] for row in rows], ["layer"] * 12 + ["total"] * 3 + ["best"])
        self.assertEqual(rows[0]["layer"], "'=first")
        for row, total in zip(rows[12:], network["totals"]):
            self.assertEqual(int(row["cycles"]), total["cycles"])
            self.assertIn("layers-through-dram", row["notes"])
            self.assertIn(f"{total['cycles']:,}", table)
        for words in ("one after another through DRAM", "fc.weight (synthetic)"):
            self.assertIn(words, table)
        for source in ("study", "study/network.json"):
            self.assertEqual(page_data(self, source)["totals"], network["totals"])

    def test_it_resumes_and_computes_only_what_has_changed(self):
        call = ("network", "net", "--out", "study", "--grid")
        self.assertIn("computed 8 rows and reused 0", self.call(*call, "y=0.1,0.2")[1])
        self.assertIn("computed 4 rows and reused 8", self.call(*call, "y=0.1,0.2,0.3")[1])
        self.list([LAYERS[0] | {"repeat": 2}, LAYERS[1], LAYERS[2] | {"n": 8}, LAYERS[3]])
        self.assertIn("computed 2 rows and reused 6", self.call(*call, "y=0.1,0.2")[1])
        whole = self.json(*call, "y=0.1,0.2")
        self.assertEqual([total["point"] for total in whole["totals"]], [0, 0, 0, 1, 1, 1])
        first = self.json("network", "net", "--out", "parts", "--grid", "y=0.1,0.2", "--shard", "1/2")
        self.assertTrue(first["missing"] and not first["totals"][0]["complete"])
        self.call("network", "net", "--out", "parts", "--grid", "y=0.1,0.2", "--shard", "2/2", "--no-merge")
        self.assertEqual(page_data(self, "parts")["totals"], whole["totals"])
        self.assertEqual(self.json("merge", "parts"), whole)

    def test_designs_give_what_compare_gives_for_each_layer(self):
        self.list([LAYERS[0], LAYERS[3]])
        network = self.json("network", "net", "--designs", "all", "--baseline", "gamma")
        compared = [self.json("compare", *RUNS[place])["rows"] for place in (0, 3)]
        for total, *rows in zip(network["totals"], *compared, strict=True):
            self.assertEqual((total["design"], total["baseline"]), (rows[0]["design"], "gamma"))
            self.assertEqual(total["cycles"], sum(row["cycles"] for row in rows))
            free = [row["free_intersection"]["cycles"] for row in rows if "free_intersection" in row]
            self.assertEqual(total.get("cycles_with_free_intersection", 0), sum(free))
        self.assertEqual(len(network["layers"]), 16)

    def test_b_gives_n_only_where_the_input_does_not(self):
        def values_of_b(*arguments):
            return [layer["settings"]["b"] for layer in self.json("network", *arguments)["layers"]]

        self.fails(["network", "net/model.safetensors"], "gives no N", "--b dense:64", status=2)
        self.write("batchsizes.txt", "layer,N\nconv1,900\nconv2.weight 225\n")
        call = ("net/model.safetensors", "batchsizes.txt", "--b", "random:2:0.5")
        self.assertEqual(values_of_b(*call), ["random:900:0.5", "random:225:0.5", "random:2:0.5"])
        self.assertIn("has no effect on the 2 layers", self.call("network", *call)[1])
        listed = validate(json.loads(self.call("network", *call[:2], "--list")[0]), "layers")
        listed["layers"][2]["n"] = 5
        self.assertEqual(values_of_b(self.write("other/edited.json", json.dumps(listed))),
                         ["dense:900", "dense:225", "dense:5"])
        self.fails(["network", call[0], self.write("batchsizes.txt", "conv1,9\nfc,many\n")],
                   "batchsizes.txt:2")

    def test_a_layer_that_fails_leaves_totals_that_say_so(self):
        self.list([LAYERS[0], {"a": "absent.mtx", "n": 4}])
        network = self.json("network", "net", status=1)
        self.assertEqual([(total["layers"], total["complete"]) for total in network["totals"]],
                         [(1, False)] * 3)
        self.assertEqual(network["left_out"][0]["layer"], "absent")
        self.assertIn("INCOMPLETE", self.call("network", "net", status=1)[0])

    def test_a_fault_in_the_list_names_its_layer(self):
        for fault, cause in (({"repeats": 2}, "'repeats'"), ({"repeat": 0}, "from 1"),
                             ({"a": None}, 'no "a"'),
                             ({"n": 3}, "n is 3"), ({"y": 0.2}, "share"), ({"b": "random:4:7"}, "density")):
            self.fails(["network", self.list([LAYERS[1], LAYERS[0] | fault])], "layers.json: layer 2", cause)


class RealNetworks(SharedCase):
    def test_resnet_50_packed_or_not(self):
        archive = SHARED / "networks/dlmc-rn50-magnitude-0.9.tar.gz"
        with tarfile.open(archive) as packed:
            for member in filter(tarfile.TarInfo.isfile, packed):
                self.write(f"dlmc/{member.name}", packed.extractfile(member).read())
        for source in (archive, "dlmc"):
            network = self.json("network", source, "--set", "precision=int8")
            self.assertEqual(len(network["layers"]), 54)
            self.assertEqual(sum(layer["workload"]["a"]["nonzeros"] for layer in network["layers"]),
                             2_550_265)
            self.assertEqual({total["multiplies"] for total in network["totals"]}, {408_885_331})

    def test_cora_times_its_features(self):
        cora = str(SHARED / "networks/cora.npz")
        self.write("gcn.json",
                   json.dumps({"layers": [{"a": cora, "member": "adj", "b": cora, "b.member": "attr"}]}))
        workload = self.json("network", "gcn.json")["layers"][0]["workload"]
        self.assertEqual((workload["multiplies"], workload["output_nonzeros"]), (99_239, 73_884))
