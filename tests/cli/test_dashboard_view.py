"""The user's choices are in the URL, and outlast a reload, a change of setting and a change of width."""
import html

from browser import MARKUP, PageCase
from support import SMALL

RESULTS = "section[name=results]"


class View(PageCase):
    def setUp(self):
        super().setUp()
        self.call("sweep", self.generate(), self.generate("b.mtx", "banded"),
                  self.generate("bc&d=#%.mtx", seed=2), *SMALL, "--grid=y=0.1,0.5,1", "--out=out")
        self.open("out")

    def choose_much(self):
        self.pick("y", "0.5")
        self.click("show.naive")
        self.pick("baseline", "overbooked")
        self.pick("matrices", 2)
        self.pick("draw", 1)
        self.pick("matrix", "bc&d=#% (synthetic)")
        self.pick("tiles of the operand that", 1)
        for name in ("open.buffers", "open.settings", "results.sort.cycles", "results.sort.cycles"):
            self.click(name)
        self.control("results.filter").send_keys("synthetic naive")
        self.control("buffers.filter").send_keys("pe.a")

    def choices(self):
        return (self.texts("option:checked, label:has(input:checked), details[open] > summary, th button"),
                [box.get_attribute("value") for box in self.find("input[type=search]")])

    def test_a_link_and_a_change_of_width_or_setting_keep_the_view(self):
        at_first = self.text("main")
        self.choose_much()
        choices, figures = self.choices(), self.texts("td, .figure, h3")
        self.assertIn("cycles ▼", choices[0])
        self.assertEqual(len(self.rows(RESULTS)), 3)
        for change in (self.follow_link, lambda: self.resize(800)):
            change()
            self.assertEqual((self.choices(), self.texts("td, .figure, h3")), (choices, figures))
        self.pick("y", "1.0")
        self.assertEqual(self.choices(), (["1.0", *choices[0][1:]], choices[1]))
        cycles = [int(row["cycles"].replace(",", "")) for row in self.rows(RESULTS)]
        self.assertEqual((len(cycles), cycles), (3, sorted(cycles, reverse=True)))

        self.resize(1300)
        self.page.execute_script("location.hash = ''")
        self.wait_for(lambda: self.chosen("y") == "0.1")
        self.settle()
        self.assertEqual(self.text("main"), at_first)

    def test_the_matrix_stays_when_another_gains_most(self):
        matrix = self.chosen("matrix")
        best = self.texts(".figure .why b")[0]
        self.assertIn(matrix, best)
        self.pick("baseline", "overbooked")
        self.assertNotIn(matrix, self.texts(".figure .why b")[0])
        self.assertEqual(self.chosen("matrix"), matrix)
        self.follow_link()
        self.assertEqual(self.chosen("matrix"), matrix)

    def test_controls_keep_the_keyboard(self):
        def press(name, *keys):
            self.page.execute_script("arguments[0].focus()", self.control(name))
            for key in keys:
                self.page.switch_to.active_element.send_keys(key)
                self.settle()
                self.assertEqual(self.page.switch_to.active_element.get_attribute("name"), name)

        down = "\ue015"
        press("y", down, down)
        self.assertIn("At y = 1.0", self.texts("h2"))
        press("show.naive", " ", " ", " ")
        self.assertIn("naive", self.texts("td"))
        press("baseline", down)
        self.assertEqual(self.chosen("baseline"), "overbooked")
        press("matrices", "bc")
        self.assertEqual(self.chosen("matrices"), "bc&d=#% (synthetic)")
        press("results.filter", "n")
        scrolled = self.page.execute_script("return scrollY")
        self.resize(1280)
        self.assertEqual(self.page.switch_to.active_element, self.control("results.filter"))
        self.assertGreater(scrolled, 1000)
        self.assertAlmostEqual(self.page.execute_script("return scrollY"), scrolled, delta=50)

    def test_a_stale_or_malformed_url_gives_the_defaults(self):
        at_first = self.text("main")
        names = ("y", "baseline", "matrix", "matrices", "draw", "show.naive", "open.buffers", "results.sort",
                 "results.page", "tiles of the operand that", "__proto__")
        for view in ("%E0%A4%A&&==&y&results.page=-3", {name: MARKUP for name in names}):
            self.visit(view=view)
            self.assertEqual(self.text("main"), at_first)
        self.visit(view={"results.filter": MARKUP, "results.page": 99})
        self.assertEqual(self.control("results.filter").get_attribute("value"), MARKUP)
        self.assertEqual((self.find("img"), self.rows(RESULTS)), ([], []))

    def test_a_url_with_settings_that_no_point_has_together(self):
        self.call("sweep", "a.mtx", *SMALL, "--grid=y=0.1,0.5", "--grid=seed=1,2", "--out=grid")
        lines = (self.dir / "grid/results.jsonl").read_text().splitlines()
        self.open(self.write("three.jsonl", "\n".join(lines[:3])))
        self.visit(view={"y": "0.5", "seed": "2"})
        self.assertIn((self.chosen("y"), self.chosen("seed")), [("0.5", "1"), ("0.1", "2")])
        self.assertEqual(len(self.rows(RESULTS)), 2)

    def test_in_a_notebooks_frame(self):
        page = html.escape((self.dir / "page.html").read_text())
        self.write("notebook.html", f'<meta charset="utf-8"><iframe sandbox="allow-scripts" width="1200" '
                                    f'height="900" srcdoc="{page}"></iframe>')
        self.page.get((self.dir / "notebook.html").as_uri())
        self.page.switch_to.frame(0)
        self.pick("y", "0.5")
        self.assertIn("At y = 0.5", self.texts("h2"))
