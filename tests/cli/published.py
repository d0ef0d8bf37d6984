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

# A·A on the simulator of DRT (Odemuyiwa et al., ASPLOS 2023; FPSG-UIUC/DRT at dc8023a), with ideal
# intersection. By matrix, GLB size and split: the bytes of A, B, the spills and Z, and the cycles.
DRT = {
    ("wiki-Vote", "30MiB", "5:50:45"): ((2_144_888, 2_158_768, 28_311_712, 27_129_228), 815_347),
    ("wiki-Vote", "30MiB", "1:30:69"): ((2_144_888, 2_158_768, 0, 27_129_228), 429_510),
    ("wiki-Vote", "1MiB", "5:50:45"): ((6_131_576, 2_158_768, 68_338_656, 27_129_228), 1_437_333),
    ("poisson3Da", "30MiB", "5:50:45"): ((7_792_276, 7_792_276, 0, 50_254_196), 961_173),
    ("poisson3Da", "2MiB", "5:50:45"): ((31_169_104, 7_792_276, 99_427_488, 50_254_196), 2_606_783),
    ("email-Enron", "30MiB", "5:50:45"): ((7_265_776, 7_265_776, 1_302_458_080, 414_971_236), 25_099_384),
}

# A·A on Gamma (Zhang et al., ASPLOS 2021), as the artifact of TeAAL gives it: DRAM bytes and cycles.
# The run of poisson3Da reordered its rows, so it is not among them.
GAMMA = {"wiki-Vote": (24_012_396, 210_160), "poisson3Da": (45_941_911, 373_730),
         "email-Enron": (396_874_100, 3_337_816)}

# OuterSPACE's reported DRAM bytes for A·A, from the same artifact: those of A, B, the spills and Z.
OUTERSPACE = {"wiki-Vote": (976_775, 976_775, 110_345_691, 22_140_243),
              "poisson3Da": (4_187_549, 4_187_549, 282_134_361, 35_893_277),
              "email-Enron": (5_087_051, 5_087_051, 1_236_453_995, 366_267_708)}

# The matrices of the Tailors paper that the preset `paper` rests on.
PAPER = ("sx-mathoverflow", "email-Enron", "soc-Epinions1", "soc-sign-epinions", "p2p-Gnutella31")
# Those of its matrices that nothing was fitted to.
PAPER_UNFITTED = ("email-EuAll", "mc2depi", "cage12")
