// The outer product's count simulator. It forms Z with real values, in one of two ways.
//
// Under merge.ways=1, a first phase multiplies each column of A by its row of B, and writes every
// partial row to DRAM. A second phase reads them back and merges them, one row of Z at a time.
//
// Otherwise A is condensed: column j holds the j-th nonzero of every row. PlainRounds() groups
// those columns into rounds. Each round gathers the rows of B that its columns name, and merges
// their products with the partial rows of the earlier rounds that feed it. The last round writes Z.

#include "tailors/dataflow/outer/check/walker.h"

#include <map>

#include "tailors/base/job.h"
#include "tailors/dataflow/gathering/check/merger.h"
#include "tailors/dataflow/gathering/check/served_rows.h"

namespace tailors::internal::outer {
namespace {

using PartialRow = std::vector<Output>;

class Walker {
 public:
  Walker(Operand b, Extents whole, const Architecture& machine, PhaseWatcher& watcher)
      : b_(std::move(b)), whole_(whole), machine_(machine), watcher_(watcher), merger_(whole.n) {
    std::ranges::stable_sort(b_, {}, &Element::k);
  }

  absl::StatusOr<Simulation> MultiplyThenMerge(Operand a) {
    std::ranges::stable_sort(a, {}, &Element::k);
    std::vector<std::vector<PartialRow>> in_dram(whole_.m);
    watcher_.Begin(0);
    watcher_.BeginPhase(PhaseKind::kMultiply, false);
    std::span<const Element> row_of_b;
    for (size_t i = 0; i < a.size(); ++i) {
      StopIfAsked();
      const bool begins_column = i == 0 || a[i].k != a[i - 1].k;
      if (begins_column) row_of_b = RowOfB(a[i].k);
      const Count missed = begins_column ? row_of_b.size() : 0;
      result_.counts.dram_b += missed;
      Multiply(a[i], row_of_b, missed);
      if (PartialRow products = EndRow(a[i].row); !products.empty())
        in_dram[a[i].row].push_back(std::move(products));
    }
    TAILORS_RETURN_IF_ERROR(watcher_.EndPhase());
    watcher_.BeginPhase(PhaseKind::kMerge, true);
    for (Index m = 0; m < whole_.m; ++m) {
      if (in_dram[m].empty()) continue;
      StopIfAsked();
      for (const PartialRow& row : std::exchange(in_dram[m], {})) ReadBack(row);
      WriteToZ(EndRow(m));
    }
    TAILORS_RETURN_IF_ERROR(watcher_.EndPhase());
    return std::move(result_);
  }

  absl::StatusOr<Simulation> MergeInRounds(const Operand& a) {
    std::vector<Operand> condensed;
    std::vector<Count> weights;
    for (size_t i = 0, j = 0; i < a.size(); ++i) {
      j = i > 0 && a[i].row == a[i - 1].row ? j + 1 : 0;
      condensed.resize(std::max(condensed.size(), j + 1));
      weights.resize(condensed.size());
      condensed[j].push_back(a[i]);
      weights[j] += RowOfB(a[i].k).size();
    }
    const std::vector<std::vector<size_t>> rounds = PlainRounds(weights, machine_.merge_ways);
    std::vector<std::map<Index, RowInputs>> work(rounds.size());
    // The round that merges each round's result.
    std::vector<size_t> merged_in(rounds.size(), rounds.size());
    std::vector<Index> ks;
    for (size_t round = 0; round < rounds.size(); ++round) {
      for (const size_t input : rounds[round]) {
        if (input >= condensed.size()) {
          merged_in[input - condensed.size()] = round;
          continue;
        }
        for (const Element& x : condensed[input]) work[round][x.row].nonzeros.push_back(x);
      }
      for (const auto& [m, inputs] : work[round]) {
        for (const Element& x : inputs.nonzeros) ks.push_back(x.k);
      }
    }

    ServedRows served(b_, 0, ks, machine_);
    watcher_.Begin(served.resident() + served.unread());
    for (size_t round = 0; round < rounds.size(); ++round) {
      const bool is_last = merged_in[round] == rounds.size();
      watcher_.BeginPhase(PhaseKind::kRound, is_last);
      for (const auto& [m, inputs] : std::exchange(work[round], {})) {
        TAILORS_ASSIGN_OR_RETURN(PartialRow merged, MergeRow(m, inputs, served));
        if (is_last) {
          WriteToZ(merged);
        } else if (!merged.empty()) {
          work[merged_in[round]][m].partial_rows.push_back(std::move(merged));
        }
      }
      TAILORS_RETURN_IF_ERROR(watcher_.EndPhase());
    }
    TAILORS_ASSIGN_OR_RETURN(result_.counts.dram_b, served.End());
    return std::move(result_);
  }

 private:
  // What one round merges of one row.
  struct RowInputs {
    Operand nonzeros;
    std::vector<PartialRow> partial_rows;
  };

  std::span<const Element> RowOfB(Index k) const {
    return {std::ranges::lower_bound(b_, k, {}, &Element::k),
            std::ranges::upper_bound(b_, k, {}, &Element::k)};
  }

  absl::StatusOr<PartialRow> MergeRow(Index m, const RowInputs& inputs, ServedRows& served) {
    StopIfAsked();
    Operand row_of_b;
    for (const Element& x : inputs.nonzeros) {
      row_of_b.clear();
      TAILORS_ASSIGN_OR_RETURN(const ServedRows::Gathered gathered, served.Gather(x.k, &row_of_b));
      Multiply(x, row_of_b, gathered.missed);
    }
    for (const PartialRow& row : inputs.partial_rows) ReadBack(row);
    return EndRow(m);
  }

  void Multiply(const Element& x, std::span<const Element> row_of_b, Count missed) {
    NestCounts& counts = result_.counts;
    counts.glb_a = ++counts.dram_a;
    counts.multiplies = counts.glb_b += row_of_b.size();
    merger_.AddProducts(x, row_of_b);
    row_.inputs.push_back({false, row_of_b.size(), missed});
  }

  void ReadBack(const PartialRow& row) {
    result_.counts.merged = result_.counts.spilled += row.size();
    merger_.Add(row);
    row_.inputs.push_back({true, row.size(), row.size()});
  }

  PartialRow EndRow(Index m) {
    PartialRow merged = merger_.Take(m);
    row_.outputs = merged.size();
    watcher_.Add(row_);
    row_.inputs.clear();
    return merged;
  }

  void WriteToZ(const PartialRow& row) {
    result_.product.insert(result_.product.end(), row.begin(), row.end());
  }

  Operand b_;  // Sorted by k.
  Extents whole_;
  const Architecture& machine_;
  PhaseWatcher& watcher_;
  Merger merger_;
  WalkedRow row_;
  Simulation result_;
};

}  // namespace

absl::StatusOr<Simulation> WalkPhases(const Operand& a, const Operand& b, Extents whole,
                                      const Architecture& machine, PhaseWatcher& watcher) {
  Walker walker(b, whole, machine, watcher);
  return machine.merge_ways == 1 ? walker.MultiplyThenMerge(a) : walker.MergeInRounds(a);
}

}  // namespace tailors::internal::outer
