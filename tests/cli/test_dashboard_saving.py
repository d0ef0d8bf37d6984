"""Charts that are saved as SVG files."""
import xml.etree.ElementTree

from browser import PageCase
from support import SMALL


class Saving(PageCase):
    def setUp(self):
        super().setUp()
        self.summary = self.json("sweep", self.generate(), self.generate("a matrix with a long name.mtx"),
                                 *SMALL, "--grid=y=0.1,0.5", "--out=out")
        self.open("out")

    def test_a_chart_says_what_qualifies_it(self):
        self.pick("y", "0.5")
        self.click("show.naive")
        speedup = self.summary["points"][1]["ratios"][2]["geomean_speedup"]
        for size in ("slide", "column"):
            text = " ".join(xml.etree.ElementTree.parse(self.save("Speedup over prescient", size))
                            .getroot().itertext())
            for part in ("Speedup over prescient", f"overbooked {speedup:.2f}×", "speedup over prescient",
                         "matrix", "y = 0.5", "Estimated", "synthetic"):
                self.assertIn(part, text)

    def test_charts_that_differ_get_names_that_differ(self):
        names = [self.save("Energy:").name]
        self.pick("y", "0.5")
        names.append(self.save("Energy:").name)
        self.click("show.naive")
        names += [self.save("Energy:").name, self.save("Energy:", "column").name]
        for name, middle in zip(names, ("y-0.1_slide", "y-0.5_slide", "y-0.5_slide", "y-0.5_column")):
            self.assertRegex(name, rf"^Energy-a-[\w-]+_{middle}_[0-9a-f]{{6}}\.svg$")
        self.assertEqual(len(set(names)), 4)

    def test_every_chart_fits_a_column_with_text_of_seven_points(self):
        self.click("show.naive")
        for path in [self.save(title, "column") for title in self.texts("h3")]:
            self.assert_fits_a_column(path)
