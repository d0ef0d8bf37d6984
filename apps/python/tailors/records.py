"""The parts of results. Attributes have the names, units and meanings of the JSON schemas."""
from typing import TYPE_CHECKING, Any, TypeAlias

from ._record import Record

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

Integers: TypeAlias = "NDArray[numpy.int64]"
DataFrame: TypeAlias = Any  # pandas has no types of its own.


class Estimate(Record):
    """A count that may have been sampled."""

    value: int
    method: str
    interval_95: tuple[int, int]


class Origin(Record):
    """Where a matrix came from. One in memory has no path, and its hash is of its pattern."""

    path: str
    hash: str
    format: str
    synthetic: bool
    rows: int
    cols: int
    nonzeros: int
    member: str | None
    undirected: bool | None
    ids: str | None
    kernel_shape: tuple[int, ...]
    """The shape of a convolution's weights, before they were flattened."""
    groups: int | None
    assumed: tuple[str, ...]


class EffectualPart(Record):
    nonzeros: int
    rows: int


class Tax(Record):
    """The tiling tax: the tiles that a tiler measured, and the nonzeros that it and any reordering visited.
    """

    tiles: int
    nonzeros: int


class Hubs(Record):
    columns: int
    least_nonzeros: int


class Reorder(Record):
    """How the workload was renumbered. `applied_to` is "all" for M, K and N alike, or "rows" for A's."""

    method: str
    applied_to: str
    tax: Tax
    window: int | None
    hubs_passed_over: Hubs | None


class WorkloadFacts(Record):
    """Z = A·B, with A of m × k and B of k × n."""

    name: str
    m: int
    k: int
    n: int
    multiplies: int
    output_nonzeros: int
    output_count: Estimate
    effectual_nonzeros: int
    effectual_rows: int
    effectual_a: EffectualPart | None
    reorder: Reorder | None
    a: Origin
    b: Origin | None


class Tiling(Record):
    """Extents, in the order M, K, N."""

    glb: tuple[int, int, int]
    pe: tuple[int, int, int]


class CyclesByPart(Record):
    dram: int
    glb: int
    compute: int


class CyclesSpent(Record):
    """The time of the average PE, in parts that add up to the cycles."""

    multiplying: int
    intersecting: int
    merging: int
    waiting_for_dram: int
    waiting_for_glb: int
    waiting_for_other_pes: int
    waiting_for_output_room: int


class CyclesByParent(Record):
    dram: int
    glb: int


class PerOperand(Record):
    a: int
    b: int


class DramNonzeros(Record):
    a: int
    b: int
    spilled: int


class NonzerosMoved(Record):
    dram: DramNonzeros
    glb: PerOperand


class DramBytes(Record):
    a: int
    b: int
    spilled: int
    z: int


class BytesMoved(Record):
    dram: DramBytes
    glb: PerOperand


class LowerBound(Record):
    dram_bytes: int
    dram_bytes_ratio: float
    cycles: int
    cycles_ratio: float


class Grown(Record):
    strips: int
    charges: str


class Merging(Record):
    """The work of merging sorted rows. Its energy is a part of the result's."""

    partial_outputs: Estimate
    comparisons: int
    energy_pj: float


class Histogram(Record):
    edges: tuple[int, ...]
    tiles: tuple[int, ...]


class Occupancy(Record):
    """Over the nonempty tiles, in nonzeros."""

    min: int
    p25: int
    p50: int
    p75: int
    p90: int
    p99: int
    max: int
    mean: float
    histogram: Histogram


class Buffer(Record):
    """One operand in one buffer."""

    capacity: int
    fifo: int
    tiles: int
    overbooked_tiles: int
    overbooking_rate: float
    utilisation: float
    bumped_share: float
    reused_share: float
    streaming_overhead: float
    occupancy: Occupancy


class Level(Record):
    a: Buffer
    b: Buffer


class Buffers(Record):
    glb: Level
    pe: Level


class EnergyByComponent(Record):
    dram: float
    glb: float
    pe_buffer: float
    multiplier: float
    adder: float
    intersection: float


class Intersection(Record):
    steps: int
    row_pairs: int
    method: str
    by_tile_pair: bool | None
    load_imbalance: float


class Schedule(Record):
    holds: str
    gangs: int
    measured_gangs: int
    cycles_count: Estimate
    load_imbalance: float
    start_cycles: CyclesByParent
    copied_bytes: int
    for_other_pes: bool
    pes_used: int | None
    band_rows: int | None


class OutputBuffer(Record):
    capacity: int
    spilled: int


class VariantResult(Record):
    """One variant on one machine. Cycles and energy are estimates."""

    variant: str
    reason: str
    why: str
    tiles: Tiling
    position_space: bool
    cycles: int
    cycles_count: Estimate | None
    cycles_spent: CyclesSpent | None
    seconds: float
    energy_pj: float
    bottleneck: str
    cycles_by: CyclesByPart
    stall_cycles: CyclesByParent
    nonzeros: NonzerosMoved
    bytes: BytesMoved
    spilled_count: Estimate
    lower_bound: LowerBound
    grown: Grown | None
    merging: Merging | None
    burst_padding_bytes: int | None
    chosen_settings: tuple[str, ...]
    replaced_settings: tuple[str, ...]
    caveats: tuple[str, ...]
    tax: Tax
    buffers: Buffers
    energy_pj_by: EnergyByComponent
    actions: dict[str, dict[str, int]]
    y: float | None
    intersection: Intersection | None
    skip_ahead_floor_cycles: int | None
    schedule: Schedule | None
    output_buffer: OutputBuffer | None


class Gain(Record):
    """How many times less time and energy a variant takes than a baseline."""

    variant: str
    baseline: str
    reason: str | None
    why: str | None
    speedup: float
    speedup_interval_95: tuple[float, float] | None
    equal: bool | None
    energy_ratio: float


class Sram(Record):
    bytes: int
    area_mm2: float
    extrapolated: bool


class Srams(Record):
    glb: Sram
    pe: Sram


class Arithmetic(Record):
    """The estimated area of all the PEs' multipliers and adders."""

    area_mm2: float
    multiplier_area_mm2: float
    adder_area_mm2: float


class Note(Record):
    """A caveat on the figures of one variant, or of all variants if `variant` is empty."""

    code: str
    variant: str
    text: str
    detail: str


class Timing(Record):
    """How long the estimator itself took."""

    read_seconds: float | None
    trace_seconds: float | None
    replay_seconds: float | None
    reorder_seconds: float | None
    tiling_seconds: float | None
    tiling_seconds_by: dict[str, float] | None


class TilerTiming(Timing):
    """With repeats, `tiling_seconds` is the median of `tiling_seconds_each`."""

    tiling_seconds_each: tuple[float, ...] | None


class TileShape(Record):
    rows: int
    k: int


class CapacityPoint(Record):
    capacity: int
    cycles: int
    rough: bool
    cycles_low: int
    cycles_high: int


class VariantSize(Record):
    """The smallest capacity that is good enough; None if there is none."""

    variant: str
    capacity: int | None
    cycles: int | None
    bytes: int | None
    curve: tuple[CapacityPoint, ...]


class Counts(Record):
    dram: DramNonzeros
    glb: PerOperand
    multiplies: int
    merged: int
    cycles: int | None
    cycles_count: Estimate | None
    cycles_spent: CyclesSpent | None


class VariantCheck(Record):
    variant: str
    tiles: Tiling
    product_matches: bool | None
    counts_match: bool
    simulated: Counts
    modelled: Counts
    chosen_settings: tuple[str, ...]
    cycles_error: float | None


class GridValue(Record):
    key: str
    value: str
    label: str


class Machine(Record):
    """The common machine of a comparison, at one point of its grid."""

    grid: tuple[GridValue, ...]
    machine: str


class NoteCount(Record):
    code: str
    variant: str
    text: str
    matrices: int


class ComparedDesign(Record):
    """One design on one machine, over the matrices."""

    name: str
    point: int
    description: str
    sram_bytes: int
    area_mm2: float
    speedup: float
    speedup_interval_95: tuple[float, float]
    median_speedup: float
    speedup_range: tuple[float, float]
    wins: int
    losses: int
    fastest: int
    speedup_with_free_intersection: float | None
    speedup_with_free_intersection_interval_95: tuple[float, float] | None
    energy_ratio: float
    traffic_ratio: float
    median_tax_passes: float
    geomean_cycles: float
    geomean_seconds: float
    geomean_energy_pj: float
    on_pareto_front: bool
    uncharged: tuple[str, ...]
    notes: tuple[NoteCount, ...]
    settings: dict[str, Any]


class FreeIntersection(Record):
    cycles: int
    cycles_interval_95: tuple[float, float]
    energy_pj: float


class Gains(Record):
    """The baseline's figures divided by a design's."""

    speedup: float
    speedup_interval_95: tuple[float, float]
    energy_ratio: float
    traffic_ratio: float
    speedup_with_free_intersection: float | None
    speedup_with_free_intersection_interval_95: tuple[float, float] | None


class ComparedRow(Record):
    """One design on one matrix and machine."""

    matrix: str
    synthetic: bool
    design: str
    point: int
    tiles: Tiling
    cycles: int
    cycles_interval_95: tuple[float, float]
    seconds: float
    cycles_spent: CyclesSpent
    energy_pj: float
    energy_pj_interval_95: tuple[float, float]
    energy_pj_by: EnergyByComponent
    bytes: BytesMoved
    dram_bytes: int
    dram_bytes_interval_95: tuple[float, float]
    burst_padding_bytes: int
    tax_passes: float
    free_intersection: FreeIntersection | None
    gains: Gains | None
    notes: tuple[str, ...]


class LeftOut(Record):
    matrix: str
    reason: str
    is_error: bool


class NetworkMachine(Machine):
    notes: tuple[NoteCount, ...]


class NetworkCost(Record):
    """What one run of a layer costs, or all the layers together."""

    variant: str
    point: int
    synthetic: bool
    multiplies: int
    cycles: int
    cycles_interval_95: tuple[float, float]
    seconds: float
    energy_pj: float
    energy_pj_interval_95: tuple[float, float]
    dram_bytes: int
    dram_bytes_interval_95: tuple[float, float]
    cycles_spent: CyclesSpent
    energy_pj_by: EnergyByComponent
    cycles_with_free_intersection: int | None
    notes: tuple[str, ...]


class LayerRow(NetworkCost):
    layer: str
    repeat: int
    run: int
    m: int
    k: int
    n: int
    nonzeros: int
    groups: int
    b: str
    tiles: Tiling
    fastest: bool
    counted: bool


class NetworkTotal(NetworkCost):
    design: str | None
    layers: int
    complete: bool
    baseline: str
    speedup: float
    speedup_interval_95: tuple[float, float]
    energy_ratio: float


class PassedOver(Record):
    source: str
    reason: str
    names: tuple[str, ...]


class LayerLeftOut(Record):
    layer: str
    reason: str
