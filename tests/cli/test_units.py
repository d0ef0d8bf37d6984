"""Sizes in bytes, and numbers and names as people type them."""
import json

from support import SMALL, Case, read_lines, read_rows, untimed, validate


def capacities(settings):
    return [settings.get(f"glb.capacity.{part}", settings.get("glb.capacity")) for part in "abz"]


class Units(Case):
    def settings(self, *assignments, flags=()):
        sets = [word for assignment in assignments for word in ("--set", assignment)]
        return validate(json.loads(self.call("settings", "--json", *sets, *flags)[0]), "architecture")

    def test_sizes_give_capacities(self):
        for size in ("30MiB", "30mb", "30 M", "31457280"):
            self.assertEqual(capacities(self.settings(f"glb.size={size}")), [873813, 873813, "auto"])
        for order in (1, -1):
            found = self.settings(*("glb.size=512KB", "glb.split=2:1:1")[::order])
            self.assertEqual(capacities(found), [21845, 10922, 8192])
        self.assertEqual(capacities(self.settings("glb.split=2:1:1")), [1310720, 655360, 491520])
        self.assertEqual(self.settings("pe.size=48KB")["pe.capacity"], 2048)
        for assignment, part in (("glb.size=20", "512KB"), ("glb.split=1:1", "2:1:1"),
                                 ("glb.split=1:1:0", "above 0"), ("glb.capacity=2MB", "glb.size"),
                                 ("pe.size=lots", "size"), ("y=10", "10%"), ("clock_ghz=1G", "not a number")):
            self.fails(["settings", "--set", assignment], part, status=2)

    def test_a_size_and_its_capacities_give_the_same_figures_and_are_made_again(self):
        self.generate()
        sized = self.json("run", "a.mtx", "--set", "glb.size=36K", "--set", "pe.size=3KB")
        counted = self.json("run", "a.mtx", "--set", "glb.capacity=1K", "--set", "pe.capacity=128")
        self.assertEqual(sized["results"], counted["results"])
        self.write("m.json", json.dumps(sized["settings"], sort_keys=True))
        self.assertEqual(untimed(self.json("run", "a.mtx", "--arch", "m.json")), untimed(sized))
        table, _ = self.call("run", "a.mtx", "--arch", "m.json", "--details")
        self.assertRegex(table, r"GLB: 36 KiB.* 1,024 nonzeros.*\n.* 3 KiB.* 128 nonzeros")

    def test_a_capacity_wins_over_a_size_and_says_so(self):
        found = self.settings("glb.capacity.a=500", "glb.size=36K")
        self.assertEqual(capacities(found), [500, 1024, "auto"])
        self.write("m.json", json.dumps({"glb.size": "1MB", "glb.capacity": "64K"}))
        self.assertIn("glb.size has no effect", self.call("settings", "--arch", "m.json")[1])
        _, said = self.call("run", self.generate(), "--set", "glb.capacity=64K", "--set", "glb.size=1M")
        self.assertIn("glb.size=1M has no effect", said)

    def test_any_case_and_any_name(self):
        typed = self.settings("GLB.Capacity=64K", "Y=10%", "Shape=SQUARE", "k=All", "b=Same", "arch=Paper",
                              "variants=ExTensor-N,extensor-p,OB,swiftiles,Best-Y", "output_budget=2k")
        plain = self.settings("glb.capacity=65536", "shape=square", "k=all", "b=same", "output_budget=2000",
                              "variants=naive,prescient,overbooked,best-y", flags=("--arch", "paper"))
        self.assertEqual(typed, plain)
        for name, tiler in (("overbooked", "swiftiles"), ("Naive", "dense"), ("ExTensor-P", "prescient")):
            tile = self.json("tile", self.generate(), "--strategy", name, "--capacity", "1K")
            self.assertEqual((tile["strategy"], tile["capacity"]), (tiler, 1024))

    def test_an_unknown_key_gets_the_nearest(self):
        for key, nearest in (("glb.capcity", "glb.capacity"), ("glb_size", "glb.size"),
                             ("multicast", "glb.multicast"), ("dram.bytes", "dram.bytes_per_cycle"),
                             ("word_bits", "precision"), ("precison", "precision"), ("pe.cont", "pe.count"),
                             ("bandwidth", "dram.bandwidth"), ("frequency", "clock")):
            _, said = self.call("settings", "--set", f"{key}=1", status=2)
            self.assertIn(f"nearest is {nearest}.", said)
            self.assertLess(len(said), 150)
        for key in ("banana", "x", "mesh_x", "block_size", "glb.banks", "dram.channels", "depth"):
            self.assertNotIn("nearest", self.call("settings", "--set", f"{key}=1", status=2)[1])

    def test_values_have_their_usual_units(self):
        typed = ("dram.bandwidth=128GB/s", "clock=200MHz", "energy.dram.read=640pJ", "energy.adder.add=50 fJ")
        for order in (1, -1):
            found = self.settings(*typed[::order])
            self.assertEqual([found[key] for key in ("dram.bytes_per_cycle", "clock_ghz", "energy.dram.read",
                                                     "energy.adder.add")], [640, 0.2, 640, 0.05])
        self.assertEqual(self.settings("dram.bandwidth=1GiB/s")["dram.bytes_per_cycle"], 2**30 / 1e9)
        for assignment, part in (("dram.bandwidth=128", "128GB/s"), ("dram.latency_cycles=80ns", "cycles"),
                                 ("dram.bytes_per_cycle=128GB/s", "dram.bandwidth")):
            self.fails(["settings", "--set", assignment], part, status=2)
        _, said = self.call("run", self.generate(), "--set", "dram.bytes_per_cycle=9", "--set", typed[0])
        self.assertIn("dram.bandwidth=128GB/s has no effect", said)

    def test_slips_are_questioned_and_the_like_of_them_are_not(self):
        self.generate()

        def said(*axis):
            return self.call("sweep", "a.mtx", "--dry-run", "--set", "pe.capacity=8", "--grid", *axis)[1]

        for axis, meant in (("glb.capacity=65,536", 65536), ("glb.capacity=4096,1,048,576", 1048576)):
            self.assertIn(f"did you mean {meant}?", said(axis))
        for axis in ("glb.capacity=64,128,256", "glb.capacity=100,200", "pe.count=96,192",
                     "glb.capacity=65,536;16,384"):
            self.assertEqual(said(axis), "")
        self.assertIn("did you mean 5%?", self.call("size", "a.mtx", *SMALL[2:], "--within", 5)[1])
        self.assertEqual(self.json("size", "a.mtx", "--within", "5%")["within"], 0.05)
        self.assertIn("smaller than one PE's", self.call("run", "a.mtx", "--set", "glb.size=64KB")[1])
        self.assertEqual(self.call("run", "a.mtx", "--set", "sram.size=2MB")[1], "")
        self.assertIn("200 GHz", self.call("run", "a.mtx", "--set", "clock=200")[1])

    def test_machines_are_swept_under_what_the_user_set(self):
        self.generate()
        self.write("mine.json", '{"pe.count": 4}')
        table, said = self.call("sweep", "a.mtx", "--grid", "arch=Idealised,paper,mine.json", "--grid",
                                "glb.size=36K,72K", "--set", "pe.size=240", "--out", "out")
        self.assertNotIn("warning", said)
        self.assertRegex(table, r"\narch +glb.size +matrices")
        for row in read_lines(self.dir / "out/results.jsonl"):
            settings = validate(row)["settings"]
            alone = self.json("run", "a.mtx", "--arch", settings["arch"], "--set", "pe.size=240",
                              "--set", f"glb.size={settings['glb.size']}")
            self.assertEqual(row["results"], alone["results"])
        rows = read_rows(self.dir / "out/results.csv", "sweep-row")
        self.assertEqual([row["arch"] for row in rows[::6]], ["idealised", "paper", "mine.json"])
        self.fails(["sweep", "a.mtx", "--grid", "arch=paper,nope", "--dry-run"], "nope", status=2)
        self.fails(["sweep", "a.mtx", "--grid", "arch=paper", "--arch", "paper", "--dry-run"], "both",
                   status=2)
