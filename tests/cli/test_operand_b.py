"""B has settings of its own, and may be random."""
import numpy as np

from packing import saved
from support import BANNER, Case, read_rows, untimed


class OperandB(Case):
    def setUp(self):
        super().setUp()
        self.write("graph.txt", "0 1\n1 2\n2 3\n")

    def size_of_b(self, *arguments):
        b = self.json("run", *arguments)["workload"]["b"]
        return b["rows"], b["cols"], b["nonzeros"]

    def test_undirected_mirrors_only_its_own_operand(self):
        self.write("b.mtx", BANNER + "4 4 2\n1 2\n3 1\n")
        self.assertEqual(self.size_of_b("graph.txt", "--undirected", "--b", "b.mtx"), (4, 4, 2))
        self.assertIn("b.undirected", self.call("run", "graph.txt", "--undirected", "--b", "b.mtx")[1])
        run = self.json("run", "graph.txt", "--b", "b.mtx", "--b-undirected")
        self.assertEqual([run["workload"][side]["nonzeros"] for side in "ab"], [3, 4])

    def test_a_graph_and_its_features_come_from_one_file(self):
        self.write("g.npz",
                   saved(lambda out: np.savez(out, edge_index=[[0, 1, 2], [1, 2, 3]], x=np.eye(4, 5))))
        self.assertEqual(self.size_of_b("g.npz", "--b", "g.npz", "--set", "b.member=x"), (4, 5, 4))
        self.assertIn("--b-member", self.call("run", "g.npz", "--b", "g.npz")[1])
        self.assertIn("b.member=x has no effect", self.call("run", "g.npz", "--b-member", "x")[1])

    def test_b_has_its_own_format_columns_and_ids(self):
        self.write("b.csv", "7,1,1\n7,4,2\n7,2,9\n")
        self.assertEqual(self.size_of_b("graph.txt", "--b", "b.csv", "--b-format", "triplets", "--b-columns",
                                        "2,3,1", "--b-ids", "one"), (4, 9, 3))

    def test_a_call_that_gave_both_the_same_flags_still_works(self):
        call = (self.write("ones.txt", "1 2\n2 3\n3 4\n"), "--ids", "one", "--b", "ones.txt")
        self.assertEqual(self.size_of_b(*call), (4, 4, 3))
        self.assertIn("b.ids", self.call("run", *call)[1])
        self.write("tall.txt", "0 1 5\n3 0 2\n2 1 0\n")
        self.assertEqual(self.size_of_b(self.write("a.txt", "0 3 1\n"), "--format", "triplets", "--b",
                                        "tall.txt"),
                         (4, 2, 2))

    def test_a_random_b_is_synthetic_and_follows_the_seed(self):
        self.generate()
        runs = [self.json("run", "a.mtx", "--b", "random:200:30%", "--seed", seed, "--threads", threads)
                for seed, threads in ((1, 1), (1, 3), (2, 1))]
        self.assertEqual(untimed(runs[0]), untimed(runs[1]))
        b = runs[0]["workload"]["b"]
        self.assertEqual((b["rows"], b["cols"], b["synthetic"]), (1000, 200, True))
        self.assertAlmostEqual(b["nonzeros"], 60_000, delta=1000)
        self.assertNotEqual(b["hash"], runs[2]["workload"]["b"]["hash"])
        self.json("sweep", "a.mtx", "--b", "random:200:30%", "--grid", "seed=1,2", "--out", "seeds")
        self.assertEqual({row["multiplies"]
                          for row in read_rows(self.dir / "seeds/results.csv", "sweep-row")},
                         {run["workload"]["multiplies"] for run in runs})
        self.json("sweep", "graph.txt", "--b", "random:8:0.5", "--out", "real")
        self.assertTrue(read_rows(self.dir / "real/results.csv", "sweep-row")[0]["synthetic"])
        for wrong in ("random:8", "random:0:0.5", "random:8:0", "random:8:50", "random:N:0.5"):
            self.fails(["run", "graph.txt", "--b", wrong], "b: ", status=2)
