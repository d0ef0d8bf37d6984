"""Against a server on loopback that the test starts."""
import gzip
import http.server
import os
import threading
import urllib.parse

from support import BANNER, Case
from test_formats import tar

NAMES = {"good": "Lab", "moved": "Lab", "flaky": "Lab", "cut": "Bad", "absent": "Bad",
         "wrong": "Bad", "page": "Bad", "loop": "Bad", "busy": "Bad"}
INDEX = f"{len(NAMES)}\n01-Jan-2020 00:00:00\n" + "".join(
    f"{group},{name},3,3,{9 if name == 'wrong' else 2},1,0,0,0,0,0,"
    f"{'directed graph' if name == 'good' else 'structural problem'},2\n"
    for name, group in NAMES.items())


class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.seen.append(self.path)
        path = urllib.parse.urlparse(self.path).path
        name = path.split("/")[-1].split(".")[0]
        body = gzip.compress(tar({f"{name}/{name}.mtx": (BANNER + "3 3 2\n1 1\n3 2\n").encode()}))
        body = {"ssstats": self.server.index.encode(), "page": b"<html>Sorry</html>"}.get(name, body)
        if name == "loop" or (name == "moved" and path.startswith("/MM/")):
            self.send_response(302)
            self.send_header("Location", f"/elsewhere/{name}.tar.gz")
        else:
            self.send_response({"absent": 404, "busy": 503}.get(name, 200))
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        cut = name == "cut" or (name == "flaky" and self.server.seen.count(self.path) == 1)
        self.wfile.write(body[:40] if cut else body)

    def log_message(self, *_):
        pass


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
