"""Against a server on loopback that the test starts."""
import http.server
import os
import threading

from mirror import INDEX, Handler
from support import Case


class Fetch(Case):
    def setUp(self):
        super().setUp()
        self.server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.server.seen, self.server.index = [], INDEX
        threading.Thread(target=self.server.serve_forever, args=(0.02,), daemon=True).start()
        self.addCleanup(self.server.server_close)
        self.addCleanup(self.server.shutdown)
        self.url = f"http://127.0.0.1:{self.server.server_port}"
        self.env = {key: value for key, value in os.environ.items() if "proxy" not in key.lower()}
        self.command = ("fetch", "--mirror", self.url, "--cache", "cache", "--retries", 1)

    def fetch(self, *arguments, status=0):
        found = self.json(*self.command, *arguments, status=status, env=self.env)["matrices"]
        return {matrix["name"]: matrix for matrix in found}

    def files(self):
        return sorted(path.name for path in (self.dir / "cache").rglob("*") if path.is_file())

    def test_downloads_follow_redirects_retry_and_are_cached(self):
        found = self.fetch("good", "Lab/moved", "flaky")
        self.assertEqual({matrix["status"] for matrix in found.values()}, {"downloaded"})
        self.assertEqual(self.json("info", found["moved"]["path"])["nonzeros"], 2)
        self.server.seen.clear()
        self.assertEqual(self.fetch("good")["good"]["status"], "cached")
        self.assertEqual(self.server.seen, [])

    def test_failures_leave_nothing_behind_and_the_rest_go_on(self):
        found = self.fetch("cut", "absent", "wrong", "page", "loop", "busy", "good", status=1)
        for name, part, tries in (("cut", "cut.tar.gz", 2), ("absent", "404", 1), ("busy", "503", 2),
                                  ("wrong", "the index says", 1), ("page", "HTML", 1),
                                  ("loop", "redirects", 1)):
            self.assertIn(part, found[name]["error"])
            self.assertEqual(self.server.seen.count(f"/MM/Bad/{name}.tar.gz"), tries)
        self.assertEqual(self.files(), ["good.tar.gz", "ssstats.csv"])

    def test_filters(self):
        self.assertEqual(list(self.fetch("--list", "--kind", "Graph")), ["good"])
        self.assertEqual(list(self.fetch("--list", "--min-nonzeros", 3)), ["wrong"])
        self.assertEqual(len(self.fetch("--list", "--group", "lab", "--max-nonzeros", 2)), 3)
        self.assertEqual(self.files(), ["ssstats.csv"])
        self.fails([*self.command, "GOOD"], "Lab/good", env=self.env)
        self.fails(self.command, "name a matrix", status=2, env=self.env)

    def test_a_list_estimates_what_running_takes(self):
        listed = self.json(*self.command, "--list", env=self.env)
        each = [matrix["estimate"] for matrix in listed["matrices"]]
        self.assertAlmostEqual(listed["estimate"]["seconds"], sum(one["seconds"] for one in each))
        self.assertEqual(listed["estimate"]["memory_bytes"], max(one["memory_bytes"] for one in each))
        self.assertNotIn("estimate", self.json(*self.command, "good", env=self.env))

    def test_proxies(self):
        self.fetch("good", "--proxy", self.url)
        self.env["http_proxy"] = self.url
        self.fetch("flaky")
        # A request through a proxy names the whole URL.
        self.assertTrue(all(path.startswith(self.url) for path in self.server.seen))

    def test_a_bad_index_is_not_kept(self):
        for index in (INDEX.replace("Lab,good", "..,good"), INDEX[:-200], "<html>"):
            self.server.index = index
            self.fails([*self.command, "good"], "ssstats.csv", env=self.env)
            self.assertEqual(self.files(), [])
