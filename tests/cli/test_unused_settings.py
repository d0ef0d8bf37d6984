"""A setting that is given takes effect, or gets a warning or an error that names it."""
import json

from support import SMALL, Case, read_lines

TILES = ("--tiles", "90,90,90:9,9,9")


class UnusedSettings(Case):
    def setUp(self):
        super().setUp()
        self.generate()

    def warnings(self, *arguments):
        lines = self.call(*arguments)[1].splitlines()
        return [line.removeprefix("tailors: warning: ") for line in lines
                if "warning" in line and "smaller than one PE's buffer" not in line]

    def test_one_operands_capacity_wins_over_that_of_both(self):
        self.write("study.json", json.dumps({"matrices": ["a.mtx"], "settings": {"glb.capacity.a": 400}}))
        for source in (("a.mtx", "--set", "glb.capacity.a=400"), ("study.json",),
                       ("a.mtx", "--grid", "glb.capacity.a=400")):
            sweep = ("sweep", *source, "--grid", "glb.capacity=800,900", "--out", "out")
            self.assertEqual(self.warnings(*sweep), [])
            self.assertEqual([(row["settings"]["glb.capacity.a"], row["settings"]["glb.capacity.b"])
                              for row in read_lines(self.dir / "out/results.jsonl")],
                             [(400, 800), (400, 900)])
        settings = self.json("run", "a.mtx", "--set", "pe.capacity.b=7", "--set", "pe.capacity=9")["settings"]
        self.assertEqual((settings["pe.capacity.a"], settings["pe.capacity.b"]), (9, 7))

    def test_fixed_tiles_run_beside_the_variants_listed_with_them(self):
        run = self.json("run", "a.mtx", *TILES, "--variants", "prescient,fixed")
        self.assertEqual([result["variant"] for result in run["results"]], ["prescient", "fixed"])

    def test_the_demo_says_why_it_takes_no_file(self):
        self.fails(["demo", "--b", "a.mtx"], "'a.mtx' would be a file", status=2)

    def test_each_command_warns_of_what_it_cannot_use(self):
        self.json("trace", "a.mtx", *SMALL, "-o", "a.trace")
        self.write("split.json", '{"glb.capacity.a": 500}')
        for arguments, unused in (
                (("replay", "a.trace", "--seed", 7), "seed=7"),
                (("run", "a.mtx", *TILES, "--variants", "prescient"), "variants=prescient"),
                (("run", "a.mtx", *TILES, "--y", 0.5), "y=0.5"),
                (("run", "a.mtx", "--set", "y=0.2", "--y", 0.5), "y=0.2"),
                (("run", "a.mtx", "--objective", "energy"), "objective=energy"),
                (("run", "a.mtx", "--arch", "idealised", "--set", "schedule_budget=9"), "schedule_budget=9"),
                (("run", "a.mtx", "--arch", "paper", "--set", "energy.adder.add=1"), "energy.adder.add=1"),
                (("run", "a.mtx", "--arch", "paper", "--arch", "extensor"), "--arch paper"),
                (("run", "a.mtx", "--arch", "split.json", "--set", "glb.capacity=900"), "glb.capacity.a=500"),
                (("sweep", "a.mtx", "--y", 0.3, "--grid", "y=0.1,0.2", "--dry-run"), "y=0.3"),
                (("sweep", "a.mtx", "--grid", "y=0.3", "--grid", "y=0.1,0.2", "--dry-run"), "y=0.3"),
                (("sweep", "a.mtx", "--shards", 4, "--dry-run"), "--shards"),
                (("size", "a.mtx", "--set", "glb.capacity.b=900"), "glb.capacity.b=900"),
                (("verify", "a.mtx", "--set", "output_counts=sampled"), "output_counts=sampled"),
                (("reproduce", "a.mtx", "--seeds", 1, "--set", "variants=naive"), "variants=naive"),
                (("tile", "a.mtx", "--strategy", "prescient", "--capacity", 99, "--k", 3), "k=3"),
                (("info", "a.mtx", "--seed", 2), "seed=2"),
                (("demo", "--set", "ids=one", "--variants", "prescient"), "ids=one"),
                (("generate", "rmat", "--rows", 9, "--bandwidth", 2), "--bandwidth")):
            self.assertEqual([warning.split(" has no effect: ")[0] for warning in self.warnings(*arguments)],
                             [unused], arguments)

    def test_settings_that_take_effect_get_no_warning(self):
        for arguments in (("run", "a.mtx", *SMALL, "--y", 0.2, "--k", "all", "--seed", 3, "--keep-zeros"),
                          ("run", "a.mtx", "--shape", "square", "--b", "same", "--set", "glb.fifo=9"),
                          ("sweep", "a.mtx", "--set", "glb.fifo=9", "--grid", "buffer=buffet,tailor",
                           "--dry-run")):
            self.assertEqual(self.warnings(*arguments), [])
