"""tailors.compare and its figures."""
import json
import pickle

import matplotlib.pyplot as plt
from common import Case, random_matrix
from designs import DESIGNS, MACHINE, make_matrices, rows_of
from support import validate

import tailors

SETTINGS = {"sram.size": "64KB", "pe.count": 8}


class Compare(Case):
    def setUp(self):
        super().setUp()
        self.addCleanup(plt.close, "all")

    def test_it_gives_what_the_program_does(self):
        comparison = tailors.compare(make_matrices(self), SETTINGS, b="same", baseline="gamma", out="study")
        call = ("compare", "in", *MACHINE, "--b", "same", "--baseline", "gamma", "--out", "study")
        self.assertIn("computed 0 rows", self.call(*call)[1])
        self.assertEqual(validate(comparison.to_dict()), self.json(*call))
        self.assertEqual(str(comparison), self.call(*call)[0])
        self.assertEqual(comparison["gamma"].speedup, 1)
        self.assertEqual(list(comparison.to_frame()["cycles"]), [row.cycles for row in comparison.rows])
        self.assertEqual(pickle.loads(pickle.dumps(comparison)), comparison)
        self.assertEqual(tailors.Comparison.from_dict(self.json(*call)), comparison)
        for source in (comparison, "study"):
            self.assertIn('"page":"compare"', tailors.report(source).html)
        with self.assertRaisesRegex(ValueError, "incomplete"):
            tailors.Comparison.from_dict({"schema": "tailors.compare/1"})

    def test_matrices_in_memory_files_as_designs_and_wrong_calls(self):
        self.write("mine.json", json.dumps({"extends": "gamma", "merge.ways": 4}))
        comparison = tailors.compare({"007": random_matrix()}, designs=["gamma", self.dir / "mine.json"])
        self.assertEqual(comparison.to_frame()[["matrix", "design"]].values.tolist(),
                         [["007", "gamma"], ["007", "mine"]])
        self.assertGreater(comparison.rows[1].cycles_spent.merging, comparison.rows[0].cycles_spent.merging)
        with self.assertRaisesRegex(KeyError, "gamma, mine"):
            comparison["drt"]
        with self.assertRaisesRegex(ValueError, "sram.size"):
            tailors.compare(random_matrix(), glb_size="1MB")
        for designs in ([], {"dataflow": "outer"}, [{"dataflow": "outer"}]):
            with self.assertRaisesRegex(TypeError, "architecture files"):
                tailors.compare(random_matrix(), designs=designs)

    def test_the_bars_are_the_documents_figures(self):
        comparison = tailors.compare(make_matrices(self), SETTINGS)
        others = [design for design in comparison.designs if design.name != "extensor-p"]
        for free in (False, True):
            ax = tailors.plot.speedups(comparison, free_intersection=free)
            self.assertEqual([text.get_text() for text in ax.get_xticklabels()][2:],
                             ["road (synthetic)", "geometric mean"])
            for design, mean in zip(others, ax.patches[3::4], strict=True):
                self.assertAlmostEqual(1 + mean.get_height(),
                                       design.speedup_with_free_intersection if free else design.speedup)
            self.assertEqual("pay for skip-ahead" in " ".join(ax.texts[-1].get_text().split()), not free)
        for figure, key in (("time", "cycles"), ("traffic", "dram_bytes"), ("energy", "energy_pj")):
            ax = tailors.plot.breakdown(comparison, figure)
            for place, name in enumerate(DESIGNS):
                length = sum(bar.get_width() for bar in ax.patches[place::len(DESIGNS)])
                pairs = zip(*(rows_of(comparison.to_dict(), each) for each in (name, "extensor-p")))
                self.assertAlmostEqual(length, sum(ours[key] / base[key] for ours, base in pairs) / 3)
            if figure == "time":
                self.assertAlmostEqual(ax.patches[0].get_width(), ax.patches[4].get_width(), 4,
                                       "All designs multiply for as long.")
            self.assertIn("synthetic", ax.texts[-1].get_text())
            ax.figure.savefig("figure.svg")

    def test_a_grid_needs_a_machine_chosen_and_has_a_front(self):
        comparison = tailors.compare(random_matrix(), designs="gamma,sparch", grid={"pe.count": [4, 16]})
        with self.assertRaisesRegex(ValueError, "point=0"):
            tailors.plot.speedups(comparison)
        bar, = tailors.plot.speedups(comparison, point=1).patches
        self.assertAlmostEqual(1 + bar.get_height(), comparison["sparch", 1].speedup)
        ax = tailors.plot.pareto(comparison, "area", "energy")
        self.assertEqual([list(dot) for dot in ax.collections[0].get_offsets()],
                         [[each.area_mm2, each.geomean_energy_pj * 1e-9] for each in comparison.designs[::2]])
        self.assertIn("Bandwidth has no area", " ".join(ax.texts[-1].get_text().split()))
