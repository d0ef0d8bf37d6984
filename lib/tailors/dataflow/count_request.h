// What a dataflow is given when it counts from the matrix: the tiles, the machine, how thoroughly
// to count, and a cache for counts that several variants share.

#ifndef TAILORS_DATAFLOW_COUNT_REQUEST_H_
#define TAILORS_DATAFLOW_COUNT_REQUEST_H_

#include <memory>
#include <tuple>

#include "tailors/base/random.h"
#include "tailors/config/settings.h"
#include "tailors/dataflow/count_cache.h"
#include "tailors/model/accuracy.h"
#include "tailors/model/sample_level.h"
#include "tailors/trace/trace.h"

namespace tailors::internal {

// Which machines the counts must be good for. The more machines, the more there is to count.
enum class Coverage {
  // Only this machine's result is wanted, so nothing need be kept for a trace file.
  kResultOnly,
  // The counts are kept for this machine. Under either of these two, the operands may be outlines
  // (trace/operand_trace.h), as far as DataflowTraits::outlines allows.
  kThisMachine,
  // A replay on buffers of any kind and size. It may also use either kind of intersection, if the
  // trace has counted the steps of skip-ahead.
  kAnyBuffers,
};

// How much to count. A search over tilings starts with little, and asks for more only while a
// candidate can still win. A dataflow whose counts are cheap may always count in full.
enum class CountDetail {
  // Only the counts that the model cannot do without. The result must not be above the true one.
  kFloor,
  // Also the counts for the schedule's waits, but a quick estimate may replace a slow count.
  kRough,
  kFull,
};

// The sizes from which a dataflow's samples start.
struct SampleBudget {
  // How many times larger a sample is than the first one at the default budget, in one of the two
  // respects of SampleLevel.
  double ScaleOf(Count level) const {
    return SampleLevel::Scale(level) * Ratio(blocks, kUsualScheduleBudget);
  }

  // How many of a run's `units` the sample of this level draws, if the first sample at the default
  // budget draws `first`. It takes all of them, if it would otherwise leave out only a few.
  double DrawsOf(SampleLevel level, double first, double units) const {
    constexpr double kFewestDraws = 8;
    // A later sample draws the largest units again, and they are most of the work.
    const double nearly_all = level.units == 0 ? 0.75 : 0.5;
    const double wanted = std::max(kFewestDraws, first * ScaleOf(level.units));
    return wanted + kFewestDraws < nearly_all * units ? wanted : units;
  }

  // Each level draws its units with other random numbers, so that samples can be pooled.
  uint64_t SeedOf(SampleLevel level) const { return Random(~seed, level.units).Next(); }

  Count blocks = kUsualScheduleBudget;  // The setting `schedule_budget`.
  Count row_pairs = 1;                  // The setting `intersection_budget`.
  uint64_t seed = 1;

  friend auto operator<=>(const SampleBudget&, const SampleBudget&) = default;
};

// How a dataflow is to count.
struct CountPlan {
  // A plan to count in full detail, within the budgets of `settings`.
  static CountPlan Of(const Settings& settings, Coverage coverage) {
    return {
        CountDetail::kFull,
        settings.counting(),
        {settings.schedule_budget,
         settings.tolerance > 0 ? settings.intersection_budget : kSaturated, settings.tiler.seed},
        coverage,
        {settings.tolerance, settings.work_limit}};
  }

  CountDetail detail = CountDetail::kFull;
  CountOptions outputs{};  // For whatever is counted from the outputs of the product.
  SampleBudget budget{};
  Coverage coverage = Coverage::kThisMachine;
  Accuracy accuracy{};  // By default, only the first sample is taken.

  // Whether the samples of the schedule go into the counts, so that other machines can be timed
  // from them. Otherwise only this machine's cycles do, since a large sample takes much memory.
  bool KeepsSamples() const {
    return coverage == Coverage::kAnyBuffers || detail == CountDetail::kRough;
  }

  friend auto operator<=>(const CountPlan&, const CountPlan&) = default;
};

// All that Dataflow::CountFromMatrix() is given.
struct CountRequest {
  // Returns count(), which runs only once for these tiles and this `key`, however many variants or
  // grid points ask. `key` must hold everything else that the answer depends on. Each dataflow has
  // its own answers, one for each type of key and of answer. An answer should be cheap to copy.
  template <typename Key, typename Counter>
  auto Remember(const Key& key, Counter count) const {
    return cache.Of<Memo<std::pair<TilesKey, Key>, decltype(count())>>().Get({KeyOfTiles(), key},
                                                                             count);
  }

  // Like Remember(), for a count that is exact or sampled as plan.outputs decides. count() must
  // return a pointer to an object with a method sampled(). A count that turns out to be exact is
  // reused for every seed.
  template <typename Key, typename Counter>
  auto RememberForAnySeed(const Key& key, Counter count) const {
    using Answer = decltype(count());
    return cache.Of<SeedMemo<std::pair<TilesKey, Key>, Answer>>().Get(
        {KeyOfTiles(), key}, plan.outputs, count,
        [](const Answer& found) { return found->sampled(); });
  }

  // The part that all keys have: the dataflow, the layout, and whether A and B are only outlines.
  using TilesKey = std::tuple<LoopNest, Layout, bool, bool>;
  TilesKey KeyOfTiles() const {
    return {machine.dataflow, tiles.layout(), tiles.a->outline, tiles.b->outline};
  }

  const OutputCounter& counter;  // It also gives access to the workload.
  const TilingTrace& tiles;
  const Architecture& machine;
  CountPlan plan;
  CountCache& cache;
};

// Wraps a count in a shared pointer, which is cheap to copy as Remember() requires.
template <typename T>
std::shared_ptr<const T> Share(T value) {
  return std::make_shared<const T>(std::move(value));
}

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_COUNT_REQUEST_H_
