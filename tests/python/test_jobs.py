"""Each call gives the document and the table that its command does."""
import copy
import html
import io
import json
import pickle
import re
import warnings

import numpy as np
import pandas as pd
import support
from common import SMALL, Case, figures, random_matrix
from support import untimed, validate

import tailors


class Jobs(Case):
    def setUp(self):
        super().setUp()
        self.path = self.generate()

    def test_documents_and_tables_are_the_programs(self):
        for command, result in (
                (["run", "--arch", "paper", "--set", "glb.capacity=65536"],
                 tailors.run(self.path, {"glb.capacity": 65536}, arch="paper")),
                (["run", *support.SMALL, "--variants", "guided,drt,best-y", "--b", "same", "--seed", "3"],
                 tailors.run(self.path, SMALL, variants=["guided", "drt", "best-y"], b="same", seed=3)),
                (["run", "--tiles", "500,250,100:50,20,10", "--set=sram.size=1MB", "--set=glb.split=1:2:1"],
                 tailors.run(self.path, {"sram": {"size": "1MB"}}, glb_split=(1, 2, 1),
                             tiles=[(500, 250, np.int64(100)), (50, 20, 10.0)])),
                (["tile", "--strategy", "swiftiles", "--capacity", "1K", "--y", "0.2"],
                 tailors.tile(self.path, "OB", "1K", y=np.float32(0.2))),
                (["size", "--within", "10%", "--set", "pe.capacity=200"],
                 tailors.size(self.path, pe_capacity=200, within=0.1)),
                (["verify", "--timing", *support.SMALL], tailors.verify(self.path, SMALL, timing=True))):
            with self.subTest(command):
                arguments = command[0], self.path, *command[1:]
                self.assertEqual(untimed(validate(result.to_dict())), untimed(self.json(*arguments)))
                self.assertEqual(repr(result), self.call(*arguments)[0].split("--details adds")[0].rstrip())
                if command[0] == "run":
                    self.assertEqual(result.details(), self.call(*arguments, "--details")[0].rstrip())
                self.assertGreater(len(result.to_frame()), 0)
                self.assertEqual(pickle.loads(pickle.dumps(result)), result)

    def test_a_result_contains_a_variant_by_either_name(self):
        result = tailors.run(self.path, SMALL, variants=["P", "OB"])
        self.assertEqual([name in result for name in ("overbooked", "OB", "naive", "N", "other", 0)],
                         [True, True, False, False, False, False])

    def test_a_trace_is_the_programs_and_replays_as_it_does(self):
        self.json("trace", self.path, "-o", "theirs.trace", *support.SMALL)
        trace = tailors.trace(self.path, SMALL)
        trace.save("ours.trace")
        self.assertEqual((self.dir / "ours.trace").read_bytes(), (self.dir / "theirs.trace").read_bytes())
        wanted = untimed(self.json("replay", "theirs.trace", "--set", "buffer=buffet"))
        for _ in range(2):  # A brief replay stays on the calling thread the second time.
            self.assertEqual(untimed(trace.replay(buffer="buffet").to_dict()), wanted)
            with self.assertRaisesRegex(ValueError, "only the hardware"):
                trace.replay(y=0.5)
            with self.assertWarnsRegex(tailors.TailorsWarning, "seed"):
                trace.replay(seed=5)
        self.assertEqual(untimed(tailors.replay("theirs.trace", {"buffer": "buffet"}).to_dict()), wanted)
        self.assertRaisesRegex(ValueError, "overwrite", trace.save, self.path)

    def test_tiles_are_those_of_export(self):
        variants = "prescient,overbooked,drt,uniform-occupancy"
        self.json("trace", self.path, "-o", "a.trace", "--variants", variants, *support.SMALL)
        exported = pd.read_csv(io.StringIO(self.call("export", "a.trace")[0]))
        result = tailors.run(self.path, SMALL, variants=variants)
        for (variant, level, operand), wanted in exported.groupby(["variant", "level", "operand"]):
            ours = result.tiles(variant, f"{level}.{operand}")
            wanted = wanted.iloc[:, 3:].dropna(axis=1).reset_index(drop=True)
            pd.testing.assert_frame_equal(ours, wanted, check_dtype=False)
            np.testing.assert_array_equal(result.occupancies(variant, f"{level}.{operand}"), ours.occupancy)
        np.testing.assert_array_equal(result.occupancies(), result.occupancies("overbooked", "glb.b"))
        self.assertRaises(KeyError, result.occupancies, "naive")
        self.assertRaises(ValueError, result.tiles, "drt", "dram")

    def test_occupancies_are_those_that_numpy_counts(self):
        matrix = random_matrix().tocoo()
        result = tailors.tile(matrix, "prescient", 100, shape="square")
        tiles = matrix.row // result.tile.rows * 1000 + matrix.col // result.tile.k
        np.testing.assert_array_equal(result.occupancies(), np.unique(tiles, return_counts=True)[1])

    def test_a_loaded_workload_gives_what_a_fresh_one_does(self):
        workload = tailors.load(self.path)
        for options in ({"y": 0.3}, {"b": "same"}, {}, {"dataflow": "row-wise"}, {"y": 0.3, "threads": 1}):
            self.assertEqual(workload.run(SMALL, **options), tailors.run(self.path, SMALL, **options))
        self.assertRaisesRegex(ValueError, "overwrite", workload.save, self.path)
        self.assertRaisesRegex(ValueError, "keep_zeros", workload.run, keep_zeros=True)
        self.assertEqual(tailors.load(self.path, undirected=True).run(),
                         tailors.run(self.path, undirected=True))

    def test_a_generated_matrix_is_the_programs_and_stays_synthetic(self):
        workload = tailors.generate("rmat", 1000, nonzeros=6000)
        self.assertEqual(figures(workload.run(SMALL).to_dict()),
                         figures(tailors.run(self.path, SMALL).to_dict()))
        workload.save("saved.mtx.gz")
        for result in (workload.run(), tailors.run("saved.mtx.gz"), tailors.run(np.eye(1000), b=workload)):
            self.assertIn("synthetic", [note.code for note in result.notes])
            self.assertIn("synthetic", result._repr_html_())

    def test_a_precision_may_be_a_numpy_type(self):
        for precision in (np.float32, np.dtype("float32"), "fp32"):
            self.assertEqual(tailors.run(self.path, precision=precision).settings["precision"], "fp32")

    def test_a_results_settings_make_it_again(self):
        result = tailors.run(self.path, arch="paper", sram_size="2MB", pe_size="8KB", shape="square")
        with warnings.catch_warnings(action="ignore"):
            self.assertEqual(tailors.run(self.path, result.settings).results, result.results)

    def test_a_variant_is_found_by_any_of_its_names(self):
        for job in (tailors.run, tailors.size, tailors.verify):
            result = job(self.path, variants=["P", "OB"])
            self.assertEqual({result[name].variant for name in ("OB", "swiftiles", -1)}, {"overbooked"})
            self.assertRaises(KeyError, result.__getitem__, "N")

    def test_a_copy_cannot_change_a_result(self):
        result = tailors.run(self.path)
        result.to_dict()["results"].clear()
        result.settings.clear()
        self.assertEqual((len(result), result.settings["y"]), (3, 0.1))
        self.assertRaises(AttributeError, setattr, result["naive"], "cycles", 1)
        self.assertEqual(len(copy.deepcopy(result).occupancies()), 1)
        self.assertRaisesRegex(ValueError, "no tiles", pickle.loads(pickle.dumps(result)).occupancies)

    def test_what_the_first_release_stored_opens(self):
        stored = support.ROOT / "tests/compat/stored"
        documents = [json.loads(path.read_text()) for path in stored.glob("*/*.json")]
        runs = [document for document in documents if document.get("schema") == "tailors.run/1"]
        traces = list(stored.glob("*/*.trace"))
        self.assertTrue(runs and traces)
        for document in runs:
            self.assertEqual(tailors.Result.from_dict(document)[0].cycles, document["results"][0]["cycles"])
        for path in traces:
            self.assertEqual(untimed(tailors.replay(path).to_dict()), untimed(self.json("replay", path)))

    def test_errors_are_pythons_own(self):
        self.write("bad.mtx", support.BANNER + "2 2 1\n1 x\n")
        for error, words, matrix, options in (
                (FileNotFoundError, "none.mtx", "none.mtx", {}), (IsADirectoryError, "read", ".", {}),
                (FileNotFoundError, "none.mtx", self.path, {"b": "none.mtx"}),
                (FileNotFoundError, "-", "-", {}),
                (FileNotFoundError, "open", b"caf\xe9.mtx", {}), (ValueError, "bad.mtx:3", "bad.mtx", {}),
                (ValueError, "glb.capacity", self.path, {"glb_capacty": 1}),
                (ValueError, "y", self.path, {"y": 2}),
                (ValueError, "threads", self.path, {"threads": 0}),
                (TypeError, "y", self.path, {"y": object()}),
                (ValueError, "cache", self.path, {"buffer": "cache"}),
                (TypeError, "dict", self.path, {"settings": ["y=0.1"]})):
            with self.subTest(options), self.assertRaisesRegex(error, words):
                tailors.run(matrix, **options)

    def test_warnings_point_at_the_callers_line(self):
        for job, words in ((lambda: tailors.run(self.path, variants="prescient", y=0.3), "y=0.3"),
                           (lambda: tailors.load(self.path, glb_size="1MB"), "glb.size"),
                           (lambda: tailors.load(self.path, arch="paper"), "arch"),
                           (lambda: tailors.run(random_matrix(), ids="one"), "ids"),
                           (lambda: tailors.size(self.path, within=5), "500%"),
                           (lambda: tailors.run(self.path, {"y": 0.2}, y=0.3), "y=0.2"),
                           (lambda: tailors.run(self.path, {"b": "same"}, b="dense:2"), "same"),
                           (lambda: tailors.tile(self.path, "prescient", 99, b="same"), "b has")):
            with self.subTest(words), self.assertWarnsRegex(tailors.TailorsWarning, words) as caught:
                job()
            self.assertEqual(caught.filename, __file__)
        self.assertRaises(tailors.TailorsWarning, tailors.run, self.path, variants="prescient", y=0.3)

    def test_a_generated_workload_has_its_kinds_name_unless_given_one(self):
        self.assertEqual(tailors.generate("RMAT", 100).name, "rmat")
        workload = tailors.generate("rmat", 100, name="mine").run().workload
        self.assertEqual((workload.name, workload.a.synthetic), ("mine", True))

    def test_a_notebook_shows_every_note(self):
        result = tailors.generate("rmat", 2000).run(SMALL, variants="prescient,best-y,uniform-occupancy")
        shown = html.unescape(result._repr_html_())
        self.assertTrue(any(note.variant for note in result.notes))
        for note in result.notes:
            self.assertRegex(shown, f"<li>[^<]*{note.variant}[^<]*{re.escape(note.text)}")

    def test_names_stay_text_in_a_notebook(self):
        result = tailors.run(random_matrix(), name="<img src=x>")
        for shown in (result._repr_html_(), tailors.report(result)._repr_html_()):
            self.assertNotIn("<img", shown)
        self.assertIn("&lt;img src=x&gt;", result._repr_html_())
        self.assertIn(f"<td>{result['naive'].cycles:,}</td>", result._repr_html_())
