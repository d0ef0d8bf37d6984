"""Tilers written in Python."""
import threading

import numpy as np
from common import SMALL, Case, random_matrix

import tailors


def swift(request):
    """Swiftiles again, from the request's own methods."""
    if request.nonzeros <= request.capacity:
        return request.bound
    positions = request.shape[0] * request.shape[1]
    rows, k = request.shape_of_size(request.capacity * positions // request.nonzeros)
    sample = request.sample((rows, k))
    return request.shape_of_size(rows * k * request.capacity // sample[int(request.y * len(sample) + 1e-9)])


class Tilers(Case):
    def setUp(self):
        super().setUp()
        self.workload = tailors.generate("rmat", 1000, nonzeros=6000)

    def test_a_tiler_can_allow_for_a_mask(self):
        seen = set()

        def squares(request):
            seen.add(request.capacity - request.capacity_at((16, 16)))
            return 16, 16

        result = self.workload.run(sram_size="64KB", pe_count=8, precision="int8", storage_a="bitmap",
                                   dram_bandwidth="8GB/s", clock="500MHz", variants=[squares])
        self.assertEqual(seen, {0, 32})
        self.assertEqual(result.results[0].buffers.pe.a.capacity, 1024 - 32)
        self.assertEqual(result.settings["dram.bytes_per_cycle"], 16)
        self.assertGreater(result.arithmetic.area_mm2, 0)
        with self.assertWarnsRegex(UserWarning, "index_bits"):
            self.workload.run(index_bits=4)

    def test_swiftiles_in_python_has_its_tiles_time_and_tax(self):
        for options in ({}, {"shape": "square", "seed": 4}, {"dataflow": "row-wise"}, {"b": "dense:40"}):
            ours, theirs = self.workload.run(SMALL, variants=[swift, "overbooked"], **options)
            self.assertEqual((ours.variant, ours.tiles, ours.cycles, ours.tax),
                             ("swift", theirs.tiles, theirs.cycles, theirs.tax))
        self.assertEqual(self.workload.tile(swift, 300).tile, self.workload.tile("swiftiles", 300).tile)
        self.assertTrue(self.workload.verify(SMALL, variants=swift))
        self.assertEqual(self.workload.trace(SMALL, variants=swift).replay().variants, ("swift",))
        self.assertEqual(self.workload.size(pe_capacity=200, variants=swift).results[0].variant, "swift")

    def test_whatever_it_measures_is_taxed(self):
        matrix = random_matrix()
        corner = matrix[:10, 190:].nnz

        def curious(request):
            self.assertEqual(len(request.occupancies((100, 100))), 6)
            self.assertEqual(request.occupancy(slice(10), slice(-10, None)), corner)
            self.assertEqual((request.to_scipy() != (matrix != 0)).nnz, 0)
            return np.int32(10**6), 7.0

        result = tailors.tile(matrix, curious, 100)
        self.assertEqual(result.tax.to_dict(), {"tiles": 8, "nonzeros": 2 * matrix.nnz + corner})
        self.assertEqual(result.tile.to_dict(), {"rows": 300, "k": 7})

    def test_its_exceptions_are_passed_on(self):
        class Mine(Exception):
            pass

        def broken(request):
            raise Mine(request.capacity)

        for job in (lambda: self.workload.run(SMALL, variants=["naive", broken]),
                    lambda: tailors.sweep([self.workload] * 3, {"y": [0.1, 0.2]}, variants=broken)):
            with self.assertRaises(Mine):
                job()
        for error, answer in ((TypeError, None), (TypeError, (1.5, 2)), (TypeError, (1, 2, 3)),
                              (ValueError, (0, 5)), (ValueError, (-1, 5))):
            with self.assertRaisesRegex(error, "wrong"):
                self.workload.run(variants=tailors.Tiler(lambda request: answer, "wrong"))
        self.assertEqual(self.workload.run(SMALL), tailors.generate("rmat", 1000, nonzeros=6000).run(SMALL))

    def test_an_edited_tiler_is_asked_again(self):
        def mine(request):
            return side, side

        for side in (30, 40):
            self.assertEqual(self.workload.run(SMALL, variants=mine)["mine"].tiles.glb, (side,) * 3)
            rows = tailors.sweep(self.workload, out="study", settings=SMALL, variants=mine)
            self.assertEqual(list(rows.tile_glb_k), [side])
        reused = [tailors.sweep(self.workload, out="study", variants=tailors.Tiler(mine, version=version))
                  .attrs["reused_rows"] for version in (1, 1, 2)]
        self.assertEqual(reused, [0, 1, 0])

    def test_names_are_checked(self):
        for variants in (lambda request: (1, 1), [swift, tailors.Tiler(lambda request: (1, 1), "swift")],
                         *(tailors.Tiler(swift, name) for name in ("guided", "OB", "dense"))):
            self.assertRaises(ValueError, self.workload.run, variants=variants)
        self.workload.run(variants=swift)
        self.assertRaisesRegex(ValueError, "give its function", self.workload.run, variants="swift")

    def test_a_request_that_is_kept_can_measure_no_more(self):
        kept = []
        tailors.tile(random_matrix(), tailors.Tiler(lambda asked: kept.append(asked) or (1, 1), "keep"), 9)
        self.assertEqual(kept[0].capacity, 9)
        self.assertRaises(RuntimeError, kept[0].to_scipy)
        self.assertRaises(RuntimeError, kept[0].sample, (4, 4))

    def test_it_runs_on_the_callers_thread_and_may_call_the_package(self):
        def asking(request):
            self.assertIs(threading.current_thread(), threading.main_thread())
            self.workload.run(SMALL)
            shape = tailors.tile(request.to_scipy(), "prescient", request.capacity).tile
            return shape.rows, shape.k

        ours, theirs = self.workload.run(SMALL, variants=[asking, "prescient"])
        self.assertEqual(ours.tiles.glb[2], theirs.tiles.glb[2])


class Timing(Case):
    def test_a_tiler_is_timed_beside_the_built_in_ones(self):
        calls = []

        def counted(request):
            calls.append(request.y)
            return swift(request)

        matrix = random_matrix()
        times = tailors.time_tilers(matrix, 200, counted, repeats=4, y=0.2)
        self.assertEqual([each.strategy for each in times],
                         ["dense", "prescient", "swiftiles", "refined", "counted"])
        self.assertEqual(calls, [0.2] * 5)
        self.assertEqual({len(each.timing.tiling_seconds_each) for each in times}, {4})
        once = tailors.tile(matrix, "swiftiles", 200, y=0.2)
        for name in ("swiftiles", "counted"):
            self.assertEqual((times[name].tile, times[name].tax), (once.tile, once.tax))
        self.assertRegex(str(times), "median us(.*\n)+counted ")
        self.assertEqual(len(times.to_frame()), 5)
        # A tiler of an earlier call is not a built-in one.
        self.assertEqual(len(tailors.time_tilers(matrix, 200, repeats=1)), 4)
        self.assertRaises(ValueError, tailors.time_tilers, matrix, 200, built_in=False)
