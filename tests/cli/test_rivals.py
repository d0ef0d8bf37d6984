"""DRT, the row-wise and outer dataflows, and caches, through every command."""
from support import SMALL, Case, codes_of, page_data, read_lines, read_rows, untimed

ROW_WISE = ("--set", "dataflow=row-wise")
MACHINES = ((*SMALL, "--variants=drt"), ("--arch=drt", "--set=sram.size=88KB"), (*SMALL, *ROW_WISE),
            ("--arch=gamma", "--set=glb.capacity.b=1500"), ("--arch=outerspace",),
            ("--arch=sparch", "--set=glb.capacity.b=1500", "--set=reorder=rcm"))


class Rivals(Case):
    def test_each_is_traced_replayed_exported_and_verified(self):
        path = self.generate(nonzeros=3000)
        for machine in MACHINES:
            out, err = self.call("run", path, *machine)
            self.assertEqual(err, "")
            self.assertIn("Why", out)
            self.json("trace", path, *machine, "-o", "t.trace")
            self.assertEqual(untimed(self.json("replay", "t.trace")),
                             untimed(self.json("run", path, *machine)))
            self.json("export", "t.trace")
            for check in self.json("verify", path, *machine, "--timing")["results"]:
                self.assertTrue(check["product_matches"] and check["counts_match"])
                self.assertLess(abs(check["cycles_error"]), 0.15, machine)

    def test_the_presets_run_their_own_variant_unless_told_otherwise(self):
        path = self.generate()
        gamma = self.json("run", path, "--arch=gamma")
        self.assertEqual([result["variant"] for result in gamma["results"]], ["untiled"])
        self.assertIn("do not test the cache", self.call("run", path, "--arch=gamma")[0].replace("\n ", ""))
        tiled = self.json("run", path, "--arch=gamma", "--set=glb.capacity.b=1500", "--variants=P")
        self.assertGreater(tiled["results"][0]["buffers"]["glb"]["b"]["tiles"], 1)
        self.json("trace", path, *ROW_WISE, "--variants=P", "-o", "t.trace")
        self.assertEqual(self.json("replay", "t.trace", "--arch=gamma")["results"][0]["variant"], "prescient")
        both = self.json("run", path, "--arch=drt", "--variants=P,drt")
        self.assertIn("drt-published", codes_of(both, "drt"))
        self.assertNotIn("drt-published", codes_of(self.json("run", path, "--variants=drt"), "drt"))

    def test_one_trace_gives_the_caches_misses_at_every_capacity(self):
        job = (self.generate(), *ROW_WISE, "--variants=untiled")
        self.json("trace", *job, "-o", "t.trace")
        fills = []
        for capacity in (10, 300, 3000, 30000):
            cache = ("--set=buffer=cache", f"--set=glb.capacity={capacity}")
            replayed = self.json("replay", "t.trace", *cache)["results"]
            self.assertEqual(replayed, self.json("run", *job, *cache)["results"])
            fills.append(replayed[0]["nonzeros"]["dram"]["b"])
        self.assertEqual(fills, sorted(set(fills), reverse=True))

    def test_exported_grown_tiles_cover_b_once(self):
        path = self.generate()
        self.json("trace", path, *SMALL, "--variants=drt", "-o", "t.trace")
        self.call("export", "t.trace", "-o", "tiles.csv")
        tiles = [row for row in read_rows(self.dir / "tiles.csv", "trace-row")
                 if (row["level"], row["operand"]) == ("glb", "b")]
        lines = (self.dir / path).read_text().splitlines()
        entries = [[int(word) - 1 for word in line.split()] for line in lines
                   if len(line.split()) == 2 and line[0] != "%"]
        for tile in tiles:
            rows, ks = range(tile["row_begin"], tile["row_end"]), range(tile["k_begin"], tile["k_end"])
            self.assertEqual(tile["occupancy"], sum(n in rows and k in ks for n, k in entries))
        self.assertEqual(sum(tile["occupancy"] for tile in tiles), len(entries))

    def test_what_makes_no_sense_is_refused_before_the_matrix_is_read(self):
        self.fails(["run", "absent.mtx", "--set=buffer=cache"], "needs dataflow=row-wise", status=2)
        self.fails(["run", "absent.mtx", "--arch=gamma", "--variants=drt"], "needs dataflow=inner", status=2)
        self.json("trace", self.generate(), "-o", "t.trace")
        self.fails(["replay", "t.trace", "--set=buffer=cache"], "needs dataflow=row-wise", status=2)
        self.fails(["replay", "t.trace", *ROW_WISE], "the trace was made with dataflow=inner", status=2)
        self.assertIn("moving=rescan has no effect: it needs dataflow=inner",
                      self.call("run", "a.mtx", *ROW_WISE, "--set=moving=rescan")[1])

    def test_guided_says_when_it_has_no_choice_of_dataflow(self):
        _, err = self.call("run", self.generate(), "--arch=extensor-45nm", "--variants=guided",
                           "--set=guided.dataflow=true")
        self.assertIn("guided.dataflow=true has no effect", err)

    def test_a_dense_b_past_the_limits_is_refused(self):
        job = ["run", self.generate(rows=100_000), "--b=dense:20000"]
        self.fails([*job, "--variants=drt"], "limited to a dense B of")
        self.fails([*job, *ROW_WISE, "--tiles=1,100000,1:1,1,1"], "a dense B is limited to")

    def test_a_sweep_leaves_out_the_points_that_make_no_sense_and_says_so(self):
        _, err = self.call("sweep", self.generate(), *SMALL, "--variants=P", "--grid=dataflow=inner,row-wise",
                           "--grid=buffer=tailor,cache", "--out=out")
        self.assertIn("leaves out 1 of the grid's points: buffer=cache needs", err)
        self.assertEqual([(row["dataflow"], row["buffer"]) for row in
                          read_rows(self.dir / "out/results.csv", "sweep-row")],
                         [("inner", "tailor"), ("row-wise", "tailor"), ("row-wise", "cache")])
        self.fails(["sweep", "a.mtx", "--set=buffer=cache", "--out=none"], "needs dataflow=row-wise",
                   status=2)

    def test_guideds_own_settings_travel_with_its_figures_and_give_them_again(self):
        job = (self.generate(kind="uniform", rows=4000, nonzeros=24000), "--set=glb.size=64KB",
               "--set=pe.size=6KB")
        self.json("sweep", *job, "--variants=guided", "--set=guided.dataflow=true",
                  "--set=guided.split=true", "--set=guided.tiles=grid", "--out=out")
        result, = read_lines(self.dir / "out/results.jsonl")[0]["results"]
        row, = read_rows(self.dir / "out/results.csv", "sweep-row")
        self.assertEqual(row["chosen_settings"], ";".join(result["chosen_settings"]))
        self.assertIn("chosen-settings", [note["code"] for note in page_data(self, "out")["notes"]])
        tiles = ":".join(",".join(map(str, result["tiles"][level])) for level in ("glb", "pe"))
        again, = self.json("run", *job, "--tiles", tiles,
                           *(f"--set={text}" for text in result["chosen_settings"]))["results"]
        self.assertEqual((again["cycles"], again["energy_pj"]), (result["cycles"], result["energy_pj"]))
