"""The page of `reproduce`."""
import json

from browser import PageCase
from paper_study import reproduce, with_shared


class Paper(PageCase):
    def test_its_figures_and_claims_compare_like_with_like(self):
        self.open(self.write("paper.json", json.dumps(with_shared(reproduce(self), 2))))
        for figure in ("Fig. 1:", "Table 1", *(f"Fig. {n}" for n in range(7, 14))):
            self.assertIn(figure, self.text("h3"))
        self.assertIn("OB, published", self.texts("svg text"))
        self.assertIn("N is naive tiling, P is prescient tiling, and OB is overbooking", self.text("main"))
        captions = self.text(".card .note")
        self.assertIn("2 matrices shared with the paper: P 10.00×; P, published 22.00×; OB 40.00×", captions)
        self.assertEqual(captions.count("They share 2, so the two are not like for like"), 4)

        claims = {row["claim"]: row for row in self.rows("section[name=claims]")}
        speedup = claims["speedup of overbooked (OB) over naive (N)"]
        self.assertEqual([speedup[key] for key in ("verdict", "paper", "ours", "as published")],
                         ["agrees on 2 of the 22", "44.00×", "40.00×", "52.70×"])
        self.assertEqual(claims["the best fixed y"]["verdict"], "cannot be checked")
        self.assertTrue(all(row["verdict"] and row["grounds"] for row in claims.values()))

        self.control("claims.filter").send_keys("52.7")
        self.pick("distributions of", "m1 (synthetic)")
        self.follow_link()
        self.assertEqual(self.rows("section[name=claims]"), [speedup])
        self.assertIn("m1 (synthetic): the fullest", self.text(".card .note"))
        self.assert_fits_a_column(self.save("Fig. 7", "column"))
