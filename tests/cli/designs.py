"""What the tests of `compare` share."""
DESIGNS = ["extensor", "extensor-p", "extensor-ob", "drt", "gamma", "matraptor", "outerspace", "sparch"]
INNER = DESIGNS[:4]
MACHINE = ("--set", "sram.size=64KB", "--set", "pe.count=8")


def make_matrices(case, kinds=("rmat", "road", "banded")):
    """In the folder "in". They overflow MACHINE's buffers."""
    for kind in kinds:
        case.generate(f"in/{kind}.mtx", kind, rows=900, nonzeros=4000)
    return "in"


def by_name(document, point=0):
    return {design["name"]: design for design in document["designs"] if design["point"] == point}


def rows_of(document, design, point=0):
    return [row for row in document["rows"] if (row["design"], row["point"]) == (design, point)]
