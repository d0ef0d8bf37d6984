"""The setting reorder, through every command."""
from support import BANNER, SMALL, Case, codes_of, page_data, read_rows


class Reorder(Case):
    def renumbered(self, path, method):
        """Writes the matrix in the order that the command reorder exports."""
        lines = self.call("reorder", path, f"--reorder={method}")[0].splitlines()
        self.assertEqual(lines[0], "new,old")
        new = {int(old) + 1: int(place) + 1 for place, old in (line.split(",") for line in lines[1:])}
        size, *entries = [line for line in (self.dir / path).read_text().splitlines() if line[0] != "%"]
        moved = (" ".join(str(new[int(word)]) for word in line.split()) + "\n" for line in entries)
        return self.write(f"{method}.mtx", f"{BANNER}{size}\n" + "".join(moved))

    def test_the_exported_order_gives_the_same_figures_tiles_and_maps(self):
        path = self.generate()
        for method in ("degree", "rcm", "random"):
            ours, theirs = (path, f"--reorder={method}"), (self.renumbered(path, method),)
            found = []
            for job in (ours, theirs):
                self.write("run.json", self.call("run", *job, *SMALL, "--variants=P", "--json")[0])
                data = page_data(self, "run.json")
                run, = data["runs"]
                tile = self.json("tile", *job, "--strategy=prescient", "--capacity=300")
                found.append((run["results"][0]["cycles"], tile["tile"], tile["occupancy"],
                              data["pictures"][run["maps"]["a"]]))
            self.assertEqual(*found, method)

    def test_a_grid_sweeps_it_and_each_row_has_its_tax(self):
        self.json("sweep", self.generate(), *SMALL, "--variants=untiled", "--out=out",
                  "--grid=reorder=none,degree,rcm,affinity,random")
        none, *others = read_rows(self.dir / "out/results.csv", "sweep-row")
        self.assertEqual(none["tax_nonzeros"], 0)
        for row in others:
            self.assertEqual(row["output_nonzeros"], none["output_nonzeros"])
            self.assertEqual(row["tax_nonzeros"], row["reorder_tax_nonzeros"])
            self.assertGreaterEqual(row["tax_nonzeros"], row["nonzeros"])
            self.assertIn("reordered", row["notes"])

    def test_hubs_that_are_passed_over_are_named(self):
        job = (self.generate(), "--arch=gamma", "--set=reorder=affinity")
        self.assertNotIn("hubs_passed_over", self.json("run", *job)["workload"]["reorder"])
        run = self.json("run", *job, "--set=reorder_budget=20000")
        self.assertGreater(run["workload"]["reorder"]["hubs_passed_over"]["columns"], 0)
        self.assertIn("hubs-passed-over", codes_of(run, ""))

    def test_the_order_as_json(self):
        job = ("reorder", self.generate(), "--reorder=rcm")
        order = self.json(*job)
        self.assertEqual(order["rows"], [int(line.split(",")[1]) for line in self.call(*job)[0].split()[1:]])
        self.assertEqual(order["reorder"], self.json("run", *job[1:])["workload"]["reorder"])

    def test_b_is_known_by_its_pattern(self):
        path = self.generate()
        runs = [self.json("run", path, *SMALL, "--reorder=rcm", "--variants=P", "--b", b)
                for b in (path, "same")]
        self.assertEqual(*[(run["workload"]["reorder"], run["results"][0]["bytes"]) for run in runs])

    def test_a_trace_keeps_its_order(self):
        self.json("trace", self.generate(), "--arch=gamma", "--set=reorder=affinity", "-o", "t.trace")
        self.assertEqual(self.json("export", "t.trace")["workload"]["reorder"]["applied_to"], "rows")
        self.assertIn("ordered-for-other-hardware",
                      codes_of(self.json("replay", "t.trace", "--set=glb.capacity.b=999"), ""))
        self.fails(["replay", "t.trace", "--set=reorder=rcm"], "made with reorder=affinity", status=2)

    def test_sizing_orders_for_each_capacity(self):
        job = (self.generate(nonzeros=3000), "--set=dataflow=row-wise", "--set=buffer=cache",
               "--variants=untiled", "--set=reorder=affinity")
        point = self.json("size", *job, "--min-capacity=1024")["results"][0]["curve"][0]
        run = self.json("run", *job, f"--set=glb.capacity={point['capacity']}")
        self.assertEqual(point["cycles"], run["results"][0]["cycles"])

    def test_the_command_needs_an_order_and_says_what_is_idle(self):
        self.fails(["reorder", "absent.mtx"], "set reorder to", status=2)
        _, err = self.call("reorder", self.generate(), "--set=reorder=rcm", "--set=pe.count=4")
        self.assertIn("pe.count=4 has no effect", err)
        _, err = self.call("reorder", self.generate(), "--reorder=affinity", "--set=pe.capacity=4")
        self.assertIn("pe.capacity=4 has no effect", err)
