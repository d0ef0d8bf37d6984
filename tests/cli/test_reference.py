"""Real matrices against figures from elsewhere. They are in ../shared, which users do not have."""
import csv
import statistics
import unittest

from support import SHARED, Case, validate

PAPER = ("sx-mathoverflow", "email-Enron", "soc-Epinions1", "soc-sign-epinions", "p2p-Gnutella31")


def setUpModule():
    if not (SHARED / "reference").is_dir():
        raise unittest.SkipTest(f"{SHARED} is absent")


def table(name):
    with open(SHARED / name) as file:
        return list(csv.DictReader(file, delimiter="\t" if name.endswith(".tsv") else ","))


def matrix(name):
    return SHARED / f"matrices/{name}.mtx.gz"


class Reference(Case):
    def same_size(self, found, row):
        for key in ("rows", "cols", "nonzeros"):
            self.assertEqual(found[key], int(row[key]), row)

    def test_counts(self):
        keys = ("glb.capacity", "pe.capacity", "glb.fifo", "pe.fifo", "buffer")
        for row in table("reference/counts.tsv"):
            run = self.json("run", matrix(row["matrix"]), "--b", row["b"], "--tiles", row["tiles"],
                            *(f"--set={key}={row[key]}" for key in keys))
            found = {f"{level}.{name}": count
                     for level, counts in run["results"][0]["nonzeros"].items()
                     for name, count in counts.items()}
            found.update({key: run["workload"][key] for key in ("multiplies", "output_nonzeros")})
            self.assertEqual(found, {key: int(row[key]) for key in found}, row)

    def test_tilings(self):
        for row in table("reference/tilings.tsv"):
            tile = self.json("tile", matrix(row["matrix"]), "--k", "all",
                             *(f"--{key}={row[key]}" for key in ("strategy", "shape", "capacity")))
            tile.update({f"tile.{key}": extent for key, extent in tile["tile"].items()})
            for key in ("tile.rows", "tile.k", "tiles", "max_occupancy", "overbooked_tiles"):
                self.assertEqual(tile[key], int(row[key]), row)

    def test_formats(self):
        for row in table("formats/EXPECTED.tsv"):
            path = SHARED / "formats" / row["file"]
            self.same_size(self.json("info", path, *row["flags"].split()), row)
            self.same_size(self.json("info", "-", *row["flags"].split(), data=path.read_bytes()), row)

    def test_every_matrix_runs_with_defaults(self):
        for row in table("matrices/INDEX.tsv"):
            self.same_size(self.json("run", matrix(row["matrix"]))["workload"]["a"], row)

    def test_extensors_published_results(self):
        cycles, energy = [], []
        for row in table("reference/extensor-results.csv"):
            result, = self.json("run", matrix(row["matrix"]), "--b", "same", "--tiles", row["tiles"],
                                "--arch", "extensor-45nm")["results"]
            cycles.append(abs(result["cycles"] / int(row["cycles"]) - 1))
            energy.append(abs(result["energy_pj"] / 1e9 / float(row["energy_mj"]) - 1))
            for part, count in result["bytes"]["dram"].items():
                self.assertAlmostEqual(count / int(row[f"dram_{part}_bytes"]), 1, delta=0.1)
            steps = result["intersection"]["steps"] / int(row["teaal_intersection_steps"])
            self.assertAlmostEqual(steps, 1, delta=0.005)
        self.assertLessEqual(statistics.mean(cycles), 0.07)
        self.assertLessEqual(statistics.mean(energy), 0.15)

    def test_the_papers_speedups(self):
        document = self.json("reproduce", *map(matrix, PAPER), "--seeds", 2)
        agreement = document["summary"]["agreement"]
        self.assertEqual(agreement["matrices"], 5)
        self.assertLessEqual(agreement["speedup"]["overbooked_over_prescient"], 1.2)
        self.assertLessEqual(agreement["speedup"]["prescient"], 2)
        published = {row["matrix"]: row for row in table("reference/tailors-results.csv")}
        for found in document["matrices"]:
            validate(found["run"])
            self.assertEqual(found["published"]["speedup"]["overbooked"],
                             float(published[found["name"]]["speedup_OB_over_N"]))

    def test_the_collections_index_has_the_papers_suite(self):
        self.write("cache/ssstats.csv", (SHARED / "reference/ssstats.csv").read_bytes())
        listed = self.json("fetch", "--suite", "paper", "--list", "--cache", "cache",
                           "--mirror", (self.dir / "no-mirror").as_uri())["matrices"]
        self.assertEqual({(found["name"], found["nonzeros"]) for found in listed},
                         {(row["name"], int(row["nonzeros"]))
                          for row in table("reference/paper-suite.csv")})
