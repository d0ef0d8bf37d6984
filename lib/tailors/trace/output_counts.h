#ifndef TAILORS_TRACE_OUTPUT_COUNTS_H_
#define TAILORS_TRACE_OUTPUT_COUNTS_H_

#include <atomic>

#include "tailors/base/parallel.h"
#include "tailors/trace/row_sampler.h"
#include "tailors/trace/tiled_product.h"
#include "tailors/trace/word_rows.h"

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

// Counts one workload's outputs. Methods may be called from several threads, and their answers do
// not depend on the order of the calls.
class OutputCounter {
 public:
  // `workload` must outlive the counter.
  explicit OutputCounter(const Workload& workload);

  Count multiplies() const { return multiplies_; }

  // The nonzeros of Z. Free if Spilled() has already made an exact pass.
  Estimate Nonzeros(const CountOptions& options) const;

  // The partial outputs that spill when K is split at the GLB.
  Estimate Spilled(const TiledProduct& tiled, const CountOptions& options) const;

 private:
  static constexpr Count kUnknown = ~Count{0};

  bool CountsExactly(const CountOptions& options, absl::FunctionRef<const WordRows&()> words,
                     Count tile_pairs) const;
  const WordRows& Words() const;
  const RowSampler& Sampler() const;

  const Workload& workload_;
  Count multiplies_;
  Lazy<RowSampler> sampler_;
  Lazy<WordRows> words_;  // With N as one block.
  mutable std::atomic<Count> exact_nonzeros_ = kUnknown;
  mutable std::atomic<Count> aligned_steps_ = kUnknown;  // Of the product, with N as one block.
};

}  // namespace tailors::internal

#endif  // TAILORS_TRACE_OUTPUT_COUNTS_H_
