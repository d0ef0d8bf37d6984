"""The model against published figures, on real matrices that have been fetched.

They are looked for in the folder $TAILORS_MATRICES; without that, in the cache of `tailors fetch`
and in ../shared. A test that lacks one is skipped, or fails in CI or if $TAILORS_NEED_MATRICES is set.
"""
import os
import statistics
from pathlib import Path

from published import DRT, EXTENSOR, GAMMA, OUTERSPACE, PAPER, PAPER_UNFITTED
from real_data import SHARED, give_up
from support import Case, validate


def folders():
    if os.environ.get("TAILORS_MATRICES"):
        return [Path(os.environ["TAILORS_MATRICES"]).resolve()]
    caches = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return [Path(os.environ.get("TAILORS_CACHE") or caches / "tailors").resolve(),
            SHARED / "matrices", SHARED / "reconstructed"]


def find(name):
    found = (path for folder in folders() for ending in ("tar.gz", "mtx", "mtx.gz", "mat", "rb")
             for path in sorted(folder.rglob(f"{name}.{ending}")))
    return next(found, None)


class Published(Case):
    def matrices(self, names):
        paths = {name: find(name) for name in names}
        missing = " ".join(name for name, path in paths.items() if path is None)
        if missing:
            give_up(f"get the matrices with: tailors fetch {missing} --cache {folders()[0]}")
        return paths

    def test_extensors_results(self):
        cycles, energy = [], []
        for name, path in self.matrices(EXTENSOR).items():
            published = EXTENSOR[name]
            result, = self.json("run", path, "--b", "same", "--tiles", published.tiles,
                                "--arch", "extensor-45nm")["results"]
            cycles.append(abs(result["cycles"] / published.cycles - 1))
            energy.append(abs(result["energy_pj"] / 1e9 / published.energy_mj - 1))
            for part, count in result["bytes"]["dram"].items():
                self.assertAlmostEqual(count / published.dram_bytes[part], 1, delta=0.1)
            self.assertAlmostEqual(result["intersection"]["steps"] / published.teaal_steps, 1, delta=0.005)
        self.assertLessEqual(statistics.mean(cycles), 0.04)
        self.assertLessEqual(statistics.mean(energy), 0.15)

    def test_drts_results(self):
        paths = self.matrices({name for name, _, _ in DRT})
        for (name, size, split), (dram_bytes, cycles) in DRT.items():
            result, = self.json("run", paths[name], "--b", "same", "--arch", "drt", "--set",
                                f"glb.size={size}", "--set", f"glb.split={split}")["results"]
            self.assertEqual(tuple(result["bytes"]["dram"].values()), dram_bytes)
            self.assertAlmostEqual(result["cycles"] / cycles, 1, delta=0.1)

    def test_gammas_results(self):
        dram_bytes, cycles = [], []
        for name, path in self.matrices(GAMMA).items():
            result, = self.json("run", path, "--b=same", "--arch=gamma", "--set=reorder=affinity")["results"]
            dram_bytes.append(abs(sum(result["bytes"]["dram"].values()) / GAMMA[name][0] - 1))
            cycles.append(abs(result["cycles"] / GAMMA[name][1] - 1))
            self.assertEqual(result["caveats"], [])
        self.assertLessEqual(max(dram_bytes), 0.05)
        self.assertLessEqual(statistics.mean(cycles), 0.06)

    def test_outerspaces_bytes(self):
        for name, path in self.matrices(OUTERSPACE).items():
            result, = self.json("run", path, "--b=same", "--arch=outerspace")["results"]
            self.assertAlmostEqual(sum(result["bytes"]["dram"].values()) / sum(OUTERSPACE[name]), 1,
                                   delta=0.03)

    def test_the_papers_speedups(self):
        document = self.json("reproduce", *self.matrices(PAPER).values(), "--seeds", 2)
        agreement = document["summary"]["agreement"]
        self.assertEqual(agreement["matrices"], len(PAPER))
        self.assertLessEqual(agreement["speedup"]["overbooked_over_prescient"], 1.2)
        self.assertLessEqual(agreement["speedup"]["prescient"], 2)
        for found in document["matrices"]:
            validate(found["run"])

    def test_what_reproduces_on_eight_of_the_papers_matrices_and_what_does_not(self):
        paths = self.matrices(PAPER + PAPER_UNFITTED).values()
        document = self.json("reproduce", *paths, "--seeds", 1)
        agreement = document["summary"]["agreement"]
        self.assertEqual(agreement["matrices"], 8)
        self.assertLess(agreement["speedup"]["overbooked"], 1.55)
        # docs/paper.md says that these two do not reproduce, so it is out of date if they do.
        for found in document["matrices"]:
            if found["name"] in ("mc2depi", "cage12"):
                self.assertLess(found["speedup"]["overbooked_over_prescient"], 1.1)
                self.assertGreater(found["published"]["speedup"]["overbooked_over_prescient"], 5)
