"""The reasons and verdicts that the program works out for the page. It needs no browser."""
import json

from paper_study import reproduce, with_shared
from support import SMALL, Case, page_data


class Data(Case):
    def test_each_result_is_compared_with_all_that_could_be_its_baseline(self):
        for shape in ("k-first", "square"):
            self.call("sweep", self.generate(), *SMALL, "--shape", shape, "--grid=y=0.1,0.3", "--out", shape)
        data = page_data(self, "k-first", "square")
        overbooked = data["runs"][1]["results"][2]
        self.assertEqual(set(overbooked["against"]),
                         {"naive", "prescient", "3 naive", "3 prescient", "3 overbooked"})
        reason, sentences = overbooked["against"]["prescient"]
        change = data["comparisons"][sentences].replace("{}", "prescient")
        self.assertEqual((reason, f"{change} {overbooked['why'][-overbooked['own_length']:]}"),
                         (overbooked["reason"], overbooked["why"]))

    def test_a_claim_is_judged_only_over_the_same_matrices(self):
        document = reproduce(self)
        self.assertFalse(any("like_for_like" in claim for claim in document["summary"]["claims"]))

        def claims(shared):
            data = page_data(self, self.write("paper.json", json.dumps(with_shared(document, shared))))
            return {claim["claim"]: claim for claim in data["paper"]["summary"]["claims"]}

        some, whole = claims(2), claims(22)
        self.assertEqual([some[name]["verdict"] for name in (
            "speedup of OB over N", "speedup of OB over P", "energy saving of OB over N",
            "overbooking rate after scaling", "tile size over the largest occupancy",
            "GLB traffic of a buffet over a Tailor, moving tile")],
            ["agrees", "ours is higher", "ours is lower", *["cannot be checked"] * 2, "holds here"])
        rate = whole["overbooking rate after scaling"]
        self.assertEqual((rate["verdict"], rate["like_for_like"]["matrices"]), ("agrees", 22))
        self.assertAlmostEqual(rate["like_for_like"]["ours"], 0.1)
        self.assertNotAlmostEqual(rate["ours"], 0.1)

    def test_the_terminal_keeps_two_digits_of_a_small_ratio(self):
        sweep = ("sweep", self.generate(rows=20000), *SMALL, "--variants=N,P", "--out=out")
        speedup = 1 / self.json(*sweep)["points"][0]["ratios"][0]["geomean_speedup"]
        self.assertLess(speedup, 0.09)
        self.assertRegex(self.call(*sweep)[0], rf"naive +\S+ +{speedup:#.2g}x")
