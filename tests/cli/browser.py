"""Opens pages in headless Chromium. Set TAILORS_SCREENSHOTS to a folder to keep pictures of them."""
import os
import shutil
import tempfile
import time
import unittest
import urllib.parse

from support import Case

# A name that does harm wherever it is taken for anything but text.
MARKUP = "<img src=x onerror=alert(1)> \"q\" 'q' <!--<script> &amp;"
WIDTH = 1300


class PageCase(Case):
    """The tests of a class share one browser, `self.page`. An error in its console fails the test."""

    @classmethod
    def setUpClass(cls):
        browser, driver = shutil.which("chromium"), shutil.which("chromedriver")
        if not browser or not driver:
            raise unittest.SkipTest("it needs chromium, chromium-driver and python3-selenium")
        from selenium import webdriver
        from selenium.webdriver.chrome.service import Service

        profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        cls.addClassCleanup(profile.cleanup)
        options = webdriver.ChromeOptions()
        options.binary_location = browser
        for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                     "disable-background-networking", "disable-component-update",
                     "disable-dev-shm-usage", "host-resolver-rules=MAP * ~NOTFOUND",
                     f"window-size={WIDTH},1500", f"user-data-dir={profile.name}",
                     *(["no-sandbox"] if os.geteuid() == 0 else [])):
            options.add_argument(f"--{flag}")
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        cls.page = webdriver.Chrome(service=Service(driver), options=options)
        cls.addClassCleanup(cls.page.quit)

    def setUp(self):
        super().setUp()
        self.page.get("about:blank")
        self.page.get_log("browser")
        self.page.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
        self.page.execute_cdp_cmd("Browser.setDownloadBehavior",
                                  {"behavior": "allow", "downloadPath": str(self.dir / "saved")})

    def open(self, *sources):
        """Shows the page that `tailors report` makes of the sources."""
        self.json("report", *sources, "-o", "page.html")
        self.visit()

    def visit(self, name="page.html", view=""):
        """Loads a page of the scratch folder afresh. `view` is what follows the #: text, or a dict."""
        self.page.get("about:blank")
        fragment = view if isinstance(view, str) else urllib.parse.urlencode(view)
        self.page.get((self.dir / name).as_uri() + (f"#{fragment}" if fragment else ""))
        self.settle()

    def follow_link(self):
        """Loads the present URL afresh, as someone who was sent it would."""
        url = self.page.current_url
        self.page.get("about:blank")
        self.page.get(url)
        self.settle()

    def find(self, selector):
        return self.page.find_elements("css selector", selector)

    def texts(self, selector):
        return self.page.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)", selector)

    def text(self, selector):
        return " ".join(self.texts(selector))

    def rows(self, selector):
        """The rows of the first table under `selector`, each as a dict by the columns' titles."""
        titles, *rows = self.page.execute_script(
            "return [...document.querySelector(arguments[0] + ' table').rows]"
            ".map((row) => [...row.cells].map((cell) => cell.textContent))", selector)
        return [dict(zip((title.rstrip(" ▲▼") for title in titles), row)) for row in rows]

    def wait_for(self, condition):
        deadline = time.monotonic() + 60
        while not condition() and time.monotonic() < deadline:
            time.sleep(0.05)
        self.assertTrue(condition())

    def settle(self):
        """Waits until every chart is drawn."""
        self.page.execute_async_script("requestAnimationFrame(() => setTimeout(arguments[0]))")
        self.assertEqual(self.page.get_log("browser"), [])
        self.wait_for(lambda: not self.find(".chart:not(:has(.role-axis))"))
        self.assertTrue(self.find("main > *"))
        self.assertNotRegex(self.page.execute_script("return document.querySelector('main').outerHTML"),
                            r"NaN|undefined|Infinity")
        self.assertEqual(self.page.get_log("browser"), [])
        if "TAILORS_SCREENSHOTS" in os.environ:
            self.page.save_screenshot(f"{os.environ['TAILORS_SCREENSHOTS']}/{self.id()}.png")

    def control(self, name):
        found, = self.find(f"[name='{name}']")
        return found

    def click(self, name):
        self.page.execute_script("arguments[0].scrollIntoView({block: 'center'})", self.control(name))
        self.control(name).click()
        self.settle()

    def pick(self, name, choice):
        """Chooses from a drop-down list, by the choice's text or its place."""
        options = f"select[name='{name}'] option"
        self.find(options)[choice if isinstance(choice, int) else self.texts(options).index(choice)].click()
        self.settle()

    def chosen(self, name):
        return self.text(f"select[name='{name}'] option:checked")

    def resize(self, width):
        """Gives the window another width, and waits until the page has been drawn for it."""
        old = self.find(".chart")[0]
        self.page.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False})
        self.wait_for(lambda: self.find(".chart")[0] != old)
        self.settle()

    def save(self, title, size="slide"):
        """Saves the chart with the shortest title that starts so, for a "slide" or a "column"."""
        def saved():
            return set(self.dir.glob("saved/*.svg"))

        before = saved()
        whole = min((each for each in self.texts("h3") if each.startswith(title)), key=len)
        button = self.find(f".card header button[name^={size}]")[self.texts("h3").index(whole)]
        self.page.execute_script("arguments[0].scrollIntoView({block: 'center'})", button)
        time.sleep(0.1)  # Chromium drops any downloads beyond ten a second.
        button.click()
        self.wait_for(lambda: saved() - before)
        path, = saved() - before
        return path

    def assert_fits_a_column(self, path):
        """Opens a saved chart. It is 3.33 in wide, and all its text is inside it and at least 7 pt."""
        self.page.get(path.as_uri())
        inches, points, outside = self.page.execute_script("""
            const page = document.documentElement.getBoundingClientRect();
            const texts = [...document.querySelectorAll('text')]
                .filter((text) => text.textContent && text.getAttribute('opacity') !== '0');
            const points = (text) => 0.75 * parseFloat(getComputedStyle(text).fontSize) *
                Math.hypot(text.getScreenCTM().a, text.getScreenCTM().b);
            const outside = (box) => box.left < -1 || box.right > page.right + 1 || box.top < -1 ||
                box.bottom > page.bottom + 1;
            return [page.width / 96, Math.min(...texts.map(points)),
                texts.filter((text) => outside(text.getBoundingClientRect())).map((e) => e.textContent)];
            """)
        self.assertAlmostEqual(inches, 3.33, places=2, msg=path.name)
        self.assertGreaterEqual(points, 7, path.name)
        self.assertEqual(outside, [], path.name)
