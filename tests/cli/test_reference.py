"""Real matrices against figures from elsewhere."""
from published import EXTENSOR, GAMMA, OUTERSPACE
from real_data import SHARED, SharedCase, table
from support import BANNER


def matrix(name):
    return SHARED / f"matrices/{name}.mtx.gz"


class Reference(SharedCase):
    def counts_of(self, row, *options):
        keys = ("glb.capacity", "pe.capacity", "glb.fifo", "pe.fifo", "buffer")
        run = self.json("run", matrix(row["matrix"]), "--b", row["b"], "--tiles", row["tiles"],
                        *options, *(f"--set={key}={row[key]}" for key in keys))
        found = {f"{level}.{name}": count
                 for level, counts in run["results"][0]["nonzeros"].items()
                 for name, count in counts.items()}
        return {**found, **{key: run["workload"][key] for key in ("multiplies", "output_nonzeros")}}

    def test_counts(self):
        for row in table("reference/counts.tsv"):
            found = self.counts_of(row, "--arch", "idealised")
            self.assertEqual(found, {key: int(row[key]) for key in found}, row)

    def test_bytes_of_each_width_and_format(self):
        for row in table("reference/counts-storage.tsv"):
            result, = self.json("run", matrix(row["matrix"]), "--tiles", row["tiles"],
                                *(f"--set={key}={row[key]}" for key in ("precision", "index_bits", "storage"))
                                )["results"]
            for part in "bz":
                self.assertEqual(result["bytes"]["dram"][part], int(row[f"bytes.dram.{part}"]), row)

    def test_counts_of_the_row_wise_dataflow(self):
        for row in table("reference/counts-row-wise.tsv"):
            result, = self.json("run", matrix(row["matrix"]), "--b", row["b"], "--variants=untiled",
                                "--set=dataflow=row-wise",
                                *(f"--set={key}={row[key]}" for key in ("glb.capacity", "glb.fifo", "buffer"))
                                )["results"]
            self.assertEqual(result["nonzeros"]["dram"]["b"], int(row["dram.b"]), row)

    def test_counts_with_look_ahead(self):
        keys = ("dataflow", "merge.ways", "glb.capacity", "cache.lookahead")
        for row in table("reference/counts-look-ahead.tsv"):
            result, = self.json("run", matrix(row["matrix"]), "--b", row["b"], "--variants=untiled",
                                "--set=buffer=cache", "--set=cache.policy=lookahead",
                                *(f"--set={key}={row[key]}" for key in keys if row[key]))["results"]
            for part in ("b", "spilled"):
                self.assertEqual(result["nonzeros"]["dram"][part], int(row[f"dram.{part}"]), row)

    def test_counts_with_coupled_levels(self):
        for row in table("reference/counts-coupled.tsv"):
            found = self.counts_of(row, f"--set=pe.count={row['pe.count']}")
            for key in ("dram.a", "dram.b", "glb.a", "glb.b"):
                self.assertEqual(found[key], int(row[key]), row)

    def test_sampled_steps_give_nearly_the_cycles_of_counted_ones(self):
        def cycles(budget):
            return self.json("run", matrix("wiki-Vote"), "--arch", "extensor-45nm", "--variants", "prescient",
                             "--set=glb.capacity=8192", "--set=pe.capacity=1024",
                             f"--set=intersection_budget={budget}")["results"][0]["cycles"]

        self.assertAlmostEqual(cycles("1e6") / cycles("1e8"), 1, delta=0.05)

    def test_tilings(self):
        for row in table("reference/tilings.tsv"):
            tile = self.json("tile", matrix(row["matrix"]), "--k", "all",
                             *(f"--{key}={row[key]}" for key in ("strategy", "shape", "capacity")))
            tile.update({f"tile.{key}": extent for key, extent in tile["tile"].items()})
            for key in ("tile.rows", "tile.k", "tiles", "max_occupancy", "overbooked_tiles"):
                self.assertEqual(tile[key], int(row[key]), row)

    def test_fewer_passes_that_cost_more_are_not_called_more(self):
        run = self.json("run", matrix("wiki-Vote"), "--set=sram.size=2MB", "--variants=P,OB")
        self.assertEqual(run["headline"]["reason"], "dearer passes of the PEs over B in the GLB")

    def test_every_matrix_runs_with_defaults(self):
        for row in table("matrices/INDEX.tsv"):
            self.same_size(self.json("run", matrix(row["matrix"]))["workload"]["a"], row)

    def test_our_copies_of_the_published_figures(self):
        for row in table("reference/extensor-results.csv"):
            self.assertEqual(EXTENSOR[row["matrix"]], (
                row["tiles"], int(row["cycles"]), float(row["energy_mj"]),
                {part: int(row[f"dram_{part}_bytes"]) for part in ("a", "b", "spilled", "z")},
                int(row["teaal_intersection_steps"])))
        for name, ours in (("gamma", GAMMA), ("outerspace", OUTERSPACE)):
            self.assertEqual({row.pop("matrix"): tuple(map(int, row.values()))
                              for row in table(f"reference/{name}-results.csv")}, ours)
        rows = table("reference/tailors-results.csv")
        for row in rows:
            self.write(f"in/{row['matrix']}.mtx", BANNER + "2 2 1\n1 1\n")
        self.assertEqual({found["name"]: found["published"]["speedup"]["overbooked"]
                          for found in self.json("reproduce", "in", "--seeds", 1)["matrices"]},
                         {row["matrix"]: float(row["speedup_OB_over_N"]) for row in rows})
