"""The figures show the results' own numbers, and what qualifies them."""
import io
import statistics

import matplotlib.pyplot as plt
import numpy as np
from common import SMALL, Case, random_matrix

import tailors
from tailors import plot


class Plots(Case):
    def setUp(self):
        super().setUp()
        self.addCleanup(plt.close, "all")
        self.graph = tailors.generate("rmat", 2000)
        self.matrices = {"graph": self.graph, r"$\nonsense$": random_matrix()}

    def drawn(self, ax):
        """The footnote must lie under the axis's labels, and within the figure."""
        ax.figure.savefig(io.BytesIO())
        renderer = ax.figure.canvas.get_renderer()
        footnote = ax.texts[-1].get_window_extent(renderer)
        self.assertTrue(0 <= footnote.y0 < footnote.y1 < ax.xaxis.get_tightbbox(renderer).y0, footnote)
        self.assertLessEqual(footnote.x1, ax.figure.bbox.x1)
        return ax

    def test_bars_are_the_gains_and_their_mean(self):
        frame = tailors.sweep(self.matrices, settings=SMALL)
        for options, column in (({}, "speedup_over_prescient"),
                                ({"measure": "energy", "baseline": "naive"}, "energy_saving"),
                                ({"baseline": "P"}, "speedup_over_prescient"),
                                ({"baseline": "N", "variants": ["P", "OB"]}, "speedup")):
            ax = self.drawn(plot.gains(frame, **options))
            wanted = list(frame[frame.variant == "overbooked"][column])
            np.testing.assert_allclose([1 + bar.get_height() for bar in ax.containers[-1]],
                                       [*wanted, statistics.geometric_mean(wanted)])
        self.assertIn("graph (synthetic)", [label.get_text() for label in ax.get_xticklabels()])
        self.assertRegex(ax.texts[-1].get_text(), r"Estimates\. Notes: [\s\S]*synthetic")
        self.assertNotIn(";", ax.texts[-1].get_text())
        result = self.graph.run(SMALL)
        self.assertAlmostEqual(1 + plot.gains(result).containers[0][0].get_height(), result.headline.speedup)

    def test_points_of_a_grid_are_never_averaged_unseen(self):
        frame = tailors.sweep(self.matrices, {"y": [0.1, 0.5], "glb.size": ["48KB", "96KB"], "seed": [1, 2]},
                              pe_capacity=200, pe_count=8)
        self.assertRaisesRegex(ValueError, "differ in glb.size, y, seed:", plot.gains, frame)
        ax = self.drawn(plot.gain_against(frame, "y"))
        self.assertEqual([line.get_label() for line in ax.lines[:2]], ["glb.size=48 KiB", "glb.size=96 KiB"])
        rows = frame[(frame.variant == "overbooked") & (frame["glb.size"] == 48 * 1024)]
        np.testing.assert_allclose(ax.lines[0].get_ydata(),
                                   rows.groupby("y").speedup_over_prescient.agg(statistics.geometric_mean))
        self.assertIn("2 matrices and 2 seeds", ax.texts[-1].get_text())
        self.assertEqual(len(self.drawn(plot.gain_against(frame, "glb_size")).get_xticks()), 2)
        self.assertRaises(KeyError, plot.gain_against, frame, "pe.size")

    def test_words_can_be_swept(self):
        results = [self.graph.run(SMALL, shape=shape) for shape in ("k-first", "square")]
        ax = self.drawn(plot.gain_against(results, "shape"))
        np.testing.assert_allclose(ax.lines[0].get_ydata(), [result.headline.speedup for result in results])

    def test_the_distribution_crosses_the_capacity_at_the_overbooking_rate(self):
        result = self.graph.run(SMALL, y=0.4)
        _, own = plt.subplots(layout="constrained")
        ax = self.drawn(plot.occupancy(result, "pe.a", ax=own))
        occupancy, share = ax.lines[1].get_data()
        rate = result["overbooked"].buffers.pe.a.overbooking_rate
        self.assertTrue(ax is own and rate > 0)
        self.assertAlmostEqual(np.asarray(share)[np.asarray(occupancy) <= 200][-1], 100 * (1 - rate))
        self.drawn(plot.occupancy(self.graph.tile("swiftiles", 500)))

    def test_the_map_marks_the_tiles_that_overbook(self):
        result = self.graph.run(SMALL, y=0.4, shape="square",
                                variants="naive,overbooked,drt,uniform-occupancy")
        cells = self.drawn(plot.tile_map(result)).collections[0].get_array()
        tiles = result["overbooked"].buffers.glb.b
        self.assertEqual((cells.count(), (cells > 100).sum()), (tiles.tiles, tiles.overbooked_tiles))
        self.assertGreater(tiles.overbooked_tiles, 0)
        self.assertIn("fullest", self.drawn(plot.tile_map(result, "naive", "pe.a")).texts[-1].get_text())
        self.assertEqual(len(self.drawn(plot.tile_map(result, "drt")).lines),
                         result["drt"].buffers.glb.b.tiles)
        self.assertRaisesRegex(ValueError, "no map", plot.tile_map, result, "uniform-occupancy")
