// Lists the reads of B in the order of the phases, and sums each phase's work into batches.
//
// With one way, all follows from the lengths of A's columns and B's rows. With more, a first pass
// over A weighs the condensed columns, which gives the tree. A second takes each row through the
// rounds that it has a part in. Its partial outputs (product/partial_outputs.h) are shared among
// those rounds by the products that each has added up so far.
#include "tailors/dataflow/outer/phases.h"

#include "tailors/base/job.h"
#include "tailors/product/output_shares.h"
#include "tailors/product/partial_outputs.h"

namespace tailors::internal::outer {
namespace {

// The most work in a batch, for a phase that has `work` in all. Work is steps plus nonzeros of A.
Count WorkOfABatch(Count work) {
  constexpr Count kBatches = 256;
  constexpr Count kLeastWork = 256;
  return std::max(kLeastWork, work / kBatches);
}

// Appends work to a phase. A new batch begins where the last would become too large.
class Batcher {
 public:
  Batcher(PhaseKind kind, Count work) : phase_{kind, {}}, most_(WorkOfABatch(work)) {}

  void Add(const Batch& more, Index row = 0) {
    const Count work = more.steps() + more.a_nonzeros;
    work_ += work;
    if (phase_.batches.empty() || work_ > most_) {
      phase_.batches.emplace_back();
      ends_.emplace_back();
      work_ = work;
    }
    Batch& batch = phase_.batches.back();
    batch.a_nonzeros += more.a_nonzeros;
    batch.reads += more.reads;
    batch.multiplies += more.multiplies;
    batch.partial_rows += more.partial_rows;
    batch.read_back += more.read_back;
    batch.written += more.written;
    batch.rows += more.rows;
    ends_.back() = row + 1;
  }

  void MoveTo(Phases& phases) && {
    phases.all.push_back(std::move(phase_));
    phases.last_batch_ends = std::move(ends_);
  }

 private:
  Phase phase_;
  std::vector<Index> ends_;
  Count most_;
  Count work_ = 0;
};

void AddMultiplyAndMerge(const OutputCounter& counter, Phases& phases) {
  const Pattern& a = counter.workload().a();
  const RowSizes& sizes = counter.Sizes();
  std::vector<Index> column_nonzeros(a.cols());
  phases.merged_rows.reserve(a.rows());
  std::vector<Index> read_rows;
  read_rows.reserve(a.cols());
  phases.repeats.reserve(a.cols());
  Batcher merge(PhaseKind::kMerge, counter.multiplies());
  for (Index m = 0; m < a.rows(); ++m) {
    if (m % 65'536 == 0) StopIfAsked();
    StreamedRow row;
    for (const Index k : a.Row(m)) {
      ++column_nonzeros[k];
      row.nonzeros += sizes[k] > 0 ? 1U : 0U;
      row.steps += static_cast<Index>(sizes[k]);
    }
    if (row.steps == 0) continue;
    phases.merged_rows.push_back(row);
    merge.Add({.partial_rows = row.nonzeros, .read_back = row.steps, .rows = 1}, m);
  }
  Batcher multiply(PhaseKind::kMultiply, counter.multiplies() + a.nonzeros());
  for (Index k = 0; k < a.cols(); ++k) {
    if (column_nonzeros[k] == 0) continue;
    const Count reads = sizes[k] > 0 ? column_nonzeros[k] : 0;
    ++phases.a_fibers;
    phases.effectual_rows += reads > 0 ? 2 : 0;
    if (reads > 0) {
      read_rows.push_back(k);
      phases.repeats.push_back(column_nonzeros[k]);
    }
    multiply.Add({.a_nonzeros = column_nonzeros[k],
                  .reads = reads,
                  .multiplies = reads * sizes[k],
                  .written = reads * sizes[k]});
  }
  phases.SetReads(std::move(read_rows));
  std::move(multiply).MoveTo(phases);
  std::move(merge).MoveTo(phases);
}

struct CondensedColumns {
  CondensedColumns(const Pattern& a, const RowSizes& sizes) {
    for (Index m = 0; m < a.rows(); ++m) {
      const std::span<const Index> ks = a.Row(m);
      if (ks.size() > weights.size()) {
        weights.resize(ks.size());
        reads.resize(ks.size());
      }
      for (size_t j = 0; j < ks.size(); ++j) {
        weights[j] += sizes[ks[j]];
        reads[j] += sizes[ks[j]] > 0 ? 1U : 0U;
      }
    }
  }

  std::vector<Count> weights;
  std::vector<Count> reads;
};

class RoundLister {
 public:
  RoundLister(const CondensedColumns& columns, const MergeTree& tree, Phases& phases)
      : tree_(tree), phases_(phases), parents_(tree.rounds().size()), parts_(parents_.size()) {
    Count reads = 0;
    std::vector<Count> weights;
    for (const MergeTree::Round& round : tree.rounds()) {
      next_read_.push_back(reads);
      Count weight = 0;
      for (const Index column : round.columns) {
        reads += columns.reads[column];
        weight += columns.weights[column];
      }
      for (const Index earlier : round.results) {
        parents_[earlier] = static_cast<Index>(weights.size());
        weight += weights[earlier];
      }
      batchers_.emplace_back(PhaseKind::kRound, weights.emplace_back(weight));
    }
    reads_.resize(reads);
  }

  // `partial` is all zeros if the row leaves no partial outputs.
  void AddRow(Index m, std::span<const Index> ks, const RowSizes& sizes,
              const PartialOutputs::Row& partial) {
    for (const Index number : tree_.RoundsOfRow(ks.size())) {
      const MergeTree::Round& round = tree_.rounds()[number];
      auto [batch, products] = std::exchange(parts_[number], {});
      Index* const reads = reads_.data() + next_read_[number];
      for (const Index column : round.columns) {
        if (column >= ks.size()) break;
        const Count size = sizes[ks[column]];
        ++batch.a_nonzeros;
        batch.multiplies += size;
        if (size > 0) reads[batch.reads++] = ks[column];
      }
      next_read_[number] += batch.reads;
      products += batch.multiplies;
      if (round.depth == 0) {
        phases_.effectual_rows += products > 0 ? 1U : 0U;
      } else if (products > 0) {
        batch.written = rounded_(partial.partial_outputs * Ratio(products, partial.products));
        Part& later = parts_[parents_[number]];
        later.products += products;
        later.batch.read_back += batch.written;
        ++later.batch.partial_rows;
      }
      batchers_[number].Add(batch, m);
    }
  }

  void Finish() && {
    phases_.SetReads(std::move(reads_));
    for (Batcher& batcher : batchers_) std::move(batcher).MoveTo(phases_);
  }

 private:
  // What a round receives of the current row from the earlier rounds whose results it merges.
  struct Part {
    Batch batch;
    Count products = 0;
  };

  const MergeTree& tree_;
  Phases& phases_;
  std::vector<Index> reads_;
  // These four are by round.
  std::vector<Index> parents_;
  std::vector<Part> parts_;
  std::vector<Count> next_read_;
  std::vector<Batcher> batchers_;
  CarriedRounding rounded_;
};

// Whether there is one round, and every nonzero of A gathers something. The reads are then A's own
// indices, in order.
bool ReadsAInOrder(const Workload& workload, Count ways) {
  const Pattern& a = workload.a();
  if (!workload.gram() || a.nonzeros() == 0) return false;
  for (Index m = 0; m < a.rows(); ++m) {
    if (a.Row(m).size() > ways) return false;
  }
  return true;
}

// What AddRounds() gives if ReadsAInOrder(), without a visit to each nonzero.
void AddTheOnlyRound(const OutputCounter& counter, Phases& phases) {
  const Pattern& a = counter.workload().a();
  const std::span<const Count> before = counter.Sampler().multiplies_before();
  Batcher round(PhaseKind::kRound, counter.multiplies());
  for (Index m = 0; m < a.rows(); ++m) {
    const Count nonzeros = a.Row(m).size();
    if (nonzeros > 0) round.Add({nonzeros, nonzeros, before[m + 1] - before[m]}, m);
  }
  std::move(round).MoveTo(phases);
  phases.reads = a.Rows(0, a.rows());
  phases.owner_of_reads = std::make_shared<const Workload>(counter.workload());
  phases.a_fibers = a.NonemptyRows(0, a.rows());
  phases.effectual_rows = counter.workload().NonemptyRows();
}

// Returns the spills.
Estimate AddRounds(const OutputCounter& counter, Count ways, const CountOptions& options,
                   Phases& phases) {
  const Pattern& a = counter.workload().a();
  const RowSizes& sizes = counter.Sizes();
  const CondensedColumns columns(a, sizes);
  const MergeTree tree(columns.weights, ways);
  const PartialOutputs partials =
      tree.rounds().size() == 1 ? PartialOutputs()
                                : CountPartialOutputs(counter, {.shared_tree = &tree}, options);
  RoundLister lister(columns, tree, phases);
  auto partial = partials.rows.begin();
  for (Index m = 0; m < a.rows(); ++m) {
    if (m % 65'536 == 0) StopIfAsked();
    const bool leaves_any = partial != partials.rows.end() && partial->row == m;
    lister.AddRow(m, a.Row(m), sizes, leaves_any ? *partial++ : PartialOutputs::Row());
  }
  std::move(lister).Finish();
  phases.a_fibers = a.NonemptyRows(0, a.rows());
  std::vector<bool> is_read(a.cols());
  for (const Index k : phases.reads) is_read[k] = true;
  phases.effectual_rows += static_cast<Count>(std::count(is_read.begin(), is_read.end(), true));
  return partials.total;
}

}  // namespace

CountedPhases CountPhases(const OutputCounter& counter, Count ways, const CountOptions& options) {
  CountedPhases counted{{}, Estimate::Exact(counter.multiplies())};
  Phases& phases = counted.phases;
  phases.a_nonzeros = counter.workload().a().nonzeros();
  phases.row_nonzeros.resize(counter.workload().k());
  const RowSizes& sizes = counter.Sizes();
  for (Index k = 0; k < phases.row_nonzeros.size(); ++k)
    phases.row_nonzeros[k] = static_cast<Index>(sizes[k]);
  if (ways == 1) {
    AddMultiplyAndMerge(counter, phases);
  } else if (ReadsAInOrder(counter.workload(), ways)) {
    AddTheOnlyRound(counter, phases);
    counted.spilled = Estimate::Exact(0);
  } else {
    counted.spilled = AddRounds(counter, ways, options, phases);
  }
  return counted;
}

}  // namespace tailors::internal::outer
