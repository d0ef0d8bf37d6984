"""Published figures that the model is held to. The Tailors paper's own are in the library."""
from typing import NamedTuple


class ExtensorResult(NamedTuple):
    tiles: str
    cycles: int
    energy_mj: float
    dram_bytes: dict
    teaal_steps: int


# A·A on ExTensor (Hegde et al., MICRO 2019), as the artifact of TeAAL gives it (Nayak et al., MICRO 2023).
EXTENSOR = {
    "wiki-Vote": ExtensorResult(
        "1536,8192,16384:128,128,128", 681_000, 5.123,
        {"a": 1_650_800, "b": 1_650_800, "spilled": 12_400_000, "z": 29_297_792}, 55_682_881),
    "poisson3Da": ExtensorResult(
        "4096,8192,12288:128,128,128", 6_086_000, 42.758,
        {"a": 12_591_632, "b": 6_295_816, "spilled": 94_640_960, "z": 47_320_480}, 761_217_266),
    "email-Enron": ExtensorResult(
        "1024,32768,4096:128,128,128", 12_603_445, 69.875,
        {"a": 49_835_660, "b": 6_145_816, "spilled": 132_600_000, "z": 488_000_000}, 585_522_222),
}

# The matrices of the Tailors paper that the preset `paper` rests on.
PAPER = ("sx-mathoverflow", "email-Enron", "soc-Epinions1", "soc-sign-epinions", "p2p-Gnutella31")
