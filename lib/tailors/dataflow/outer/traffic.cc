// A is read once, Z is written once, and each partial output goes to DRAM and comes back. B is one
// tile that stays for the whole run, so gathering/gathered_rows.h gives its traffic.
#include "tailors/dataflow/outer/traffic.h"

#include "tailors/model/cache_misses.h"
#include "tailors/model/lower_bound.h"

namespace tailors::internal::outer {
namespace {

// Sums the reads by batch. missed(i, k) is how many nonzeros read i, of row k, waits for DRAM for.
template <typename Missed>
auto ByBatch(const Phases& phases, const OperandStorage& b, Index width, Count chunk,
             Missed missed) {
  std::vector<std::vector<GatheredB::OfBatch>> by_phase;
  size_t read = 0;
  Count hits = 0;  // The multiplies since the last that missed.
  for (const Phase& phase : phases.all) {
    by_phase.emplace_back().reserve(phase.batches.size());
    for (const Batch& batch : phase.batches) {
      GatheredB::OfBatch sum;
      for (Count taken = 0; taken < batch.reads; ++read) {
        const Index k = phases.reads[read];
        const Count length = phases.row_nonzeros[k];
        const Count times = phases.RepeatsOf(read);  // Only the first of them can miss.
        const Count nonzeros = missed(read, k);
        sum.missed += nonzeros;
        sum.missed_reads += nonzeros > 0 ? 1U : 0U;
        sum.words += times * WordsOfGather(length, b, width);
        sum.near_reads += times * std::min(length, chunk);
        hits += length - nonzeros;
        if (nonzeros > 0) sum.near_misses += nonzeros + std::min(std::exchange(hits, 0), chunk - 1);
        hits += (times - 1) * length;
        taken += times;
      }
      by_phase.back().push_back(sum);
    }
  }
  return by_phase;
}

GatheredB Gather(const Phases& phases, Shape whole_b, const Architecture& machine) {
  const std::span<const Index> nonzeros = phases.row_nonzeros;
  Buffer<Index> by_k(nonzeros.size(), 0);
  for (size_t read = 0; read < phases.reads.size(); ++read)
    by_k[phases.reads[read]] += phases.RepeatsOf(read);
  Buffer<GatheredRow> rows;
  rows.reserve(nonzeros.size());
  Count occupancy = 0;
  Count read_nonzeros = 0;
  for (size_t k = 0; k < nonzeros.size(); ++k) {
    if (nonzeros[k] > 0) rows.push_back({nonzeros[k], by_k[k]});
    if (by_k[k] > 0) read_nonzeros += nonzeros[k];
    occupancy += nonzeros[k];
  }

  const BufferSpec buffer = GatheringBuffers(machine).glb_b;
  const auto by_batch = [&](auto missed) {
    return ByBatch(phases, buffer.storage, whole_b.rows, StepsOfAChunk(machine), missed);
  };
  GatheredB gathered;
  Refetches again;
  if (buffer.idiom != Idiom::kCache) {
    const std::vector<Count> resident =
        ResidentByRow(rows, buffer.Resident(occupancy), KeepPolicyOf(machine));
    for (size_t k = 0, row = 0; k < nonzeros.size(); ++k)
      by_k[k] = nonzeros[k] > 0 ? nonzeros[k] - static_cast<Index>(resident[row++]) : 0;
    gathered.by_phase = by_batch([&](size_t /*read*/, Index k) { return by_k[k]; });
  } else if (machine.eviction == Eviction::kEveryRow) {
    gathered.by_phase = by_batch([&](size_t /*read*/, Index k) { return nonzeros[k]; });
  } else if (machine.merge_ways == 1 || read_nonzeros <= buffer.capacity) {
    std::ranges::copy(nonzeros, by_k.begin());
    gathered.by_phase =
        by_batch([&](size_t /*read*/, Index k) { return std::exchange(by_k[k], 0); });
  } else {
    const std::vector<bool> missed = MissesOf(phases.reads, nonzeros, CacheSpec::Of(machine));
    const RowFetches fetches = RowFetches::On(machine, whole_b.rows);
    std::ranges::fill(by_k, 0);  // Now, how often each row has been fetched.
    gathered.by_phase = by_batch([&](size_t read, Index k) -> Count {
      if (!missed[read]) return 0;
      if (by_k[k]++ > 0)
        again = {again.rows + 1, again.nonzeros + nonzeros[k],
                 again.padding + fetches.PaddingOf(nonzeros[k])};
      return nonzeros[k];
    });
  }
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
  const GatherKey key{own.buffer,
                      own.glb_fifo,
                      own.keep,
                      CacheSpec::Of(own),
                      RevisionOfPolicies(own),
                      RowFetches::On(own, workload.extents.n),
                      StepsOfAChunk(own)};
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
