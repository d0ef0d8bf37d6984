#ifndef TAILORS_DATAFLOW_COUNT_REQUEST_H_
#define TAILORS_DATAFLOW_COUNT_REQUEST_H_

#include <memory>
#include <tuple>

#include "tailors/config/settings.h"
#include "tailors/dataflow/count_cache.h"
#include "tailors/trace/trace.h"

namespace tailors::internal {

// Which machines a trace must serve.
enum class Coverage {
  kResultOnly,  // This machine's result, and nothing else: the operands may be outlines.
  kThisMachine,
  kAnyBuffers,  // And either intersection, if the trace has the steps of skip-ahead.
};

// How much to count. A search over tilings starts with little, and asks for more only while a
// candidate can still win. A dataflow whose counts are cheap may always count in full.
enum class CountDetail {
  kFloor,  // Only what the model cannot do without. The result must not be above the true one.
  kRough,  // The waits too, but a quick stand-in may replace a count that is slow.
  kFull,
};

// The work above which a dataflow samples its schedule, and its steps of intersection.
struct SampleBudget {
  Count blocks = kUsualScheduleBudget;
  Count row_pairs = 1;
  uint64_t seed = 1;

  friend auto operator<=>(const SampleBudget&, const SampleBudget&) = default;
};

// How a dataflow is to count.
struct CountPlan {
  // In full, to the budgets of `settings`.
  static CountPlan Of(const Settings& settings, Coverage coverage) {
    return {CountDetail::kFull,
            settings.counting(),
            {settings.schedule_budget, settings.intersection_budget, settings.tiler.seed},
            coverage};
  }

  CountDetail detail = CountDetail::kFull;
  CountOptions outputs{};  // For whatever is counted from the outputs of the product.
  SampleBudget budget{};
  Coverage coverage = Coverage::kThisMachine;
};

// All that Dataflow::CountFromMatrix() is given.
struct CountRequest {
  // Returns count(), which runs only once for these tiles and this `key`, however many variants or
  // grid points ask. `key` must hold everything else that the answer depends on. Answers are told
  // apart by their type too, so that type must be the dataflow's own; it should be cheap to copy.
  template <typename Key, typename Counter>
  auto Remember(const Key& key, Counter count) const {
    return cache.Of<Memo<std::pair<TilesKey, Key>, decltype(count())>>().Get({KeyOfTiles(), key},
                                                                             count);
  }

  // The same for a pointer to a count that is made under plan.outputs, and has a method sampled().
  // If it turns out to be exact, it serves all seeds.
  template <typename Key, typename Counter>
  auto RememberForAnySeed(const Key& key, Counter count) const {
    using Value = decltype(count());
    return cache.Of<SeedMemo<std::pair<TilesKey, Key>, Value>>().Get(
        {KeyOfTiles(), key}, plan.outputs, count,
        [](const Value& found) { return found->sampled(); });
  }

  // The layout, and whether each operand is only an outline.
  using TilesKey = std::tuple<Layout, bool, bool>;
  TilesKey KeyOfTiles() const { return {tiles.layout(), tiles.a->outline, tiles.b->outline}; }

  const OutputCounter& counter;  // It has the workload.
  const TilingTrace& tiles;
  const Architecture& machine;
  CountPlan plan;
  CountCache& cache;
};

// For the values of Remember().
template <typename T>
std::shared_ptr<const T> Share(T value) {
  return std::make_shared<const T>(std::move(value));
}

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_COUNT_REQUEST_H_
