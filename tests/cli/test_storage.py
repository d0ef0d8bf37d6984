"""Precision, storage formats and one budget of SRAM, through the program."""
import json

from support import BANNER, SMALL, Case, codes_of, page_data, read_lines, read_rows, untimed


def sets(*assignments):
    return [f"--set={each}" for each in assignments]


MACHINE = sets("sram.size=64KB", "pe.count=8")


class Storage(Case):
    def setUp(self):
        super().setUp()
        self.generate()

    def test_a_dense_b_and_its_product_are_stored_as_dense(self):
        for dataflow in ("inner", "row-wise"):
            call = ("run", "a.mtx", "--b=dense:64", "--variants=untiled", f"--set=dataflow={dataflow}")
            run = self.json(*call, "--set=precision=fp32", "--set=merge.ways=unlimited")
            dram = run["results"][0]["bytes"]["dram"]
            self.assertEqual((dram["b"], dram["z"]), (1000 * 64 * 4, 1000 * 64 * 4))
            self.assertEqual([run["settings"][key] for key in ("storage", "storage.b")], ["fibers", "dense"])
            self.assertEqual(run["results"][0]["actions"]["pe_buffer"]["read"],
                             run["workload"]["multiplies"] // 2)
        self.assertIn("B and Z are fp64 dense", self.call(*call)[0])
        self.assertIn("dense-as-sparse", codes_of(self.json(*call, "--set=storage.b=csr"), ""))

    def test_only_an_operand_without_zeros_may_be_dense(self):
        self.fails(["run", "a.mtx", "--set=storage=dense"], "A is sparse", status=2)
        self.json("trace", "a.mtx", "-o", "t.trace")
        self.fails(["replay", "t.trace", "--set=storage.b=dense"], "B is sparse", status=2)
        self.fails(["run", "a.mtx", "--arch=drt", "--set=precision=fp32"], "drt.charges=machine", status=2)
        entries = "".join(f"{row + 1} {col + 1}\n" for row in range(1000) for col in range(2))
        self.write("b.mtx", f"{BANNER}1000 2 2000\n{entries}")
        self.assertIn("dense-as-sparse", codes_of(self.json("run", "a.mtx", "--b=b.mtx"), ""))
        run = self.json("run", "a.mtx", "--b=b.mtx", "--set=storage.b=dense", "--variants=P")
        self.assertEqual(run["results"][0]["bytes"]["dram"]["b"], 2000 * 8)
        self.assertEqual(run["results"][0]["actions"]["intersection"]["compare"], 0)
        self.fails(["run", "a.mtx", "--b=b.mtx", *sets("storage.b=dense", "intersection=skip-ahead")],
                   "no intersection", status=2)
        self.fails(["run", "a.mtx", *sets("precision=int16", "precision.accumulator=int8")], "narrower",
                   status=2)

    def test_indices_that_cannot_address_a_tile_get_a_warning_and_a_note(self):
        def said(tiles, *more):
            out, err = self.call("run", "a.mtx", "--json", f"--tiles=1000,1000,1000:{tiles}",
                                 *sets("index_bits=8", *more))
            self.assertEqual("narrow-index" in codes_of(json.loads(out), "fixed"), bool(err))
            return err

        self.assertIn("A needs 9 bits and has 8", said("1,257,1", "storage=coo"))
        self.assertEqual(said("256,256,256", "storage=coo"), "")
        self.assertIn("index_bits", said("256,256,256", "storage=csr"))  # For its pointers.
        self.assertEqual(said("500,500,500", "storage=bitmap"), "")

    def test_pes_that_outweigh_a_glb_that_was_sized_get_a_warning(self):
        def said(*flags):
            return self.call("run", "a.mtx", "--variants=P", *flags)[1]

        self.write("m.json", '{"glb.size": "2MB"}')
        for flags in (sets("glb.size=2MB"), ["--arch=m.json"]):
            self.assertIn("outweigh the GLB: they have 48 MiB", said(*flags))
        self.assertIn("6 MiB", said(*sets("glb.size=512KB", "pe.size=48KB")))
        for flags in ([], ["--arch=paper"], SMALL, MACHINE, sets("glb.size=1MB", "pe.size=8KB"),
                      ["--arch=gamma", "--set=glb.size=2MB"]):
            self.assertEqual(said(*flags), "")
        self.assertIn("where sram.size is 64 KiB", said(*MACHINE, "--set=pe.capacity=1K"))

    def test_the_note_on_cactis_range_names_the_buffer(self):
        def notes(*assignments):
            run = self.json("run", "a.mtx", "--variants=P", *sets(*assignments))
            return [note["text"] for note in run["notes"] if note["code"] == "extrapolated-sram"]

        self.assertEqual(notes("pe.size=8KB"), [])
        self.assertRegex(notes("pe.size=3KB")[0], "^a PE's buffer of 3 KiB is")
        self.assertRegex(notes("glb.size=9KB")[0], "^the GLB of 9 KiB is")

    def test_a_sweep_keeps_the_bytes_and_each_row_is_a_run(self):
        grid = ("precision=fp32,int8", "storage=csr,bitmap", "pe.count=4,8", "sram.size=64KB,128KB")
        table, said = self.call("sweep", "a.mtx", "--set=pe.size=2KB", "--variants=OB",
                                *(f"--grid={axis}" for axis in grid), "--out", "out")
        self.assertNotIn("warning", said)
        self.assertRegex(table, r"\nsram.size +precision +storage +pe.count +matrices")
        for row in read_lines(self.dir / "out/results.jsonl"):
            settings = row["settings"]
            self.assertEqual(row["sram"]["pe"]["bytes"], 2048 * settings["pe.count"])
            self.assertEqual(row["sram"]["glb"]["bytes"] + row["sram"]["pe"]["bytes"], settings["sram.size"])
            self.write("m.json", json.dumps(settings, sort_keys=True))
            out, err = self.call("run", "a.mtx", "--arch=m.json", "--json")
            self.assertEqual((untimed(json.loads(out)), err), (untimed(row), ""))
        rows = read_rows(self.dir / "out/results.csv", "sweep-row")
        self.assertEqual({row["precision.accumulator"] for row in rows}, {"fp32", "int32"})
        self.assertEqual(len({row["arithmetic_area_mm2"] for row in rows}), 4)
        self.assertEqual(len(page_data(self, "out")["swept"]), 4)

    def test_a_replay_keeps_the_bytes_too(self):
        tiles = "--tiles=300,1000,300:20,1000,20"
        self.json("trace", "a.mtx", tiles, *MACHINE, "--set=tolerance=0", "-o", "t.trace")
        narrow = sets("precision=int8", "storage=bitmap")
        replayed = self.json("replay", "t.trace", *narrow)
        run = self.json("run", "a.mtx", tiles, *MACHINE, "--set=tolerance=0", *narrow)
        self.assertEqual((replayed["results"], replayed["settings"]), (run["results"], run["settings"]))

    def test_a_replay_overrides_the_split_that_guided_chose(self):
        self.json("trace", "a.mtx", *MACHINE, "--variants=guided", "--set=guided.split=true", "-o", "t.trace")

        def room(*assignments):
            result, = self.json("replay", "t.trace", *sets(*assignments))["results"]
            glb = result["buffers"]["glb"]
            return glb["a"]["capacity"], glb["b"]["capacity"], result["output_buffer"]["capacity"]

        a, b, outputs = room()
        self.assertNotEqual((a, b, outputs), (1365, 1365, 1024))
        self.assertEqual(room("glb.split=2:1:1"), (2048, 1024, 768))
        self.assertEqual(room("glb.split=1:1:1"), (1365, 1365, 1024))
        self.assertEqual(room("glb.capacity.z=77"), (a, b, 77))
        self.assertEqual(room("glb.capacity.a=99")[:2], (99, b))
        replayed = self.json("replay", "t.trace", "--set=glb.split=1:1:1")
        self.assertIn("cut-for-other-hardware", codes_of(replayed, "guided"))
        self.assertIn("its own GLB has", self.call("replay", "t.trace", "--set=glb.capacity.z=77")[0])

    def test_guided_splits_no_more_than_the_glb_that_is_reported(self):
        for given in ("glb.capacity.z=10", "glb.capacity.a=500"):
            run = self.json("run", "a.mtx", *MACHINE, "--variants=guided", *sets("guided.split=true", given))
            result, = run["results"]
            operands = sum(buffer["capacity"] for buffer in result["buffers"]["glb"].values())
            self.assertLessEqual(12 * operands + 16 * result["output_buffer"]["capacity"],
                                 run["sram"]["glb"]["bytes"])

    def test_a_run_at_the_size_that_was_found_takes_its_cycles(self):
        for machine in (["--arch=gamma"], sets("glb.split=1:6:1", "precision.a=int8", "pe.size=1KB")):
            flags = (*machine, "--variants=P", "--set=tolerance=0")
            found, = self.json("size", "a.mtx", *flags)["results"]
            run, = self.json("run", "a.mtx", *flags, f"--set=glb.size={found['bytes']}")["results"]
            self.assertAlmostEqual(run["buffers"]["glb"]["b"]["capacity"], found["capacity"], delta=2)
            self.assertAlmostEqual(run["cycles"] / found["cycles"], 1, delta=0.02)

    def test_what_is_idle_replaced_or_doubtful_gets_a_warning(self):
        self.write("given.yaml", "pe: {capacity: 100}\nglb: {size: 60MB}\nprecision: {a: fp64}")
        self.write("twice.yaml", "sram: {size: 1MB}\nsram.size: 2MB")
        for flags, warning in (
                (["--b=dense:4", "--set=index_bits.b=16"], "index_bits.b=16 has no effect"),
                (["--b=dense:4", *sets("storage=coo", "storage.a=csr")], "storage=coo has no effect"),
                (["--arch=given.yaml", "--set=sram.size=2MB"], "pe.capacity=100 has no effect"),
                (["--arch=given.yaml", "--set=sram.size=2MB"], "glb.size=62914560 has no effect"),
                (["--arch=given.yaml", "--set=precision=fp32"], "precision.a=fp64 is from a file, and holds"),
                (["--arch=twice.yaml"], "sram.size is given twice"),
                (sets("sram.size=16Mb"), "is taken in bytes"),
                (["--arch=gamma", *sets("storage=bitmap", "sram.size=64KB")], "mask alone")):
            self.assertIn(warning, self.call("run", "a.mtx", *flags)[1])
        for command in (["trace", "-o", "t.trace"], ["verify"]):
            self.assertIn("index_bits is too small", self.call(*command, "a.mtx", "--set=index_bits=4")[1])

    def test_a_replay_divides_sram_size_as_a_run_does(self):
        for machine in ([], ["--arch=gamma"], sets("glb.capacity=64K")):
            self.json("trace", "a.mtx", *machine, "-o", "t.trace")
            preset = [flag for flag in machine if "arch" in flag]
            run = self.json("run", "a.mtx", *preset, "--set=sram.size=2MB")
            self.assertEqual(self.json("replay", "t.trace", "--set=sram.size=2MB")["sram"], run["sram"])

    def test_size_looks_beyond_the_operands_where_more_room_still_helps(self):
        self.assertLessEqual(self.json("size", "a.mtx", "--arch=drt")["best_cycles"],
                             1.02 * self.json("run", "a.mtx", "--arch=drt")["results"][0]["cycles"])

    def test_a_sweep_leaves_out_sizes_that_do_not_add_up(self):
        _, err = self.call("sweep", "a.mtx", "--set=sram.size=2MB", "--grid=glb.size=1MB,4MB", "--out=out")
        self.assertIn("leaves out 1 of the grid's points", err)
        self.assertEqual(len(read_lines(self.dir / "out/results.jsonl")), 1)

    def test_size_counts_the_mask(self):
        found = self.json("size", "a.mtx", *MACHINE, *sets("precision=int8", "storage=bitmap"),
                          "--variants=P", "--min-capacity=4K")["results"][0]
        self.assertEqual(found["curve"][-1]["capacity"],
                         self.json("info", "a.mtx")["nonzeros"] + 1000 * 1000 // 8)
        self.assertEqual(found["bytes"], 3 * found["capacity"])
