#ifndef TAILORS_PRODUCT_OUTPUT_COUNTS_H_
#define TAILORS_PRODUCT_OUTPUT_COUNTS_H_

#include <atomic>

#include "tailors/base/parallel.h"
#include "tailors/product/multiply_sample.h"
#include "tailors/product/row_product.h"
#include "tailors/product/row_sampler.h"
#include "tailors/product/word_rows.h"

namespace tailors::internal {

enum class Counting { kAuto, kExact, kSampled };

struct CountOptions {
  Counting method = Counting::kAuto;
  // `auto` samples above this many steps: unions of bitmap words, and pairs of PE tiles.
  Count budget = 500'000'000;
  uint64_t seed = 1;
  double half_width = Precision().half_width;
  Count min_rows = Precision().min_rows;

  friend auto operator<=>(const CountOptions&, const CountOptions&) = default;
};

// A sample that costs no more than this is always taken. A step is about a nanosecond.
inline constexpr double kAffordableSteps = 2e8;

// Sums count(rows) over runs of A's rows, in parallel.
RowCounts SumOverRows(const Pattern& a, absl::FunctionRef<RowCounts(Span)> count);

// A sum of some value over the outputs, for both ways to estimate it. Whole rows are the cheaper
// sample where they are alike, or where many multiplies meet in each output. Single multiplies are
// where hubs make rows long and unlike.
struct OutputSum {
  MultiplySample::Weigher weigh;
  RowSampler::Meter measure_row;
  RowSampler::Factor factor;
  RowSampler::Price price;
  double margin = kSampleMargin;  // For single multiplies.
  MultiplySample::Worth worth = MultiplySample::AtAnyCost;
};

// Counts one workload's outputs. Methods may be called from several threads, and their answers do
// not depend on the order of the calls.
class OutputCounter {
 public:
  // `workload` must outlive the counter.
  explicit OutputCounter(const Workload& workload);

  Count multiplies() const { return multiplies_; }

  // The nonzeros of Z. Free once an exact pass has counted them.
  Estimate Nonzeros(const CountOptions& options) const;

  // The rest is for a dataflow's own passes over the product.

  const Workload& workload() const { return workload_; }
  const WordRows& Words() const;  // With N as one block.
  const RowSampler& Sampler() const;
  const RowSizes& Sizes() const;
  MultiplyNumbers Numbering() const;

  double StepsPerMultiply() const;  // Roughly, when uniting the rows of Words().

  // From the cheaper kind of sample. Nothing if that costs more than it is worth.
  std::optional<Estimate> SumOverOutputs(const OutputSum& sum, const Precision& precision,
                                         uint64_t seed) const;

  // Whether a pass over `words` that also visits `tile_pairs` is to be exact. `words` is called
  // only if packing can decide it.
  bool CountsExactly(const CountOptions& options, absl::FunctionRef<const WordRows&()> words,
                     Count tile_pairs) const;

  // Keeps the count of Z's nonzeros that an exact pass made on its way.
  void RememberNonzeros(Count nonzeros) const { exact_nonzeros_ = nonzeros; }
  bool KnowsNonzeros() const { return exact_nonzeros_ != kUnknown; }

 private:
  static constexpr Count kUnknown = ~Count{0};

  const Workload& workload_;
  Count multiplies_;
  Lazy<RowSampler> sampler_;
  Lazy<WordRows> words_;
  Lazy<RowSizes> sizes_;
  mutable std::atomic<Count> exact_nonzeros_ = kUnknown;
  mutable std::atomic<Count> aligned_steps_ = kUnknown;  // Of the product, with N as one block.
  mutable std::atomic<Count> packed_steps_floor_ = 0;    // A floor for those steps, once packed.
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_OUTPUT_COUNTS_H_
