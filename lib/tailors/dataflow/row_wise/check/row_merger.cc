// Forms one row of Z in one stay. The rows of B that the row of A names are gathered, scaled and
// summed. If there are more of them than the merger has ways, they are summed in the rounds of
// PlainRounds(), and the outputs of every round but the last count as partial outputs.

#include "tailors/dataflow/row_wise/check/row_merger.h"

namespace tailors::internal::row_wise {

absl::StatusOr<RowMerger::Merged> RowMerger::Merge(std::span<const Element> a_row, ServedRows& b,
                                                   std::vector<Output>& z) {
  Merged merged;
  gathered_.clear();
  std::vector<size_t> begins;
  for (const Element& x : a_row) {
    begins.push_back(gathered_.size());
    TAILORS_ASSIGN_OR_RETURN(merged.gathers.emplace_back(), b.Gather(x.k, &gathered_));
  }
  const auto add_column = [&](size_t j) {
    merger_.AddProducts(a_row[j],
                        std::span(gathered_).subspan(begins[j], merged.gathers[j].nonzeros));
  };
  if (a_row.size() <= ways_) {
    for (size_t j = 0; j < a_row.size(); ++j) add_column(j);
  } else {
    const auto rounds = PlainRounds(std::vector<Count>(a_row.size(), 1), ways_);
    std::vector<std::vector<Output>> results;
    for (const std::vector<size_t>& inputs : rounds) {
      for (const size_t input : inputs)
        input < a_row.size() ? add_column(input) : merger_.Add(results[input - a_row.size()]);
      if (&inputs != &rounds.back())
        merged.partial_outputs += results.emplace_back(merger_.Take(a_row[0].row)).size();
    }
  }
  merger_.Add(z);
  z = merger_.Take(a_row[0].row);
  return merged;
}

}  // namespace tailors::internal::row_wise
