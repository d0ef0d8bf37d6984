"""What the page of a sweep or a run shows, in a browser."""
import json
import re

from browser import MARKUP as NAME
from browser import PageCase
from support import SMALL


class Dashboard(PageCase):
    def test_a_sweep_with_markup_in_a_name(self):
        for seed, name in enumerate((NAME, "plain", "x</script>")):
            self.generate(f"in/{name}.mtx", seed=seed)
        self.generate("in/script>.mtx")  # Its twin then has "x</script>" as its name.
        self.write("in/<b>broken.mtx", "<html>")
        summary = self.json("sweep", "in", *SMALL, "--grid", "y=0,0.1,0.5", "--grid",
                            "buffer=tailor,buffet", "--out", "out", status=1)
        self.open("out")
        self.assertEqual(self.find("img, main b b, td b"), [])
        self.assertLessEqual({NAME + " (synthetic)", "x</script> (synthetic)"}, set(self.texts("td")))
        self.assertEqual([title.split(":")[0] for title in self.texts("h3")], [
            *(f"{gain} of overbooked over prescient{against}"
              for against in (", against buffer", ", against y", "")
              for gain in ("Speedup", "Energy saving")),
            "Cycles", "Load on each part", "Energy", "DRAM traffic", "GLB traffic",
            "Map of the GLB tiles of B", "Map of the PE tiles of A",
            "Occupancy of the GLB tiles of B", "Occupancy of the PE tiles of A"])
        self.assertEqual(self.texts("svg text").count("capacity"), 2)

        self.pick("y", 2)
        speedup = f"{summary['points'][4]['ratios'][2]['geomean_speedup']:.2f}×"
        self.assertEqual(self.texts(".figure > b")[0], speedup)
        self.assertEqual(self.texts(".answer td:nth-child(3)")[0], speedup)
        self.assertNotIn("naive", self.texts("svg text, td"))
        self.click("show.naive")

        listing = "main > .card"
        self.find(f"{listing} th button")[2].click()
        gains = [float(text.rstrip("×")) for text in self.texts(f"{listing} td:nth-child(3)")]
        self.assertEqual((len(gains), gains), (12, sorted(gains)))
        self.find(f"{listing} input")[0].send_keys("onerror naive")
        self.assertEqual(self.texts(f"{listing} td:first-child"), [NAME + " (synthetic)"])

    def test_the_first_table_counts_equal_results_by_name(self):
        self.call("sweep", self.generate(), "--grid=glb.size=8MB,30MB", "--variants=P,OB", "--out=out")
        self.open("out")
        self.assertEqual(self.texts(".answer td:last-child"), ["equal to prescient (1)"] * 2)

    def test_grown_tiles_and_the_row_wise_dataflow(self):
        self.call("sweep", self.generate(), *SMALL, "--variants=P,drt", "--out=grown")
        self.call("sweep", "a.mtx", *SMALL, "--variants=P,untiled", "--set=dataflow=row-wise", "--out=rows")
        self.open("grown")
        self.assertEqual(self.texts(".card:has(path[stroke='#fff']) svg text").count("drt"), 2)
        self.open("rows")
        self.pick("tiles of the operand that", 1)
        self.assertIn("There are no GLB tiles of A: the operand is empty, or only streams through.",
                      self.texts(".note"))

    def test_the_outer_product_in_two_orders(self):
        self.call("sweep", self.generate(), "--grid=arch=sparch,outerspace", "--grid=reorder=none,rcm",
                  "--out=out")
        self.open("out")
        self.pick("reorder", 1)
        for words in ("in rcm order", "from memory of the paper, unchecked"):
            self.assertIn(words, self.find("body")[0].text)
        self.assertIn("untiled. ", self.texts(".why b"))

    def test_machines_with_variants_of_their_own(self):
        self.call("sweep", self.generate(), "--grid=arch=extensor,gamma,drt", "--out=out")
        self.open("out")
        for index, variant in ((1, "untiled. "), (2, "drt. ")):
            self.pick("arch", index)
            self.assertIn(variant, self.texts(".why b"))

    def test_every_axis_has_labels_and_no_chart_is_wider_than_the_window(self):
        self.call("sweep", self.generate(), self.generate("b.mtx", "banded"), "--set", "pe.size=3K", "--grid",
                  "glb.size=36K,72K,1M", "--grid", "seed=1,2", "--out", "out")
        self.open("out")
        self.assertIn("72 KiB", self.texts("svg text"))
        self.assertIn("2 matrices and 2 seeds", " ".join(self.texts(".card .note")))
        for width in (900, 380):
            self.resize(width)
            self.assertLessEqual(self.page.execute_script("return document.body.scrollWidth"), width)
            labels = self.page.execute_script(
                "return [...document.querySelectorAll('.role-axis-label')].map((axis) => [...axis.children]"
                ".filter((label) => label.textContent && label.getAttribute('opacity') !== '0').length)")
            self.assertGreaterEqual(min(labels), 2)

    def test_the_curve_of_occupancies_is_exact_at_the_capacity(self):
        run = self.json("run", self.generate(), *SMALL)
        self.open(self.write("run.json", json.dumps(run)))
        buffer = run["results"][2]["buffers"]["pe"]["a"]
        dot = self.page.execute_script(
            "return [...[...document.querySelectorAll('.chart')].pop().querySelectorAll('.role-mark > path')]"
            ".map((path) => path.__data__.datum).filter((row) => row.tip).pop()")
        self.assertGreater(buffer["overbooked_tiles"], 0)
        self.assertEqual(dot["x"], buffer["capacity"])
        self.assertAlmostEqual(dot["y"], 1 - buffer["overbooking_rate"])
        self.assertEqual(len(self.find(".wide .role-mark > path[fill='#ee5522']")),
                         1 + (run["results"][2]["buffers"]["glb"]["b"]["overbooked_tiles"] > 0))

    def test_notes_stand_above_the_figures_and_in_the_table(self):
        self.json("trace", self.generate(), *SMALL, "--variants", "prescient,best-y", "-o", "a.trace")
        run = self.json("replay", "a.trace", "--arch", "paper")
        self.open(self.write("run.json", json.dumps(run)))
        at_the_top = " ".join(self.texts("main > .notes:first-of-type li"))
        for note in run["notes"]:
            self.assertIn(note["text"], at_the_top)
            self.assertIn(note["code"], self.texts("tbody tr")[note["variant"] == "best-y"])
        self.find("main summary")[0].click()
        self.wait_for(lambda: len(self.find("details tbody tr")) == 8)
        titles = " ".join(self.texts("th")).split()
        headings = re.findall(r"(?m)^variant .*", self.call("replay", "a.trace", "--details")[0])
        self.assertEqual(set(" ".join(headings).split()) - set(titles), {"against"})

    def test_a_variant_without_a_map_says_why(self):
        self.call("sweep", self.generate(), *SMALL, "--variants=N,P,uniform-occupancy", "--out=out")
        self.open("out")
        self.assertIn("no map of uniform-occupancy: its tiles are runs of nonzeros", self.text(".note"))
        self.assertNotIn("no map of naive", self.text(".note"))
        self.click("show.naive")
        self.assertIn("no map of naive: its tiles are sized as if the matrix were dense", self.text(".note"))

    def test_one_run(self):
        self.write("run.json", self.call("run", self.generate(), "--tiles", "9,9,9:3,3,3", "--json")[0])
        self.open("run.json")
        self.assertEqual(self.texts("td:nth-child(2)"), ["fixed"])
