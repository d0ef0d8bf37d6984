"""The page of the tilers' benchmark."""
import json

from browser import MARKUP, PageCase
from support import SMALL

TABLE = "section[name=tilers]"


class Tilers(PageCase):
    def setUp(self):
        super().setUp()
        cases = [{"name": f"tiler/{name}/{shape}/m/real_time", "real_time": time * factor, "time_unit": "us",
                  "y": 0.2, "overbooked": rate, "utilisation": 0.5}
                 for shape, factor in (("k-first", 1), ("square", 1000))
                 for name, time, rate in (("prescient", 9, 0), (MARKUP, 2.5, 0.25))]
        self.write("bench.json", json.dumps({"context": {}, "benchmarks": cases}, indent=1))

    def listed(self):
        return [(row["tiler"], row["time"], row["miss of y"]) for row in self.rows(TABLE)]

    def test_its_figures_and_its_view(self):
        self.open("bench.json")
        self.assertEqual(self.texts("h2"), ["Tilers"])
        self.assertEqual(self.listed(), [("prescient", "9.00 µs", "20.0%"), (MARKUP, "2.50 µs", "5.0%")])
        self.assertEqual((self.texts("svg text").count(MARKUP), self.find("img")), (2, []))
        names = [self.save("Each tiler's time against its miss").name]
        self.click("tilers.sort.time")
        self.pick("tile shape", "square")
        self.follow_link()
        self.assertEqual(self.listed(), [(MARKUP, "2.50 ms", "5.0%"), ("prescient", "9.00 ms", "20.0%")])
        saved = self.save("Each tiler's time against its miss", "column")
        self.assertEqual([name.split("_")[1] for name in (*names, saved.name)], ["k-first", "square"])
        self.assert_fits_a_column(saved)

    def test_beside_a_sweep(self):
        self.call("sweep", self.generate(), *SMALL, "--out=out")
        self.open("out", "bench.json")
        self.assertEqual((self.texts("h2")[-1], len(self.listed())), ("Tilers", 2))
        self.assertEqual(self.chosen("baseline"), "prescient")
