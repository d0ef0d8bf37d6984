"""Documents of `reproduce` in which a small matrix stands in for the paper's."""
import copy

from support import SMALL


def gains(prescient, overbooked):
    return {"prescient": prescient, "overbooked": overbooked,
            "overbooked_over_prescient": overbooked / prescient}


def reproduce(case):
    return case.json("reproduce", case.generate(), *SMALL, "--swiftiles-capacity", 100)


def with_shared(document, count):
    """The document with `count` of the paper's matrices besides its own, and no verdicts yet.

    On those, OB's speedup over N is 40 for a published 44, and its energy saving 10 for a published 30.
    """
    document = copy.deepcopy(document)
    for claim in document["summary"]["claims"]:
        del claim["verdict"], claim["grounds"]
    own, = document["matrices"]
    for i in range(count):
        matrix = copy.deepcopy(own)
        matrix["run"]["workload"]["name"] = f"m{i}"
        matrix.update(name=f"m{i}", speedup=gains(10, 40), energy_ratio=gains(5, 10), published={
            "name": f"m{i}", "same_size": True, "speedup": gains(22, 44), "energy_ratio": gains(15, 30)})
        matrix["swiftiles"]["scaled_rate"] = 0.1
        document["matrices"].append(matrix)
    return document
