"""The readers, on files that other people made."""
from real_data import SHARED, SharedCase, table


class RealFiles(SharedCase):
    def test_formats(self):
        for row in table("formats/EXPECTED.tsv"):
            path = SHARED / "formats" / row["file"]
            self.same_size(self.json("info", path, *row["flags"].split()), row)
            self.same_size(self.json("info", "-", *row["flags"].split(), data=path.read_bytes()), row)

    def test_the_collections_index_has_the_papers_suite(self):
        self.write("cache/ssstats.csv", (SHARED / "reference/ssstats.csv").read_bytes())
        listed = self.json("fetch", "--suite", "paper", "--list", "--cache", "cache",
                           "--mirror", (self.dir / "no-mirror").as_uri())["matrices"]
        self.assertEqual({(found["name"], found["nonzeros"]) for found in listed},
                         {(row["name"], int(row["nonzeros"]))
                          for row in table("reference/paper-suite.csv")})
