"""Where tiles are: in an export, and in the data of the dashboard's maps."""
import json
import shutil

import scipy.io

from support import SMALL, Case, page_data, read_rows


class TilePlaces(Case):
    def test_an_export_gives_each_tiles_box_and_whether_it_overbooks(self):
        a = scipy.io.mmread(self.dir / self.generate()).tocsr()
        flags = (*SMALL, "--b", "same", "--shape", "square", "--variants", "overbooked,uniform-occupancy")
        self.json("trace", "a.mtx", *flags, "-o", "t")
        self.call("export", "t", "-o", "t.csv")
        rows = read_rows(self.dir / "t.csv", "trace-row")
        result = self.json("run", "a.mtx", *flags)["results"][0]
        variants = self.json("export", "t")["variants"]
        for listing in variants[0]["buffers"]:
            level, operand = listing["level"], listing["operand"]
            own = [row for row in rows
                   if (row["variant"], row["level"], row["operand"]) == ("overbooked", level, operand)]
            boxes = [[row[key] for key in ("row_begin", "row_end", "k_begin", "k_end")] for row in own]
            self.assertEqual((boxes, [row["overbooked"] for row in own]),
                             (listing["coordinates"], listing["overbooked"]))
            matrix = a if operand == "a" else a.T.tocsr()
            self.assertEqual([matrix[top:bottom, left:right].nnz for top, bottom, left, right in boxes],
                             [row["occupancy"] for row in own])
            self.assertEqual(sum(listing["overbooked"]),
                             result["buffers"][level][operand]["overbooked_tiles"])
        self.assertNotIn("coordinates", variants[1]["buffers"][0])

    def test_a_map_stays_small(self):
        self.generate(kind="uniform", rows=20000, nonzeros=300000)
        self.write("run.json", self.call("run", "a.mtx", "--tiles", "9999,9999,9999:2,2,2", "--json",
                                         "--arch", "idealised")[0])
        data = page_data(self, "run.json")
        self.assertGreater(data["runs"][0]["results"][0]["pe_tiles"], 290000)
        self.assertTrue(data["pictures"][data["runs"][0]["maps"]["variants"][0]["pe.a"]]["merged"])
        self.assertLess(len(json.dumps(data["pictures"])), 40000)

    def test_a_map_is_drawn_only_from_the_same_file(self):
        self.call("sweep", self.generate("in/a.mtx"), *SMALL, "--out", "out")
        for name in ("in", "out"):
            shutil.move(self.dir / name, self.dir / "moved" / name)
        self.assertIn("maps", page_data(self, "moved/out")["runs"][0])
        self.generate("moved/in/a.mtx", seed=2)
        data = page_data(self, "moved/out")
        self.assertIn("has changed", data["pictures"][data["runs"][0]["no_maps"]])
