// Counts the row-wise dataflow's traffic, one stay at a time. In each stay, A's whole slab streams
// from DRAM once. A tile of B that fits the GLB is fetched once. If it does not fit, a Tailor or a
// buffet fetches the bumped nonzeros again at each read of their row, and a cache fetches a row
// again at each miss. A cache never fetches a row that is not read. The reads come from Gathers
// (counts.h), so no matrix is needed.

#include "tailors/dataflow/row_wise/traffic.h"

#include "tailors/dataflow/row_wise/rules.h"
#include "tailors/model/keep_policy.h"
#include "tailors/model/lower_bound.h"

namespace tailors::internal::row_wise {
namespace {

// Adds the fetches of the bumped nonzeros of a tile, whose rows are `stored` and of which
// `resident` nonzeros stay in the GLB. A bumped nonzero comes from DRAM at each read of its row,
// and at least once.
void AddBumped(std::span<const Gathers::Row> stored, Count resident, const KeepPolicy& keep,
               StayTraffic& stay) {
  std::vector<Gathers::Row> ranked;
  if (!keep.KeepsTheFront() && resident > 0) {
    ranked.assign(stored.begin(), stored.end());
    keep.Rank(ranked, [](Gathers::Row row) { return row.reads; });
  }
  for (const Gathers::Row row : ranked.empty() ? stored : ranked) {
    const Count kept = std::min<Count>(resident, row.nonzeros);
    resident -= kept;
    stay.on_demand += (row.nonzeros - kept) * row.reads;
    stay.missed_gathers += kept < row.nonzeros ? row.reads : 0;
    stay.dram_b.refetched += (row.nonzeros - kept) * (std::max(row.reads, 1U) - 1);
  }
}

// The bytes of rows of B that are fetched one by one, from a tile of this `width`. Each has its
// part of a mask. CSR's pointers are fetched only once, with the tile.
struct RowBytes {
  double Of(Count nonzeros, Count rows) const {
    return storage.Of(nonzeros, rows, {.positions = Frame::Of(rows, width).positions});
  }

  OperandStorage storage;
  Index width = 0;
};

// Adds the fetches of rows that a cache of `capacity` nonzeros had evicted before they were read
// again. The first read of each row is not included. Returns how many gathers miss.
Count AddMisses(std::span<const Gathers::Reuse> reuses, Count capacity, const RowBytes& bytes,
                Fetches& fetches) {
  Count rows = 0;
  for (auto reuse = std::ranges::upper_bound(reuses, capacity, {}, &Gathers::Reuse::distance);
       reuse != reuses.end(); ++reuse) {
    rows += reuse->reads;
    fetches.refetched += reuse->nonzeros;
  }
  fetches.refetched_bytes = bytes.Of(fetches.refetched, rows);
  return rows;
}

void AddFetches(const Fetches& more, Fetches& sum) {
  for (const auto field : {&Fetches::nonzeros, &Fetches::refetched, &Fetches::streamed})
    sum.*field = Saturated(Wide{sum.*field} + more.*field);
  for (const auto field : {&Fetches::bytes, &Fetches::refetched_bytes, &Fetches::rereads})
    sum.*field += more.*field;
}

// The columns that a tile of B spans. Only a bitmap needs them, so otherwise they are not looked
// up.
Index WidthOf(const TilingTrace& trace, Count b_tile, const OperandStorage& storage) {
  if (storage.format != RowStorage::kBitmap) return 0;
  const Axis columns = std::get<Nest>(trace.b->cut).rows.Outer();
  return columns.SpanOf(trace.b->glb.tiles.grid.RowAt(b_tile)).size();
}

}  // namespace

StayTraffic TrafficOfStay(const TilingTrace& trace, Count b_tile, const Architecture& machine) {
  const Index slab = trace.b->glb.tiles.grid.indices()[b_tile];
  const Slab& a = trace.a->pe.slabs[slab];
  if (a.nonzeros == 0) return {};
  const Gathers& gathers = *CountsOf(trace).gathers;
  const std::span<const Gathers::Row> rows = gathers.RowsOf(b_tile);
  const Nest& nest = std::get<Nest>(trace.a->cut);
  const StorageFormats storage = StorageOf(machine);

  const Index k_extent = nest.k.SpanOf(slab).size();
  const RowBytes row_bytes{storage.b, WidthOf(trace, b_tile, storage.b)};

  StayTraffic stay;
  stay.dram_a = {a.nonzeros,
                 storage.a.OfTile(a.nonzeros, a.tiles, Frame::Of(nest.rows.size(), k_extent))};
  Count read_nonzeros = 0;
  Count read_rows = 0;
  Count reads = 0;
  Count words = 0;
  for (const Gathers::Row row : rows) {
    read_nonzeros += row.reads != 0 ? row.nonzeros : 0;
    read_rows += row.reads != 0 ? 1U : 0U;
    reads += row.reads;
    words += WordsOfGather(row.nonzeros, storage.b, row_bytes.width) * row.reads;
    stay.multiplies += Count{row.nonzeros} * row.reads;
  }
  stay.gathered_bytes = row_bytes.Of(stay.multiplies, reads);
  stay.gathers = reads;
  stay.gathered_words = words;
  stay.glb_read_bytes = stay.dram_a.bytes + static_cast<double>(words) * EnergyTable::kGlbWordBytes;

  const BufferSpec buffer = BuffersOf(machine).glb_b;
  const Count occupancy = trace.b->glb.tiles.occupancy[b_tile];
  const bool cached = buffer.idiom == Idiom::kCache;
  Fetches& b = stay.dram_b;
  b.nonzeros = cached ? read_nonzeros : occupancy;
  Frame frame = Frame::Of(k_extent, row_bytes.width);
  if (cached) frame.positions = Frame::Of(read_rows, row_bytes.width).positions;
  b.bytes = stay.first_b_bytes =
      storage.b.OfTile(b.nonzeros, cached ? read_rows : rows.size(), frame);
  b.rereads = static_cast<double>(stay.multiplies - read_nonzeros);
  if (occupancy > buffer.capacity && cached) {
    stay.missed_gathers = AddMisses(gathers.reuses[b_tile], buffer.capacity, row_bytes, b);
  } else if (occupancy > buffer.capacity) {
    AddBumped(rows, buffer.Resident(occupancy), KeepPolicyOf(machine), stay);
    b.refetched_bytes = b.bytes * Ratio(b.refetched, occupancy);
    if (buffer.idiom == Idiom::kTailor) b.streamed = stay.on_demand;
  }
  b.nonzeros += b.refetched;
  b.bytes += b.refetched_bytes;
  if (cached) {
    stay.on_demand = b.nonzeros;
    stay.missed_gathers += read_rows;
  }
  return stay;
}

Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Architecture& machine) {
  Traffic traffic;
  double first_b_bytes = 0;
  for (Count tile = 0; tile < trace.b->glb.tiles.size(); ++tile) {
    const StayTraffic stay = TrafficOfStay(trace, tile, machine);
    AddFetches(stay.dram_a, traffic.dram_a);
    AddFetches(stay.dram_b, traffic.dram_b);
    AddFetches({stay.multiplies, stay.gathered_bytes}, traffic.glb_b);
    traffic.glb_read_bytes += stay.glb_read_bytes;
    first_b_bytes += stay.first_b_bytes;
  }
  // Bits are rounded up to bytes once.
  traffic.dram_a.bytes = std::ceil(traffic.dram_a.bytes);
  traffic.dram_b.bytes += std::ceil(first_b_bytes) - first_b_bytes;
  traffic.glb_b.bytes = std::ceil(traffic.glb_b.bytes);
  traffic.glb_a = traffic.dram_a;
  const StorageFormats storage = StorageOf(machine);
  traffic.spilled_bytes = storage.z.OfSpills(trace.spilled.value);
  traffic.z_bytes = BytesOfZ(workload, machine);
  return traffic;
}

}  // namespace tailors::internal::row_wise
