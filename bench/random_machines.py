"""Seeded random machines, for measuring accuracy away from the cases that a model was tried on."""
import random
from collections.abc import Callable
from pathlib import Path


def settings(values: dict[str, object]) -> list[str]:
    return [f"--set={key}={value}" for key, value in values.items()]


def bandwidths(draw: random.Random, pes: int) -> dict[str, object]:
    """The PE count and the bandwidths of a machine that is likely to be bound by DRAM, the GLB or compute."""
    dram, glb = draw.choice([(draw.choice([16, 68.25, 128]), 2048),
                             (draw.choice([256, 1024]), draw.choice([16, 64, 256])),
                             (max(128, pes * draw.choice([8, 32])), 16384)])
    return {"pe.count": pes, "dram.bytes_per_cycle": dram, "glb.bytes_per_cycle": glb}


def design(draw: random.Random) -> list[str]:
    """A dataflow, a variant, a shape and an intersection."""
    flags = [f"--b={draw.choice(['same', 'transpose'])}", f"--shape={draw.choice(['k-first', 'square'])}"]
    kind = draw.random()
    if kind < 0.08:
        return [*flags, "--variants=untiled", *settings({"dataflow": "row-wise", "buffer": "cache"})]
    if kind < 0.3:
        return [*flags, f"--variants={draw.choice(['N', 'P', 'OB'])}", "--set=dataflow=row-wise"]
    variant = draw.choice(["N", "P", "P", "P", "OB", "OB", "OB", "drt", "uniform-occupancy"])
    intersection = draw.choice(["ideal", "ideal", "skip-ahead"])
    return [*flags, f"--variants={variant}", f"--set=intersection={intersection}"]


def outer_design(draw: random.Random) -> list[str]:
    """The outer product, with any merger and buffer."""
    ways = draw.choice([1, 1, 2, 8, 64, 64, "unlimited"])
    buffer = draw.choice([{"buffer": "tailor"}, {"buffer": "cache"},
                          {"buffer": "cache", "cache.policy": "lookahead"}])
    return [f"--b={draw.choice(['same', 'transpose'])}",
            *settings({"dataflow": "outer", "merge.ways": ways, "merge.share": draw.choice([0.5, 1]),
                       **(buffer if ways != 1 else {})})]


def merging_design(draw: random.Random) -> list[str]:
    """The row-wise dataflow with few ways, a cache that looks ahead, and any order."""
    return [f"--b={draw.choice(['same', 'transpose'])}", f"--variants={draw.choice(['untiled', 'OB'])}",
            *settings({"dataflow": "row-wise", "buffer": "cache", "cache.policy": "lookahead",
                       "merge.ways": draw.choice([2, 8, 64]),
                       "reorder": draw.choice(["none", "degree", "rcm", "affinity"])})]


Design = Callable[[random.Random], list[str]]


def for_real_matrices(draw: random.Random, design: Design = design) -> list[str]:
    """PE buffers from 2 KB, and 1 to 1,024 PEs."""
    pe_kb = draw.choice([2, 4, 8, 16, 48, 128, 384])
    glb_kb = draw.choice([size for size in (128, 512, 1536, 4096, 30720) if size >= 8 * pe_kb])
    pes = draw.choice([1, 4, 8, 16, 32, 64, 128, 256, 1024])
    return [*design(draw), *settings({"glb.size": f"{glb_kb}KB", "pe.size": f"{pe_kb}KB",
                                      **bandwidths(draw, pes)})]


def real_case(paths: list[Path], seed: int, design: Design = design) -> list[str]:
    """One of `paths`, and a machine for it."""
    draw = random.Random(f"real {seed}")
    path = draw.choice(paths)
    flags = for_real_matrices(draw, design)
    is_square = not path.name.startswith(("lp_", "NotreDame_actors"))
    return [str(path), *(flag for flag in flags if is_square or flag != "--b=same")]


def widths(draw: random.Random) -> list[str]:
    """A precision, an index width and the formats. One draw in four has a dense B."""
    formats = ["fibers", "csr", "coo", "bitmap"]
    flags = settings({"precision": draw.choice(["fp32", "fp16", "int8", "int4"]),
                      "index_bits": draw.choice([20, 32]), "storage": draw.choice(formats),
                      "storage.a": draw.choice(formats)})
    return [*flags, f"--b=dense:{draw.choice([1, 16, 64])}"] if draw.random() < 0.25 else flags


def with_tiny_buffers(draw: random.Random, design: Design = design) -> list[str]:
    """Buffers of a few nonzeros, in which round trips take most of the time."""
    pe = draw.choice([1, 2, 4, 16, 64, 256])
    glb = draw.choice([size for size in (16, 64, 256, 1024, 4096) if size >= 4 * pe])
    pes = draw.choice([1, 2, 4, 16, 64, 128])
    return [*design(draw), *settings({"glb.capacity": glb, "pe.capacity": pe, **bandwidths(draw, pes)})]
