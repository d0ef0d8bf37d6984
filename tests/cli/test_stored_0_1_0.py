"""What release 0.1.0 stored opens whole."""
import json

from stored import StoredCase
from support import codes_of, page_data, read_lines, untimed, validate


class Stored(StoredCase):
    release = "0.1.0"

    def test_traces_give_the_results_that_they_did(self):
        paper = self.write("paper.json", json.dumps(self.stored("replayed.json")["settings"]))
        for name, arguments in (("sparse", ["sparse.trace"]), ("dense", ["dense.trace"]),
                                ("replayed", ["sparse.trace", "--arch", paper])):
            self.holds(self.json("replay", *arguments), untimed(self.stored(f"{name}.json")))
        self.assertEqual(self.json("export", "sparse.trace")["model_version"], 1)

    def test_traces_say_what_their_model_left_out(self):
        run = self.json("replay", "sparse.trace")
        self.assertIn("other-model-version", codes_of(run, ""))
        self.assertEqual([note["variant"] for note in run["notes"] if note["code"] == "whole-run"],
                         ["uniform-occupancy"])
        self.assertIn("whole-run", codes_of(self.json("replay", "dense.trace"), "prescient"))

    def test_results_follow_todays_schemas_and_make_pages(self):
        for name, note in (("sparse", "whole-run"), ("dense", "whole-run"),
                           ("replayed", "cut-for-other-hardware"), ("reproduce", "operands-only")):
            document = validate(self.stored(f"{name}.json"))
            run = document["matrices"][0]["run"] if name == "reproduce" else document
            data = page_data(self, f"{name}.json")
            self.assertEqual([(result["variant"], result["cycles"]) for result in data["runs"][0]["results"]],
                             [(result["variant"], result["cycles"]) for result in run["results"]])
            self.assertIn(note, [each["code"] for each in data["notes"]])
        self.holds(data["paper"]["summary"], document["summary"])

    def test_a_sweep_merges_to_the_same_rows(self):
        self.merges_to_the_same_rows()

    def test_a_sweep_that_resumes_does_not_mix_models(self):
        _, err = self.call("sweep", "study.json", "--out", "sweep")
        self.assertIn("rows of model version 1", err)
        rows = read_lines(self.dir / "sweep/results.jsonl")
        today = self.json("info", "matrices/road.mtx")["model_version"]
        self.assertEqual([row["model_version"] for row in rows], [today] * 4)

    def settings_under(self, name):
        validate(self.stored(name), "architecture")
        out, err = self.call("settings", "--arch", name, "--json")
        self.assertEqual(err, "")
        return json.loads(out)

    def test_an_architecture_file_keeps_its_keys_and_follows_its_preset(self):
        settings = self.settings_under("machine.json")
        followed = {f"energy.{action}" for action in settings["energy.by_size"].split(",")}
        self.assertEqual(len(followed), 4)
        self.assertEqual(settings["schedule"], "gangs")
        followed.add("schedule")
        self.holds(settings, {key: value for key, value in self.stored("settings.json").items()
                              if key not in followed})

    def test_a_results_settings_make_the_result_again(self):
        settings = self.settings_under("settings.json")
        self.holds(settings, self.stored("settings.json"))
        self.assertEqual([settings[key] for key in ("levels", "energy.by_size", "sram.node")],
                         ["independent", "none", "45nm"])
        old = self.stored("sparse.json")
        machine = self.write("a.json", json.dumps(old["settings"]))
        new = self.json("run", "matrices/rmat.mtx", "--arch", machine)
        self.holds(new["results"][:3], old["results"][:3])
