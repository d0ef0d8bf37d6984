"""Policies written in Python, and the order of the rows."""
import numpy as np
from common import SMALL, Case, figures, random_matrix

import tailors

CACHES = [{**SMALL, "dataflow": dataflow, "buffer": "cache", "variants": "untiled"}
          for dataflow in ("row-wise", "outer")]


def belady(request):
    return -request.next


def costs(result):
    return [(each.nonzeros.to_dict(), each.cycles, each.energy_pj) for each in result.results]


class Policies(Case):
    def setUp(self):
        super().setUp()
        self.workload = tailors.generate("rmat", 1000, nonzeros=6000)

    def test_a_grid_numbers_its_lambdas(self):
        rows = tailors.sweep(self.workload, {"cache.policy": [lambda r: r.time, lambda r: r.count]},
                             settings=CACHES[0])
        self.assertEqual(list(rows["cache.policy"]), ["lambda", "lambda2"])

    def test_a_tiles_occupancies_are_in_the_new_order(self):
        for method in ("none", "rcm", "random"):
            tile = tailors.tile(self.workload, "prescient", 300, reorder=method)
            self.assertEqual(tile.occupancies().max(), tile.max_occupancy, method)

    def test_the_built_in_ones_can_be_written_in_a_line(self):
        run = self.workload.run
        for cache in CACHES:
            self.assertEqual(costs(run(cache, cache_policy=lambda request: request.time)), costs(run(cache)))
            own = run(cache, cache_policy=belady)
            self.assertEqual(costs(own),
                             costs(run(cache, cache_policy="lookahead", cache_lookahead="unlimited")))
            self.assertEqual(own.settings["cache.policy"], "belady")
            self.assertIn("own-policy", [note.code for note in own.notes])
        for dataflow in ("inner", "row-wise", "outer"):
            own, built_in = (run(SMALL, dataflow=dataflow, y=0.5, keep=keep) if dataflow != "outer" else
                             run(SMALL, dataflow=dataflow, keep=keep)
                             for keep in (lambda request: request.reads, "most-read"))
            self.assertEqual(own[-1].nonzeros.to_dict(), built_in[-1].nonzeros.to_dict())

    def test_a_cache_policy_is_called_once_with_arrays_that_agree(self):
        requests = []
        result = self.workload.run(CACHES[0], cache_policy=lambda each: requests.append(each) or each.count)
        request, = requests
        self.assertEqual(request.nonzeros.sum(), result.workload.multiplies)
        again = request.next < len(request)
        np.testing.assert_array_equal(request.rows[request.next[again]], request.rows[again])
        np.testing.assert_array_equal(request.count[request.next[again]], request.count[again] + 1)
        self.assertEqual((request.count == 1).sum(), len(set(request.rows)))

    def test_verify_checks_even_a_policy_that_draws_at_random(self):
        draw = np.random.default_rng(1)

        def at_random(request):
            return draw.random(len(request))

        for settings in [*({**cache, "cache.policy": at_random} for cache in CACHES),
                         {**SMALL, "keep": at_random, "variants": "untiled"}]:
            self.assertTrue(self.workload.verify(settings, timing=True).ok)

    def test_an_edited_function_is_run_anew_under_its_old_name(self):
        for cache in CACHES:
            trace = self.workload.trace(cache)
            for job in (lambda **own: self.workload.run(cache, **own), trace.replay):
                best, worst = (job(cache_policy=tailors.Policy(function, "mine"))[0]
                               for function in (belady, lambda request: request.next))
                self.assertLess(best.nonzeros.dram.b, worst.nonzeros.dram.b)
                self.assertLess(best.cycles, worst.cycles)

    def test_a_trace_remembers_its_policy_and_a_file_only_its_name(self):
        trace = self.workload.trace(CACHES[0], cache_policy=tailors.Policy(belady, "only-here"))
        self.assertEqual(costs(trace.replay()), costs(self.workload.run(CACHES[0], cache_policy=belady)))
        trace.save("t.trace")
        with self.assertRaisesRegex(ValueError, "give its function"):
            tailors.replay("t.trace")
        self.fails(["replay", "t.trace"], "a policy of the program that made this file", status=2)
        self.json("replay", "t.trace", "--set=cache.policy=lru")

    def test_a_sweep_reuses_only_the_rows_of_a_version_and_the_program_draws_it(self):
        def reused(policy):
            return tailors.sweep(self.workload, {"cache.policy": ["lru", policy]}, "out",
                                 CACHES[0]).attrs["reused_rows"]

        versioned = tailors.Policy(belady, version=1)
        self.assertEqual([reused(policy) for policy in (belady, belady, versioned, versioned)], [0, 1, 1, 2])
        self.json("report", "out", "-o", "page.html")

    def test_a_wrong_answer_is_refused_with_the_reason(self):
        for function, reason in ((lambda request: None, "not None"), (lambda request: [1, 2], "of shape"),
                                 (lambda request: request.time << 54, "would round"),
                                 (lambda request: request.time * np.nan, "NaN")):
            with self.assertRaisesRegex(ValueError, reason):
                self.workload.run(CACHES[0], cache_policy=function)
        with self.assertRaises(ZeroDivisionError):
            self.workload.verify(SMALL, variants="untiled", keep=lambda request: 1 // 0)
        with self.assertRaisesRegex(ValueError, "cannot be called 'LRU'"):
            self.workload.run(CACHES[0], cache_policy=tailors.Policy(belady, "LRU"))

    def test_the_order_gives_the_matrix_that_is_run(self):
        matrix = random_matrix(200, 200)
        order = tailors.reorder(matrix, "rcm")
        ours = figures(tailors.run(matrix, SMALL, variants="P", reorder="rcm").to_dict())
        theirs = figures(tailors.run(matrix[order][:, order], SMALL, variants="P").to_dict())
        self.assertEqual(ours[1][0]["buffers"], theirs[1][0]["buffers"])
