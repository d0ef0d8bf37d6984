"""A user's program, for mypy to check against the installed package. It also runs."""
from pathlib import Path

import numpy

import tailors


def half_full(request: tailors.TileRequest) -> tuple[int, int]:
    return request.shape_of_size(request.capacity / request.density / 2)


workload: tailors.Workload = tailors.generate("rmat", 2000)
result = workload.run({"glb.capacity": 4096, "pe.capacity": 256}, variants=["prescient", half_full])
cycles: int = result["half_full"].cycles
rate: float = result["half_full"].buffers.glb.b.overbooking_rate
assert cycles > 0 and 0 <= rate <= 1 and result.occupancies().sum() == workload.nnz
assert tailors.run(numpy.eye(4), b=numpy.ones((4, 2))).workload.multiplies == 8
workload.trace().save(Path("rmat.trace"))
assert tailors.replay("rmat.trace", dram_bytes_per_cycle=1).settings["dram.bytes_per_cycle"] == 1


def mistakes() -> None:
    """Under --strict, mypy complains unless it finds each of these."""
    result["prescient"].cycels  # type: ignore[attr-defined]
    result.headline.speedup  # type: ignore[union-attr]
    tailors.run(3)  # type: ignore[arg-type]
    workload.tile("prescient")  # type: ignore[call-arg]
