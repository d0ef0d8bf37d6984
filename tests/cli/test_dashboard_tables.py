"""The page's tables: what they list, and how they scroll, sort and filter."""
import json

from browser import PageCase
from support import SMALL

RESULTS = "section[name=results]"


class Tables(PageCase):
    def setUp(self):
        super().setUp()
        self.result = self.json("run", self.generate("a matrix with rather a long name.mtx"), *SMALL)
        self.open(self.write("run.json", json.dumps(self.result)))

    def test_the_names_stay_in_view_beside_the_cycles(self):
        for width in (1200, 420):
            self.resize(width)
            for last in ("cycles", "nonzeros"):
                seen = self.page.execute_script("""
                    const heads = [...document.querySelectorAll(arguments[0] + ' th')];
                    const cells = document.querySelector(arguments[0] + ' tbody tr').cells;
                    const last = cells[heads.findIndex((head) => head.textContent === arguments[1])];
                    last.scrollIntoView({block: 'center', inline: 'end'});
                    return [cells[0], cells[1], last].map((cell) => {
                      const {x, y, width, height} = cell.getBoundingClientRect();
                      return document.elementFromPoint(x + width / 2, y + height / 2) === cell;
                    });""", RESULTS, last)
                self.assertEqual(seen, [True] * 3, (width, last))

    def test_the_filter_finds_numbers(self):
        cycles = self.result["results"][2]["cycles"]
        for words in (str(cycles), f"{cycles:,}", f"over {self.result['headline']['speedup']:.2f}x"):
            self.visit(view={"results.filter": words})
            self.assertEqual([row["variant"] for row in self.rows(RESULTS)], ["overbooked"])

    def test_a_hidden_variant_is_in_no_table(self):
        self.click("open.buffers")
        self.assertEqual({row["variant"] for row in self.rows("section[name=buffers]")},
                         {"prescient", "overbooked"})
        self.click("show.overbooked")
        self.assertEqual([row["variant"] for row in self.rows("section[name=buffers]")], ["prescient"] * 4)
        self.assertEqual([row["variant"] for row in self.rows(RESULTS)], ["prescient"])

    def test_a_small_ratio_keeps_two_digits(self):
        naive, prescient, _ = self.result["results"]
        naive["cycles"] = 2433 * prescient["cycles"]
        self.open(self.write("run.json", json.dumps(self.result)))
        self.click("show.naive")
        self.assertEqual(self.rows(RESULTS)[0]["speedup"], "0.00041×")
        self.assertNotIn("0.00×", self.text("main"))
