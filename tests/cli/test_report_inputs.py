"""What `tailors report` makes of each kind of input. It needs no browser, so the sanitizers run it."""
import json

from support import SMALL, Case, page_data


def timing(name, **more):
    return {"name": f"tiler/{name}/square/m/real_time", "real_time": 2.5, "time_unit": "us",
            "overbooked": 0.25, "utilisation": 0.5, **more}


class ReportInputs(Case):
    def benchmark(self, *cases):
        return self.write("bench.json", json.dumps({"context": {}, "benchmarks": cases}, indent=1))

    def test_several_sweeps_and_a_benchmark(self):
        for shape in ("k-first", "square"):
            self.call("sweep", self.generate(), *SMALL, "--shape", shape, "--grid", "y=0.1,0.3",
                      "--out", shape)
        data = page_data(self, "k-first", "square", self.benchmark(timing("prescient"), {"name": "read/m"}))
        self.assertEqual([run["source"] for run in data["runs"]], [0, 0, 1, 1])
        self.assertEqual(len(data["matrices"]), 1)
        timed, = data["timings"]
        self.assertEqual((timed["source"], timed["tiler"], timed["rate"]), (2, "prescient", 0.25))
        self.assertAlmostEqual(timed["seconds"], 2.5e-6, delta=1e-12)

    def test_a_benchmark_that_cannot_be_drawn(self):
        for case, cause in (({"name": "read/m"}, "^tiler/"),
                            (timing("dense", time_unit="weeks"), "not the JSON of tailors_bench")):
            self.fails(["report", self.benchmark(case), "-o", "x.html"], "bench.json", cause)

    def test_lines_of_runs(self):
        run = self.json("run", self.generate(), *SMALL)
        names = [f"m{i}" for i in range(300)]
        lines = [json.dumps({**run, "workload": {**run["workload"], "name": name}}) for name in names]
        data = page_data(self, self.write("many.jsonl", "\n".join(lines)))
        self.assertEqual([matrix["name"] for matrix in data["matrices"]], names)
        self.write("bad.jsonl", lines[0] + "\n{}\n")
        self.fails(["report", "bad.jsonl", "-o", "x.html"], "bad.jsonl:2")

    def test_the_papers_figures(self):
        self.generate("in/a.mtx")
        paper = self.call("reproduce", "in", *SMALL, "--swiftiles-capacity", 100, "--json")[0]
        data = page_data(self, self.write("paper.json", paper))
        self.assertEqual(data["paper"]["summary"], json.loads(paper)["summary"])
