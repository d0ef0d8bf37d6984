#include "tailors/dataflow/outer/counts_file.h"

#include "tailors/dataflow/outer/counts.h"
#include "tailors/dataflow/stored_accuracy.h"

namespace tailors::internal::outer {
namespace {

constexpr std::array kBatchFields = {&Batch::a_nonzeros,   &Batch::reads,     &Batch::multiplies,
                                     &Batch::partial_rows, &Batch::read_back, &Batch::written,
                                     &Batch::rows};

void PutPhases(const Phases& phases, std::string& out) {
  for (const Count count : {phases.a_nonzeros, phases.a_fibers, phases.effectual_rows})
    PutNumber(count, out);
  PutIndices(phases.row_nonzeros, out);
  PutIndices(phases.reads, out);
  PutIndices(phases.repeats, out);
  PutNumber(phases.merged_rows.size(), out);
  for (const StreamedRow& row : phases.merged_rows) {
    PutNumber(row.nonzeros, out);
    PutNumber(row.steps, out);
  }
  PutNumber(phases.all.size(), out);
  for (const Phase& phase : phases.all) {
    PutNumber(static_cast<Count>(phase.kind), out);
    PutList(phase.batches, kBatchFields, out);
  }
}

// Whether the batches cover just the reads and the rows that are listed.
bool IsSound(const Phases& phases) {
  if (!phases.repeats.empty() && phases.repeats.size() != phases.reads.size()) return false;
  size_t reads = 0;
  Wide rows = 0;
  for (const Phase& phase : phases.all) {
    const bool merges = phase.kind == PhaseKind::kMerge;
    if (merges && &phase != &phases.all.back()) return false;
    for (const Batch& batch : phase.batches) {
      if (merges != (batch.rows > 0)) return false;
      Count taken = 0;
      while (taken < batch.reads && reads < phases.reads.size()) taken += phases.RepeatsOf(reads++);
      if (taken != batch.reads) return false;
      rows += batch.rows;
    }
  }
  return !phases.all.empty() && reads == phases.reads.size() && rows == phases.merged_rows.size() &&
         std::ranges::all_of(phases.reads, [&](Index k) { return phases.row_nonzeros[k] > 0; });
}

Phases GetPhases(NumberReader& in) {
  Phases phases;
  for (Count* count : {&phases.a_nonzeros, &phases.a_fibers, &phases.effectual_rows})
    *count = in.Get();
  phases.row_nonzeros = GetIndices(in, Count{kMaxIndex} + 1);
  phases.SetReads(GetIndices(in, phases.row_nonzeros.size()));
  phases.repeats = GetIndices(in, Count{kMaxIndex} + 1);
  phases.merged_rows.resize(in.GetLength(2));
  for (StreamedRow& row : phases.merged_rows) row = {in.GetIndex(1), in.GetIndex(1)};
  phases.all.resize(in.GetLength(2));
  for (Phase& phase : phases.all)
    phase = {static_cast<PhaseKind>(in.Get(0, static_cast<Count>(PhaseKind::kRound))),
             GetList(kBatchFields, in)};
  in.Require(IsSound(phases));
  return phases;
}

}  // namespace

void WriteCounts(const TilingTrace& tiles, std::string& out) {
  const Counts& counts = CountsOf(tiles);
  PutPhases(*counts.phases, out);
  PutAccuracy(counts.accuracy, out);
  PutNumber(counts.samples.size(), out);
  for (const auto& sample : counts.samples) {
    PutLevel(sample->level, out);
    PutReal(sample->work, out);
    PutNumber(sample->exact ? 1 : 0, out);
    for (const OutputSample::Share& share : sample->by_batch) {
      PutNumber(share.outputs, out);
      PutSigned(share.noise, out);
    }
  }
}

absl::StatusOr<SharedCounts> ReadCounts(NumberReader& in) {
  auto counts = std::make_shared<Counts>();
  counts->phases = std::make_shared<const Phases>(GetPhases(in));
  if (!in.ok()) return MalformedTrace("list of phases");
  const size_t batches = counts->phases->all.back().batches.size();
  counts->accuracy = GetAccuracy(in);
  counts->samples.resize(in.GetLength(5 + 2 * batches));
  for (auto& stored : counts->samples) {
    OutputSample sample{GetLevel(in), GetReal(in), in.Get(0, 1) != 0,
                        std::vector<OutputSample::Share>(batches)};
    for (OutputSample::Share& share : sample.by_batch) share = {in.Get(), GetSigned(in)};
    stored = std::make_shared<const OutputSample>(std::move(sample));
  }
  if (!in.ok()) return MalformedTrace("sample of outputs");
  return counts;
}

}  // namespace tailors::internal::outer
