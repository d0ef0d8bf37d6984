#include "tailors/dataflow/inner/counting.h"

#include <bit>

#include "tailors/dataflow/inner/gangs/gang_list.h"
#include "tailors/dataflow/inner/gangs/open_outputs.h"
#include "tailors/dataflow/inner/intersections/intersections.h"
#include "tailors/product/fiber_pairs.h"

namespace tailors::internal::inner {
namespace {

using SharedIntersections = std::shared_ptr<const Intersections>;

// The row pairs to draw, for the total steps to be within their share of the tolerance.
Count DrawsFor(const Accuracy& accuracy) {
  constexpr double kWorkPerDraw = 60;
  return static_cast<Count>(
      std::min(std::pow(Ratio(kErrorOfOneDraw, kToleranceForACount * accuracy.tolerance), 2),
               static_cast<double>(accuracy.work_limit) / kWorkPerDraw));
}

}  // namespace

ListedFibers FibersFor(const CountRequest& request) {
  return request.Remember(std::monostate(), [&] {
    const Workload& workload = request.counter.workload();
    ListedFibers fibers = ListedFibers::Of(workload, *request.tiles.a, *request.tiles.b);
    if (fibers.a) request.cache.AddSize(fibers.a->size() + fibers.b->size());
    return fibers;
  });
}

// The work of skip-ahead intersection. Counting the steps is too slow for a search over tilings, so
// a request for less than full detail gets a lower bound on them.
absl::StatusOr<SharedIntersections> IntersectionsFor(const CountRequest& request) {
  const Workload& workload = request.counter.workload();
  const OperandTrace& a = *request.tiles.a;
  const OperandTrace& b = *request.tiles.b;
  if (request.plan.detail != CountDetail::kFull)
    return Share(LeastIntersections(workload, request.counter.multiplies(), a, b));
  const bool by_pair = request.plan.coverage == Coverage::kAnyBuffers ||
                       request.machine.schedule == Schedule::kTilePair;
  const Count budget = request.plan.budget.row_pairs;
  const uint64_t seed = request.plan.budget.seed;
  // All tolerances that need no more than the fewest draws share one count.
  const Count draws = std::max(DrawsFor(request.plan.accuracy), DrawsForATotal(budget));
  return request.Remember(
      std::tuple(by_pair, budget, seed, draws), [&]() -> absl::StatusOr<SharedIntersections> {
        if (!by_pair)
          return Share(TotalIntersections(workload, a, b, budget, seed, draws, FibersFor(request)));
        TAILORS_ASSIGN_OR_RETURN(Intersections work,
                                 TraceIntersections(workload, a, b, budget, seed, draws));
        request.cache.AddSize(8 * work.pairs.size());
        return Share(std::move(work));
      });
}

std::shared_ptr<const OpenOutputs> OpenOutputsFor(const CountRequest& request) {
  const bool any_buffers = request.plan.coverage == Coverage::kAnyBuffers;
  if (!(any_buffers ? SplitsK(request.tiles) : MayOverflow(request.tiles, request.machine)))
    return nullptr;
  // The room is rounded down to a power of two, so that similar machines share one cached count.
  const Count least_room =
      any_buffers ? 0 : std::bit_floor(ShareOfARow(request.tiles, request.machine));
  return request.RememberForAnySeed(least_room, [&] {
    return Share(
        CountOpenOutputs(request.counter, request.tiles, request.plan.outputs, least_room));
  });
}

absl::StatusOr<SharedCounts> CountFromMatrix(const CountRequest& request) {
  auto counts = std::make_shared<Counts>();
  if (request.machine.intersection == Intersection::kSkipAhead) {
    TAILORS_ASSIGN_OR_RETURN(counts->intersections, IntersectionsFor(request));
  }
  if (request.plan.detail == CountDetail::kFloor) {
    counts->incomplete =
        ModelsWaits(request.machine) || MayOverflow(request.tiles, request.machine);
    return counts;
  }
  counts->accuracy = request.plan.accuracy;
  counts->may_hold_back = true;
  counts->open_outputs = OpenOutputsFor(request);
  return counts;
}

}  // namespace tailors::internal::inner
