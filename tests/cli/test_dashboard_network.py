"""The page of `network`, in a browser."""
import json

from browser import MARKUP, PageCase


class NetworkPage(PageCase):
    def test_it_shows_the_totals_and_layers_of_the_chosen_machine(self):
        self.generate()
        layers = [{"name": MARKUP, "a": "a.mtx", "n": 64, "repeat": 2}, {"a": "a.mtx", "b": "random:32:0.5"},
                  {"a": "absent.mtx", "n": 1}]
        self.write("net.json", json.dumps({"layers": layers}))
        network = self.json("network", "net.json", "--grid", "pe.count=4,16", "--out", "study", status=1)
        self.open("study")
        self.pick("pe.count", "16")
        self.pick("baseline", "naive")
        self.pick("measure", "energy")
        totals = [total for total in network["totals"] + network["best_per_layer"] if total["point"] == 1]
        for shown, total in zip(self.rows("[name=totals]"), totals, strict=True):
            self.assertEqual((shown["variant"], shown["cycles"]), (total["variant"], f"{total['cycles']:,}"))
            self.assertAlmostEqual(float(shown["speedup"][:-1]), totals[0]["cycles"] / total["cycles"],
                                   delta=0.0051)
        self.assertEqual({row["layer"] for row in self.rows("[name=layers]")},
                         {MARKUP + " (synthetic)", "a (synthetic)"})
        self.assertEqual(self.texts(".card h3"),
                         ["Time by part", "Energy by part", "The energy of each layer"])
        self.assertIn("Incomplete totals", self.texts("h2"))
        self.assertIn("absent", self.text("[name=gaps]"))
        self.assertIn("one after another through DRAM", self.text("[name=notes]"))
