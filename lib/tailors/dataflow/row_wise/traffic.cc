// Counts the row-wise dataflow's traffic, one stay at a time. In each stay, A's whole slab streams
// from DRAM once, and gathering/gathered_rows.h gives what the tile of B takes. The reads come from
// Gathers (counts.h), so no matrix is needed.

#include "tailors/dataflow/row_wise/traffic.h"

#include "tailors/base/parallel.h"
#include "tailors/config/choices.h"
#include "tailors/dataflow/gathering/rules.h"
#include "tailors/dataflow/row_wise/gathers.h"
#include "tailors/model/lower_bound.h"

namespace tailors::internal::row_wise {
namespace {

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
  const Nest& nest = std::get<Nest>(trace.a->cut);
  const Buffers buffers = GatheringBuffers(machine);
  const Index k_extent = nest.k.SpanOf(slab).size();
  const Index width = WidthOf(trace, b_tile, buffers.glb_b.storage);
  StayTraffic stay{
      TrafficOfGathers(gathers.RowsOf(b_tile), {width, k_extent}, machine,
                       [&] { return RefetchesOf(gathers, b_tile, slab, width, machine); }),
      {a.nonzeros,
       buffers.glb_a.storage.OfTile(a.nonzeros, a.tiles, Frame::Of(nest.rows.size(), k_extent))}};
  stay.glb_read_bytes =
      stay.dram_a.bytes + static_cast<double>(stay.gathered_words) * EnergyTable::kGlbWordBytes;
  return stay;
}

Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Architecture& machine) {
  Traffic traffic;
  if (CachesRowsOfB(machine) && ReplaysReads(*CountsOf(trace).gathers, machine)) {
    // These caches take a pass over their reads, which is remembered for the loop below.
    CountsOf(trace).gathers->refetches->DropUnused();
    ParallelFor(trace.b->glb.tiles.size(),
                [&](size_t tile) { TrafficOfStay(trace, tile, machine); });
  }
  double first_b_bytes = 0;
  for (Count tile = 0; tile < trace.b->glb.tiles.size(); ++tile) {
    const StayTraffic stay = TrafficOfStay(trace, tile, machine);
    AddFetches(stay.dram_a, traffic.dram_a);
    AddFetches(stay.dram_b, traffic.dram_b);
    AddFetches({stay.multiplies, stay.gathered_bytes}, traffic.glb_b);
    traffic.glb_read_bytes += stay.glb_read_bytes;
    traffic.padding_of_b += stay.padding;
    first_b_bytes += stay.first_b_bytes;
  }
  // Bits are rounded up to bytes once.
  traffic.dram_a.bytes = std::ceil(traffic.dram_a.bytes);
  traffic.dram_b.bytes += std::ceil(first_b_bytes) - first_b_bytes;
  traffic.glb_b.bytes = std::ceil(traffic.glb_b.bytes);
  traffic.glb_a = traffic.dram_a;
  const StorageFormats storage = StorageOf(machine);
  traffic.spilled_bytes = storage.z.OfSpills(trace.spilled.value);
  traffic.merged_bytes = storage.z.OfPartials(CountsOf(trace).Merged());
  traffic.z_bytes = BytesOfZ(workload, machine);
  return traffic;
}

}  // namespace tailors::internal::row_wise
