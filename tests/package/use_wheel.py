"""Uses an installed portable wheel, with nothing but the standard library.

Usage: use_wheel.py SAMPLES PAGE, where wheel_samples.py has written SAMPLES. It writes a dashboard to PAGE.
"""
import functools
import http.server
import importlib.metadata
import json
import re
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

import tailors

samples = Path(sys.argv[1])
package = Path(tailors.__file__).parent


def command(*words):
    done = subprocess.run([Path(sys.prefix, "bin/tailors"), *map(str, words), "--json"], check=True,
                          stdout=subprocess.PIPE, env={})
    return json.loads(done.stdout)


def half_full(request):
    return request.shape_of_size(request.capacity / request.density / 2)


for name in ("m.mtx", "m.mtx.zst", "m.tar.xz", "m.mat"):
    assert command("info", samples / name)["nonzeros"] == tailors.load(samples / name).nnz == 2000, name

server = http.server.HTTPServer(
    ("127.0.0.1", 0), functools.partial(http.server.SimpleHTTPRequestHandler, directory=samples))
threading.Thread(target=server.serve_forever, daemon=True).start()
with tempfile.TemporaryDirectory() as cache:
    command("fetch", "m", "--mirror", f"http://127.0.0.1:{server.server_port}", "--cache", cache)
    assert Path(cache, "Group/m.tar.gz").exists()

# Each of those libraries came from the wheel, though the system may have one too.
mapped = Path("/proc/self/maps").read_text()
for library in ("libtbb", "libarchive", "libzstd", "libmatio"):
    assert f"tailors.libs/{library}-" in mapped, library

index = importlib.metadata.distribution("tailors").read_text("licenses/INDEX.txt")
for library in (package.parent / "tailors.libs").iterdir():
    assert re.sub(r"-[0-9a-f]{8}\.so", ".so", library.name) in index, f"{library.name} has no licence"
for compiled_in in ("libhwy", "nlohmann_json", "cli11", "pybind11"):
    assert f"\n{compiled_in}" in index, f"{compiled_in} has no licence"
assert "d3-scale" in importlib.metadata.distribution("tailors").read_text("LICENSE.vega")

graph = tailors.generate("rmat", 20_000)
times = tailors.time_tilers(graph, 2000, half_full, repeats=5)
assert [each.strategy for each in times] == ["dense", "prescient", "swiftiles", "refined", "half_full"]
print(times)
tailors.report(graph.run(sram_size="512KB"), sys.argv[2])
