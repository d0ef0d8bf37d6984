import json

from support import ROOT, SMALL, Case, read_rows, untimed, validate


class Traces(Case):
    def test_a_replay_needs_no_matrix_and_equals_the_run(self):
        options = (self.generate(), *SMALL, "--shape", "square", "--seed", 3)
        run = self.json("run", *options)
        self.json("trace", *options, "-o", "a.trace")
        tiles = ":".join(",".join(map(str, extents))
                         for extents in run["results"][2]["tiles"].values())
        hardware = ("--set", "glb.capacity=300", "--set", "buffer=buffet",
                    "--set", "dram.bytes_per_cycle=7", "--set", "energy.glb.read=1")
        fixed = self.json("run", *options, *hardware, "--tiles", tiles)["results"][0]
        (self.dir / "a.mtx").unlink()

        self.assertEqual(untimed(self.json("replay", "a.trace")), untimed(run))
        replay = self.json("replay", "a.trace", *hardware)
        self.assertEqual(replay["traced_under"], run["settings"])
        for key in ("cycles", "energy_pj", "nonzeros", "bytes", "buffers"):
            self.assertEqual(replay["results"][2][key], fixed[key])
        self.fails(["replay", "a.trace", "--set", "y=0.5"], "y: ", status=2)
        self.fails(["replay", "a.trace", "--set", "intersection=skip-ahead"], "a.trace", "make it")

    def test_exports_hold_the_same_tiles(self):
        trace = ROOT / "traces/rmat.trace"
        document = self.json("export", trace)
        self.json("export", trace, "-o", "tiles.csv")
        listed = [(variant["variant"], buffer["level"], buffer["operand"], *tile)
                  for variant in document["variants"] for buffer in variant["buffers"]
                  for tile in buffer["tiles"]]
        rows = read_rows(self.dir / "tiles.csv", "trace-row")
        self.assertEqual([tuple(row.values())[:7] for row in rows], listed)
        for variant in document["variants"]:
            for buffer in variant["buffers"]:
                self.assertEqual(sum(tile[2] for tile in buffer["tiles"]),
                                 document["workload"]["a"]["nonzeros"])

    def test_stored_traces_still_open(self):
        expected = json.loads((ROOT / "traces/expected.json").read_text())
        self.assertEqual(set(expected), {path.name for path in ROOT.glob("traces/*.trace")})
        for name, variants in expected.items():
            results = validate(self.json("replay", ROOT / "traces" / name))["results"]
            self.assertEqual({result["variant"]: {key: result[key] for key in ("cycles", "nonzeros")}
                              for result in results}, variants)

    def test_a_damaged_trace_is_refused(self):
        data = (ROOT / "traces/rmat.trace").read_bytes()
        self.fails(["replay", self.write("cut.trace", data[:-9])], "cut.trace", "truncated")
        self.fails(["replay", self.generate()], "a.mtx", "not a trace")
