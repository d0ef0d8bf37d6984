"""A stand-in for the SuiteSparse collection. How a matrix fails follows from its name."""
import gzip
import http.server
import urllib.parse

from packing import tar
from support import BANNER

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
