// Counts the row-wise dataflow's traffic, one stay at a time. In each stay, A's whole slab streams
// from DRAM once, and gathering/gathered_rows.h gives what the tile of B takes.

#include "tailors/dataflow/row_wise/traffic.h"

#include "tailors/base/parallel.h"
#include "tailors/config/choices.h"
#include "tailors/dataflow/row_wise/gathers.h"
#include "tailors/model/lower_bound.h"

namespace tailors::internal::row_wise {
namespace {

// The groups are cut by the grid alone, so that their sums do not depend on the threads.
constexpr Count kMostGroups = 256;
constexpr Index kFewTileRows = 16;
constexpr Count kMostTilesKept = Count{1} << 14;

void AddFetches(const Fetches& more, Fetches& sum) {
  for (const auto field : {&Fetches::nonzeros, &Fetches::refetched, &Fetches::streamed})
    sum.*field = Saturated(Wide{sum.*field} + more.*field);
  for (const auto field : {&Fetches::bytes, &Fetches::refetched_bytes, &Fetches::rereads})
    sum.*field += more.*field;
}

void AddStays(const StayTraffic& more, StayTraffic& sum) {
  AddFetches(more.dram_a, sum.dram_a);
  AddFetches(more.dram_b, sum.dram_b);
  sum.multiplies = Saturated(Wide{sum.multiplies} + more.multiplies);
  sum.gathered_bytes += more.gathered_bytes;
  sum.glb_read_bytes += more.glb_read_bytes;
  sum.padding += more.padding;
  sum.first_b_bytes += more.first_b_bytes;
}

}  // namespace

Stays::Stays(const TilingTrace& trace, const TilesOfB& tiles, const Architecture& machine,
             const StaySums* sums)
    : trace_(trace),
      tiles_(tiles),
      machine_(machine),
      sums_(sums),
      a_(StorageOf(machine).a),
      a_rows_(std::get<Nest>(trace.a->cut).rows.size()),
      gathers_(machine) {}

StayTraffic Stays::TrafficOf(const TileOfB& tile) const {
  const Slab& a = trace_.a->pe.slabs[tile.slab];
  if (a.nonzeros == 0) return {};
  const Index k_extent = tile.box.k.size();
  StayTraffic stay{gathers_.TrafficOf(tile.rows, {tile.box.rows.size(), k_extent},
                                      [&] { return tiles_.RefetchesOf(tile, machine_); }),
                   {a.nonzeros, a_.OfTile(a.nonzeros, a.tiles, Frame::Of(a_rows_, k_extent))}};
  stay.glb_read_bytes =
      stay.dram_a.bytes + static_cast<double>(stay.gathered_words) * EnergyTable::kGlbWordBytes;
  return stay;
}

StayTraffic Stays::TrafficOf(Count b_tile) const {
  if (sums_ != nullptr && !sums_->by_tile.empty()) return sums_->by_tile[b_tile];
  StayTraffic stay;
  tiles_.VisitOne(b_tile, [&](const TileOfB& tile) { stay = TrafficOf(tile); });
  return stay;
}

StaySums Stays::Sum() const {
  const Pattern& grid = GridOfB(trace_);
  const Count rows_in_a_group = std::max<Count>(1, CeilDiv(grid.rows(), kMostGroups));
  StaySums sums;
  sums.groups.resize(CeilDiv(grid.rows(), rows_in_a_group));
  sums.by_tile.resize(grid.nonzeros() <= kMostTilesKept ? grid.nonzeros() : 0);
  // A cache's misses are slow to count. A few rows of tiles would then leave threads without work.
  const bool by_single_tiles = !sums.by_tile.empty() && grid.rows() < kFewTileRows &&
                               OverflowsACache(trace_.b->glb.occupancies.max(), machine_);
  if (by_single_tiles)
    ParallelFor(grid.nonzeros(), [&](size_t tile) { sums.by_tile[tile] = TrafficOf(tile); });
  std::vector<StayTraffic> by_group(sums.groups.size());
  ParallelRanges(grid.rows(), rows_in_a_group, [&](size_t first, size_t last) {
    const Span tile_rows = {static_cast<Index>(first), static_cast<Index>(last)};
    StayTraffic sum;
    Count stays = 0;
    const auto add = [&](const StayTraffic& stay) {
      AddStays(stay, sum);
      stays += stay.dram_a.nonzeros > 0 ? 1 : 0;
    };
    if (by_single_tiles) {
      for (Count tile = grid.Offset(tile_rows.begin); tile < grid.Offset(tile_rows.end); ++tile)
        add(sums.by_tile[tile]);
    } else {
      tiles_.VisitAll(tile_rows, [&](const TileOfB& tile) {
        const StayTraffic stay = TrafficOf(tile);
        add(stay);
        if (!sums.by_tile.empty()) sums.by_tile[tile.place] = stay;
      });
    }
    by_group[first / rows_in_a_group] = sum;
    sums.groups[first / rows_in_a_group] = {tile_rows,
                                            {stays, sum.multiplies, sum.dram_a.nonzeros}};
  });
  for (const StayTraffic& more : by_group) AddStays(more, sums.all);
  return sums;
}

std::shared_ptr<const StaySums> SumsOf(const TilingTrace& trace, const Architecture& machine) {
  const Counts& counts = CountsOf(trace);
  if (counts.sums) return counts.sums;
  if (CachesRowsOfB(machine) && ReplaysReads(*counts.gathers, machine))
    counts.gathers->refetches->DropUnused();
  return std::make_shared<const StaySums>(Stays(trace, ListedTiles(trace), machine).Sum());
}

Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace, const StaySums& sums,
                     const Architecture& machine) {
  const StayTraffic& all = sums.all;
  Traffic traffic;
  // Bits are rounded up to bytes once.
  traffic.dram_a = all.dram_a;
  traffic.dram_a.bytes = std::ceil(all.dram_a.bytes);
  traffic.dram_b = all.dram_b;
  traffic.dram_b.bytes += std::ceil(all.first_b_bytes) - all.first_b_bytes;
  traffic.glb_a = traffic.dram_a;
  traffic.glb_b = {all.multiplies, std::ceil(all.gathered_bytes)};
  traffic.glb_read_bytes = all.glb_read_bytes;
  traffic.padding_of_b = all.padding;
  const StorageFormats storage = StorageOf(machine);
  traffic.spilled_bytes = storage.z.OfSpills(trace.spilled.value);
  traffic.merged_bytes = storage.z.OfPartials(CountsOf(trace).Merged());
  traffic.z_bytes = BytesOfZ(workload, machine);
  return traffic;
}

}  // namespace tailors::internal::row_wise
