// A tile that fits the GLB is fetched once. If it does not fit, a Tailor or a buffet fetches the
// bumped nonzeros again at each read of their row, and a cache fetches a row again at each miss. A
// cache never fetches a row that is not read.
#include "tailors/dataflow/gathering/gathered_rows.h"

#include "tailors/dataflow/gathering/rules.h"

namespace tailors::internal {
namespace {

// A bumped nonzero comes from DRAM at each read of its row, and at least once.
void AddBumped(std::span<const GatheredRow> rows, Count resident, const KeepPolicy& keep,
               const RowFetches& fetches, GatherTraffic& traffic) {
  const std::vector<Count> chosen =
      keep.KeepsTheFront() ? std::vector<Count>() : ResidentByRow(rows, resident, keep);
  for (size_t i = 0; i < rows.size(); ++i) {
    const GatheredRow row = rows[i];
    const Count kept = chosen.empty() ? std::min<Count>(resident, row.nonzeros) : chosen[i];
    resident -= kept;
    traffic.on_demand += (row.nonzeros - kept) * row.reads;
    traffic.missed_gathers += kept < row.nonzeros ? row.reads : 0;
    traffic.padding += fetches.PaddingOf(row.nonzeros - kept) * row.reads;
    traffic.dram_b.refetched += (row.nonzeros - kept) * (std::max(row.reads, 1U) - 1);
  }
}

// What a cache that keeps no row fetches again: each read but the first.
Refetches EveryLaterRead(std::span<const GatheredRow> rows, const RowFetches& fetches) {
  Refetches again;
  for (const GatheredRow row : rows) {
    const uint32_t later = std::max(row.reads, 1U) - 1;
    again.rows += later;
    again.nonzeros += Count{later} * row.nonzeros;
    again.padding += later * fetches.PaddingOf(row.nonzeros);
  }
  return again;
}

}  // namespace

std::vector<Count> ResidentByRow(std::span<const GatheredRow> rows, Count resident,
                                 const KeepPolicy& keep) {
  std::vector<KeepPart> parts(rows.size());
  for (Index i = 0; i < rows.size(); ++i) parts[i] = {rows[i].nonzeros, rows[i].reads, i};
  return keep.Kept(parts, resident);
}

GatherSpec GatherSpecOf(const Architecture& machine) {
  const BufferSpec buffer = GatheringBuffers(machine).glb_b;
  return {buffer.idiom,   buffer.capacity,        buffer.fifo,
          machine.keep,   CacheSpec::Of(machine), RevisionOfPolicies(machine),
          buffer.storage, machine.burst_bytes};
}

GatherCounter::GatherCounter(const Architecture& machine)
    : machine_(machine), buffer_(GatheringBuffers(machine).glb_b) {}

GatherTraffic GatherCounter::TrafficOf(std::span<const GatheredRow> rows, Shape tile,
                                       absl::FunctionRef<Refetches()> refetches) const {
  const OperandStorage storage = buffer_.storage;
  const Index width = tile.rows;
  const RowFetches fetches{storage, width, machine_.burst_bytes};
  const bool cached = buffer_.idiom == Idiom::kCache;
  Count occupancy = 0;
  Count read_nonzeros = 0;
  Count read_rows = 0;
  Count gathers = 0;
  Count words = 0;
  Count multiplies = 0;
  for (const GatheredRow row : rows) {
    occupancy += row.nonzeros;
    read_nonzeros += row.reads != 0 ? row.nonzeros : 0;
    read_rows += row.reads != 0 ? 1U : 0U;
    gathers += row.reads;
    words += WordsOfGather(row.nonzeros, storage, width) * row.reads;
    multiplies += Count{row.nonzeros} * row.reads;
  }
  GatherTraffic traffic{.occupancy = occupancy,
                        .multiplies = multiplies,
                        .gathers = gathers,
                        .gathered_words = words};
  if (cached && fetches.burst_bytes > 1) {
    for (const GatheredRow row : rows)
      traffic.padding += row.reads != 0 ? fetches.PaddingOf(row.nonzeros) : 0;
  }
  traffic.gathered_bytes = fetches.BytesOf(traffic.multiplies, traffic.gathers);

  Fetches& b = traffic.dram_b;
  b.nonzeros = cached ? read_nonzeros : occupancy;
  Frame frame = Frame::Of(tile.k, width);
  if (cached) frame.positions = Frame::Of(read_rows, width).positions;
  b.bytes = traffic.first_b_bytes =
      storage.OfTile(b.nonzeros, cached ? read_rows : rows.size(), frame);
  b.rereads = static_cast<double>(traffic.multiplies - read_nonzeros);
  if (cached) {
    const Refetches again = machine_.eviction == Eviction::kEveryRow ? EveryLaterRead(rows, fetches)
                            : OverflowsACache(occupancy, machine_)   ? refetches()
                                                                     : Refetches();
    traffic.padding += again.padding;
    traffic.missed_gathers = again.rows;
    b.refetched = again.nonzeros;
    b.refetched_bytes = fetches.BytesOf(again.nonzeros, again.rows);
  } else if (occupancy > buffer_.capacity) {
    AddBumped(rows, buffer_.Resident(occupancy), KeepPolicyOf(machine_), fetches, traffic);
    b.refetched_bytes = b.bytes * Ratio(b.refetched, occupancy);
    if (buffer_.idiom == Idiom::kTailor) b.streamed = traffic.on_demand;
  }
  b.nonzeros += b.refetched;
  b.bytes += b.refetched_bytes + traffic.padding;
  if (cached) {
    traffic.on_demand = b.nonzeros;
    traffic.missed_gathers += read_rows;
  }
  return traffic;
}

}  // namespace tailors::internal
