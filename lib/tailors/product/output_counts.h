#ifndef TAILORS_PRODUCT_OUTPUT_COUNTS_H_
#define TAILORS_PRODUCT_OUTPUT_COUNTS_H_

#include <atomic>

#include "tailors/base/parallel.h"
#include "tailors/product/multiply_sample.h"
#include "tailors/product/row_product.h"
#include "tailors/product/row_sampler.h"
#include "tailors/product/word_rows.h"

namespace tailors::internal {

// Whether outputs are counted exactly or estimated from a sample. kAuto chooses by the cost.
enum class Counting { kAuto, kExact, kSampled };

struct CountOptions {
  Counting method = Counting::kAuto;
  // kAuto samples if an exact count would take more steps than this. A step is the union of one
  // bitmap word (see WordRows), or a visit to one pair of PE tiles.
  Count budget = 500'000'000;
  uint64_t seed = 1;
  // How precise a sample must be; see Precision.
  double half_width = Precision().half_width;
  Count min_rows = Precision().min_rows;

  friend auto operator<=>(const CountOptions&, const CountOptions&) = default;
};

// A sample that costs no more than this is taken without asking whether an exact count would be
// cheaper. The unit is a step of about a nanosecond of the estimator's own time.
inline constexpr double kAffordableSteps = 2e8;

// Sums count(rows) over ranges that together cover A's rows. The calls run in parallel.
RowCounts SumOverRows(const Pattern& a, absl::FunctionRef<RowCounts(Span)> count);

// Describes a sum of some value over the outputs of Z, so that it can be estimated from either kind
// of sample:
// - Whole rows of Z (RowSampler) are the cheaper sample where rows are alike, or where many
//   multiplies add to each output.
// - Single multiplies (MultiplySample) are cheaper where a graph's hubs make some rows of Z far
//   longer than others.
struct OutputSum {
  MultiplySample::Weigher weigh;  // The values of single outputs.
  RowSampler::Meter measure_row;  // The sum of the values in one row.
  RowSampler::Factor factor;      // Helps to predict a row's sum from its multiplies.
  RowSampler::Price price;        // What measure_row costs.
  double margin = kSampleMargin;  // Sizes a sample of multiplies; see kSampleMargin.
  MultiplySample::Worth worth = MultiplySample::AtAnyCost;
};

// Counts the outputs (the nonzeros of Z) of one workload, and holds the tables that other passes
// over the same product share. Methods may be called from several threads, and their answers do not
// depend on the order of the calls.
class OutputCounter {
 public:
  // `workload` must outlive the counter.
  explicit OutputCounter(const Workload& workload);

  Count multiplies() const { return multiplies_; }

  // The nonzeros of Z, exact or sampled as `options` say. An exact count is made only once.
  Estimate Nonzeros(const CountOptions& options) const;

  // The methods below serve code that makes its own pass over the product, as counting spills does.
  // Each table is built on first use.

  const Workload& workload() const { return workload_; }
  const WordRows& Words() const;  // B's rows as bitmaps, with all of N as one block.
  const RowSampler& Sampler() const;
  const RowSizes& Sizes() const;
  MultiplyNumbers Numbering() const;
  Count ReachableColumns() const;  // Those in which B has a nonzero.
  // Which rows of Z have an output that two multiplies reach. Finding them takes an exact product,
  // so this is null unless a few sampled rows suggest that most have none.
  const RowsWithRepeats* Repeats() const;

  // The union steps of the whole product with Words(). It takes a pass over A.
  Count Steps() const;
  // Roughly how many union steps a multiply costs with Words(): 1, or less if the rows are packed.
  double StepsPerMultiply() const;

  // Estimates `sum` from the cheaper kind of sample. Returns nothing if `sum.worth` finds the
  // sample too costly.
  std::optional<Estimate> SumOverOutputs(const OutputSum& sum, const Precision& precision,
                                         uint64_t seed) const;

  // Whether `options` call for an exact count, given that it would unite the rows in `words` and
  // also visit `tile_pairs` pairs of tiles. Packing the rows takes a pass over B, so `words` is
  // called only if the answer depends on how well they pack.
  bool CountsExactly(const CountOptions& options, absl::FunctionRef<const WordRows&()> words,
                     Count tile_pairs) const;

  // Stores the exact number of Z's nonzeros, which another pass found as a by-product, so that
  // Nonzeros() need not count them again.
  void RememberNonzeros(Count nonzeros) const { exact_nonzeros_ = nonzeros; }
  bool KnowsNonzeros() const { return exact_nonzeros_ != kUnknown; }

 private:
  static constexpr Count kUnknown = ~Count{0};

  const Workload& workload_;
  Count multiplies_;
  Lazy<RowSampler> sampler_;
  Lazy<WordRows> words_;
  Lazy<RowSizes> sizes_;
  Lazy<Count> reachable_;
  Lazy<RowsWithRepeats> repeats_;  // Empty if Repeats() is null.
  mutable std::atomic<Count> exact_nonzeros_ = kUnknown;
  // The last two members spare later calls of CountsExactly() from packing B again. Each is valid
  // by itself, so threads may store them in any order.
  //
  // The union steps of the whole product with an aligned WordRows, whether packed or not.
  mutable std::atomic<Count> aligned_steps_ = kUnknown;
  // A lower bound on the union steps with an aligned, packed WordRows. Half of it is a lower bound
  // for every other layout.
  mutable std::atomic<Count> packed_steps_floor_ = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_OUTPUT_COUNTS_H_
