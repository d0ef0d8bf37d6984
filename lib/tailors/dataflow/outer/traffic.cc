// A is read once, Z is written once, and each partial output goes to DRAM and comes back. B is one
// tile that stays for the whole run, so gathering/gathered_rows.h gives its traffic.
#include "tailors/dataflow/outer/traffic.h"

#include <numeric>

#include "tailors/model/cache_misses.h"
#include "tailors/model/lower_bound.h"

namespace tailors::internal::outer {
namespace {

// Sums the reads by batch, and counts them in `rows`, which are by k. missed(i, k, row) returns how
// many nonzeros read i takes from DRAM. During that call, `row.reads` counts only the earlier
// reads.
template <typename Missed>
auto ByBatch(const Phases& phases, const OperandStorage& b, Index width, Count chunk,
             std::span<GatheredRow> rows, Missed missed) {
  constexpr size_t kAhead = 24;
  for (size_t k = 0; k < rows.size(); ++k) rows[k] = {phases.row_nonzeros[k], 0};
  const std::span<const Index> reads = phases.reads;
  std::vector<std::vector<GatheredB::OfBatch>> by_phase;
  size_t read = 0;
  Count hits = 0;  // The multiplies since the last that missed.
  for (const Phase& phase : phases.all) {
    by_phase.emplace_back().reserve(phase.batches.size());
    for (const Batch& batch : phase.batches) {
      GatheredB::OfBatch sum;
      for (Count taken = 0; taken < batch.reads; ++read) {
        __builtin_prefetch(&rows[reads[std::min(read + kAhead, reads.size() - 1)]]);
        GatheredRow& row = rows[reads[read]];
        const Count length = row.nonzeros;
        const Index times = phases.RepeatsOf(read);  // Only the first of them can miss.
        const Count nonzeros = missed(read, reads[read], row);
        row.reads += times;
        sum.missed += nonzeros;
        sum.words += times * WordsOfGather(length, b, width);
        sum.near_reads += times * std::min(length, chunk);
        hits += length - nonzeros;
        const Count since_a_miss = nonzeros > 0 ? hits : 0;
        sum.near_misses += nonzeros + std::min(since_a_miss, chunk - 1);
        hits += (times - 1) * length - since_a_miss;
        taken += times;
      }
      by_phase.back().push_back(sum);
    }
  }
  return by_phase;
}

// Whether the rows that are read at all have more than `capacity` nonzeros.
bool ReadsMoreThan(Count capacity, const Phases& phases) {
  std::vector<bool> is_read(phases.row_nonzeros.size());
  Count nonzeros = 0;
  for (size_t read = 0; read < phases.reads.size() && nonzeros <= capacity; ++read) {
    const Index k = phases.reads[read];
    nonzeros += is_read[k] ? 0 : phases.row_nonzeros[k];
    is_read[k] = true;
  }
  return nonzeros > capacity;
}

// The bumped nonzeros of each of `rows`, if `keep` chooses which `resident` nonzeros stay.
std::vector<Index> BumpedByRow(std::span<const GatheredRow> rows, Count resident,
                               const KeepPolicy& keep) {
  std::vector<GatheredRow> nonempty;
  std::ranges::copy_if(rows, std::back_inserter(nonempty),
                       [](GatheredRow row) { return row.nonzeros > 0; });
  const std::vector<Count> kept = ResidentByRow(nonempty, resident, keep);
  std::vector<Index> bumped(rows.size());
  for (size_t k = 0, next = 0; k < rows.size(); ++k)
    bumped[k] = rows[k].nonzeros > 0 ? rows[k].nonzeros - static_cast<Index>(kept[next++]) : 0;
  return bumped;
}

GatheredB Gather(const Phases& phases, Shape whole_b, const Architecture& machine) {
  const std::span<const Index> nonzeros = phases.row_nonzeros;
  const BufferSpec buffer = GatheringBuffers(machine).glb_b;
  Buffer<GatheredRow> rows(nonzeros.size());
  GatheredB gathered;
  const auto sum_by_batch = [&](auto missed) {
    gathered.by_phase =
        ByBatch(phases, buffer.storage, whole_b.rows, StepsOfAChunk(machine), rows, missed);
  };
  Refetches again;
  if (buffer.idiom != Idiom::kCache) {
    const Count resident = buffer.Resident(std::reduce(nonzeros.begin(), nonzeros.end(), Count{0}));
    // The front of B is the rows before `edge`, and `left` nonzeros of that row.
    Count left = resident;
    size_t edge = 0;
    while (edge < nonzeros.size() && nonzeros[edge] <= left) left -= nonzeros[edge++];
    sum_by_batch([=](size_t /*read*/, Index k, GatheredRow row) {
      return (row.nonzeros - (k == edge ? left : 0)) * (k >= edge ? 1 : 0);
    });
    // Another policy chooses by the reads, which have now been counted.
    if (const KeepPolicy keep = KeepPolicyOf(machine); !keep.KeepsTheFront()) {
      const std::vector<Index> bumped = BumpedByRow(rows, resident, keep);
      sum_by_batch([&](size_t /*read*/, Index k, GatheredRow /*row*/) { return bumped[k]; });
    }
  } else if (machine.eviction == Eviction::kEveryRow) {
    sum_by_batch([](size_t /*read*/, Index /*k*/, GatheredRow row) { return row.nonzeros; });
  } else if (machine.merge_ways == 1 || !ReadsMoreThan(buffer.capacity, phases)) {
    sum_by_batch([](size_t /*read*/, Index /*k*/, GatheredRow row) {
      return row.reads == 0 ? row.nonzeros : 0;
    });
  } else {
    const std::vector<bool> missed = MissesOf(phases.reads, nonzeros, CacheSpec::Of(machine));
    const RowFetches fetches = RowFetches::On(machine, whole_b.rows);
    sum_by_batch([&](size_t read, Index /*k*/, GatheredRow row) -> Count {
      if (!missed[read]) return 0;
      if (row.reads > 0) fetches.AddRefetch(row.nonzeros, again);
      return row.nonzeros;
    });
  }
  std::erase_if(rows, [](GatheredRow row) { return row.nonzeros == 0; });
  gathered.traffic = GatherCounter(machine).TrafficOf(rows, whole_b, [&] { return again; });
  return gathered;
}

// Each read of a row of B leaves a partial row of the same length.
double PaddingOfSpills(const Phases& phases, const Architecture& machine) {
  if (machine.merge_ways > 1 || machine.burst_bytes == 1) return 0;
  const OutputStorage z = StorageOf(machine).z;
  double padding = 0;
  for (size_t read = 0; read < phases.reads.size(); ++read)
    padding += phases.RepeatsOf(read) *
               PaddingOfPartialRow(phases.row_nonzeros[phases.reads[read]], z, machine);
  return padding;
}

}  // namespace

std::shared_ptr<const GatheredB> GatheredOn(const WorkloadFacts& workload, const Counts& counts,
                                            const Architecture& machine) {
  const Architecture own = AsItGathers(machine);
  const GatherKey key{GatherSpecOf(own), StepsOfAChunk(own)};
  counts.gathered->DropUnused();
  return counts.gathered->Get(key, [&] {
    return std::make_shared<const GatheredB>(
        Gather(*counts.phases, {workload.extents.n, workload.extents.k}, own));
  });
}

Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Architecture& machine) {
  const Phases& phases = *CountsOf(trace).phases;
  const GatherTraffic b = GatheredOn(workload, CountsOf(trace), machine)->traffic;
  const OutputStorage z = StorageOf(machine).z;
  Traffic traffic;
  traffic.dram_a = traffic.glb_a = {
      phases.a_nonzeros,
      std::ceil(BytesOfA(phases.a_nonzeros, phases.a_fibers, workload.extents, machine))};
  traffic.dram_b = b.dram_b;
  traffic.dram_b.bytes += std::ceil(b.first_b_bytes) - b.first_b_bytes;
  traffic.glb_b = {b.multiplies, std::ceil(b.gathered_bytes)};
  traffic.glb_read_bytes =
      traffic.dram_a.bytes + static_cast<double>(b.gathered_words) * EnergyTable::kGlbWordBytes;
  traffic.merged_bytes = z.OfPartials(trace.spilled.value) +
                         BytesOfPointers(machine.merge_ways == 1 ? b.gathers : 0, z);
  traffic.padding_of_b = b.padding;
  traffic.padding_of_spills = PaddingOfSpills(phases, machine);
  traffic.spilled_bytes = 2 * traffic.merged_bytes + traffic.padding_of_spills;
  traffic.z_bytes = BytesOfZ(workload, machine);
  return traffic;
}

// An element passes a comparison at each level of its merger. Under merge.ways=1, each row has a
// merger that is just large enough for its partial rows.
PeWork CountPeWork(const WorkloadFacts& workload, const TilingTrace& trace,
                   const Architecture& machine) {
  if (machine.merge_ways > 1) {
    return StepsWithMerging(
        workload.multiplies,
        MergeWork::Through(machine.merge_ways, workload.multiplies, trace.spilled));
  }
  MergeWork merging{trace.spilled};
  for (const StreamedRow& row : CountsOf(trace).phases->merged_rows)
    merging.comparisons += static_cast<double>(row.steps * MergeWork::LevelsOf(row.nonzeros));
  return StepsWithMerging(workload.multiplies, merging);
}

}  // namespace tailors::internal::outer
