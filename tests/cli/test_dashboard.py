"""The page, in headless Chromium. Set TAILORS_SCREENSHOTS to a folder to keep pictures of it."""
import json
import os
import re
import shutil
import time
import unittest
import xml.etree.ElementTree

from support import SMALL, Case

NAME = "<img src=x onerror=alert(1)> \"q\" 'q' <!--<script> &amp;"


class Dashboard(Case):
    @classmethod
    def setUpClass(cls):
        cls.browser, cls.driver = shutil.which("chromium"), shutil.which("chromedriver")
        if not cls.browser or not cls.driver:
            raise unittest.SkipTest("it needs chromium, chromium-driver and python3-selenium")

    def open(self, source):
        from selenium import webdriver
        from selenium.webdriver.chrome.service import Service

        self.json("report", source, "-o", "page.html")
        options = webdriver.ChromeOptions()
        options.binary_location = self.browser
        for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                     "disable-background-networking", "disable-component-update",
                     "disable-dev-shm-usage", "host-resolver-rules=MAP * ~NOTFOUND",
                     "window-size=1300,1500", f"user-data-dir={self.dir}/profile",
                     *(["no-sandbox"] if os.geteuid() == 0 else [])):
            options.add_argument(f"--{flag}")
        options.add_experimental_option("prefs", {"download.default_directory": str(self.dir)})
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        self.page = webdriver.Chrome(service=Service(self.driver), options=options)
        self.addCleanup(self.page.quit)
        self.page.get((self.dir / "page.html").as_uri())
        self.settle()

    def find(self, selector):
        return self.page.find_elements("css selector", selector)

    def texts(self, selector):
        return self.page.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)", selector)

    def wait_for(self, condition):
        deadline = time.monotonic() + 60
        while not condition() and time.monotonic() < deadline:
            time.sleep(0.05)
        self.assertTrue(condition())

    def settle(self):
        self.assertEqual(self.page.get_log("browser"), [])
        self.wait_for(lambda: 0 < len(self.find(".chart")) == len(self.find(".chart:has(.role-axis)")))
        self.assertNotIn("NaN", "".join(svg.get_attribute("outerHTML") for svg in self.find("svg")))
        self.assertEqual(self.page.get_log("browser"), [])
        if "TAILORS_SCREENSHOTS" in os.environ:
            self.page.save_screenshot(f"{os.environ['TAILORS_SCREENSHOTS']}/{self.id()}.png")

    def pick(self, name, index):
        self.find(f"select[name='{name}'] option")[index].click()
        self.settle()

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
        self.assertEqual(self.texts("h3"), [
            "Speedup", "Energy saving", "Cycles against buffer", "Energy in mJ against buffer",
            "DRAM traffic", "Energy by component", "Tile occupancy in glb.b", "Tile occupancy in pe.a"])
        self.assertEqual(self.texts("svg text").count("capacity"), 2)

        self.pick("y", 2)
        self.pick("setting", 1)
        self.assertIn("Cycles against y", self.texts("h3"))
        speedup = summary["points"][4]["ratios"][1]["geomean_speedup"]
        self.assertEqual(self.texts(".figure b")[2], f"{speedup:.2f}×")

        self.find("main th button")[4].click()
        cycles = [int(text.replace(",", "")) for text in self.texts("main td:nth-child(5)")]
        self.assertEqual((len(cycles), cycles), (12, sorted(cycles)))
        self.find("main input")[0].send_keys("onerror naive")
        self.assertEqual(self.texts("main td:first-child"), [NAME + " (synthetic)"])

        self.page.execute_script("scrollTo(0, 0)")
        self.find(".card header button")[0].click()
        self.wait_for((self.dir / "Speedup.svg").exists)
        svg = xml.etree.ElementTree.parse(self.dir / "Speedup.svg").getroot()
        self.assertIn("geometric mean", "".join(svg.itertext()))

    def test_the_papers_figures(self):
        self.generate("in/a.mtx")
        self.write("in/cant.mtx", (self.dir / "in/a.mtx").read_text().replace("synthetic", ""))
        self.write("paper.json", self.call("reproduce", "in", *SMALL, "--swiftiles-capacity", 100,
                                           "--json")[0])
        self.open("paper.json")
        titles = " ".join(self.texts("h3"))
        for figure in ("Fig. 1:", "Table 1", *(f"Fig. {n}" for n in range(7, 14))):
            self.assertIn(figure, titles)
        self.assertIn("OB, published", self.texts("svg text"))

    def test_three_thousand_matrices(self):
        run = self.json("run", self.generate(), *SMALL)
        with open(self.dir / "many.jsonl", "w") as lines:
            for i in range(3000):
                run["workload"]["name"] = f"m{i}"
                run["results"][2]["cycles"] += 17
                print(json.dumps(run), file=lines)
        self.open("many.jsonl")
        self.assertLess(len(self.find("svg *, td")), 3000)
        self.find("input")[0].send_keys("m2999")
        self.assertEqual(len(self.find("tbody tr")), 3)

    def test_notes_stand_above_the_figures_and_in_the_table(self):
        self.json("trace", self.generate(), *SMALL, "--variants", "prescient,best-y", "-o", "a.trace")
        run = self.json("replay", "a.trace", "--arch", "paper")
        self.open(self.write("run.json", json.dumps(run)))
        at_the_top = " ".join(self.texts("body > div > .notes li"))
        for note in run["notes"]:
            self.assertIn(note["text"], at_the_top)
            self.assertIn(note["code"], self.texts("tbody tr")[note["variant"] == "best-y"])
        self.find("main summary")[0].click()
        self.wait_for(lambda: len(self.find("details tbody tr")) == 8)
        titles = " ".join(self.texts("th")).split()
        headings = re.findall(r"(?m)^variant .*", self.call("replay", "a.trace")[0])
        self.assertEqual(set(" ".join(headings).split()) - set(titles), {"against"})

    def test_one_run_and_bad_input(self):
        self.write("run.json", self.call("run", self.generate(), "--tiles", "9,9,9:3,3,3", "--json")[0])
        self.open("run.json")
        self.assertEqual(self.texts("td:nth-child(3)"), ["fixed"])
        self.write("bad.jsonl", json.dumps(self.json("run", "a.mtx")) + "\n{}\n")
        self.fails(["report", "bad.jsonl", "-o", "x.html"], "bad.jsonl:2")
