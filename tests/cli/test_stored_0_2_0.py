"""What release 0.2.0 stored opens whole, and the program still knows every name that it did.

Figures may change only with the model version. So they are all held while that is the release's. Under
a later one, what a file itself holds must still come back, and a replay must say whose counts it has.
"""
import json
import sys

from stored import STORED, StoredCase
from support import ROOT, TAILORS, codes_of, page_data, read_lines, untimed, validate

sys.path.append(str(STORED.parent))
from program_names import program_names  # noqa: E402

MODEL_VERSION = 5
# The keys of a variant's result that a replay copies from the trace.
TRACED = ("variant", "tiles", "position_space", "tax", "y", "chosen_settings")


def traced_part(run):
    def of_variant(result):
        tiles = {level: {operand: {key: buffer[key] for key in ("tiles", "occupancy")}
                         for operand, buffer in buffers.items()}
                 for level, buffers in result["buffers"].items()}
        return {"buffers": tiles, **{key: result[key] for key in TRACED if key in result}}

    return {"model_version": run["model_version"], "workload": run["workload"],
            "results": [of_variant(result) for result in run["results"]]}


def notes_of(document):
    return {(note["code"], note["variant"]) for note in document.get("notes", [])}


class Stored(StoredCase):
    release = "0.2.0"
    # Sentences may be reworded, and notes added.
    free_keys = {"version", "claim", "why", "notes"}

    def setUp(self):
        super().setUp()
        self.same_model = self.json("info", "matrices/road.mtx")["model_version"] == MODEL_VERSION

    def results(self):
        """Each stored result, with the arguments that made it."""
        for line in (self.dir / "commands.txt").read_text().splitlines():
            name, *arguments = line.split()
            yield name, arguments, untimed(self.stored(f"results/{name}.json"))

    def test_a_trace_that_counted_no_merges_takes_any_ways(self):
        few, unlimited = (self.json("replay", "traces/row-wise.trace", f"--set=merge.ways={ways}")["results"]
                          for ways in (2, "unlimited"))
        self.assertIn("long-rows", few[0]["caveats"])
        self.assertNotIn("long-rows", unlimited[0]["caveats"])

    def test_commands_give_the_results_that_they_did(self):
        for name, arguments, old in self.results():
            with self.subTest(name):
                new = self.json(*arguments)
                if arguments[0] == "replay":
                    self.holds(new, traced_part(old))
                    self.assertEqual("other-model-version" in codes_of(new, ""), not self.same_model)
                if self.same_model:
                    self.holds(new, old)
                    self.assertLessEqual(notes_of(old), notes_of(new))

    def test_traces_export_their_tiles(self):
        for trace in sorted(self.dir.glob("traces/*.trace")):
            with self.subTest(trace.name):
                self.assertEqual(self.json("export", trace)["model_version"], MODEL_VERSION)

    def test_results_follow_todays_schemas_and_make_pages(self):
        for name, arguments, old in self.results():
            with self.subTest(name):
                validate(self.stored(f"results/{name}.json"))
                if arguments[0] in ("run", "replay", "reproduce"):
                    run = old["matrices"][0]["run"] if arguments[0] == "reproduce" else old
                    self.holds(page_data(self, f"results/{name}.json")["runs"][0]["results"],
                               [{key: result[key] for key in ("variant", "cycles")}
                                for result in run["results"]])

    def test_a_sweep_merges_to_the_same_rows(self):
        self.merges_to_the_same_rows()

    def test_a_sweep_that_resumes_reuses_the_rows_of_its_own_model_only(self):
        _, err = self.call("sweep", "study.json", "--out", "sweep")
        self.assertIn("computed 0 rows and reused 4" if self.same_model else
                      f"rows of model version {MODEL_VERSION}", err)
        self.assertEqual(len(read_lines(self.dir / "sweep/results.jsonl")), 4)

    def test_architecture_files_give_the_settings_that_they_did(self):
        for name in ("machine.json", "sized-machine.json", "settings.json"):
            validate(self.stored(name), "architecture")
            self.assertEqual(self.call("settings", "--arch", name)[1], "")
        # A preset may change with the model. A file that gives every setting does not depend on one.
        for name in ("settings.json", "machine.json") if self.same_model else ("settings.json",):
            new = json.loads(self.call("settings", "--arch", name, "--json")[0])
            self.holds(new, {key: value for key, value in self.stored("settings.json").items()
                             if key != "arch"})

    def test_commands_flags_and_settings_remain(self):
        released = (self.dir / "program-names.txt").read_text().splitlines()
        self.assertEqual(set(released) - set(program_names(TAILORS, ROOT / "schemas")), set())
