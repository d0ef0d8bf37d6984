#include "tailors/dataflow/inner/counting.h"

#include <bit>

#include "tailors/dataflow/inner/counts.h"
#include "tailors/dataflow/inner/gangs/gang_list.h"
#include "tailors/dataflow/inner/gangs/gang_sampler.h"
#include "tailors/dataflow/inner/gangs/open_outputs.h"
#include "tailors/dataflow/inner/intersections/intersections.h"

namespace tailors::internal::inner {
namespace {

using SharedIntersections = std::shared_ptr<const Intersections>;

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
  return request.Remember(
      std::tuple(by_pair, budget, seed), [&]() -> absl::StatusOr<SharedIntersections> {
        if (!by_pair) return Share(TotalIntersections(workload, a, b, budget, seed));
        TAILORS_ASSIGN_OR_RETURN(Intersections work,
                                 TraceIntersections(workload, a, b, budget, seed));
        request.cache.AddSize(8 * work.pairs.size());
        return Share(std::move(work));
      });
}

// The kinds of gang to sample. A stored trace may be replayed on other buffers, so it needs gangs
// both of strips and of single tiles, and under ideal intersection as well as its own. Any other
// trace needs only the kind that its own machine has.
std::vector<GangKind> KindsToSample(const CountRequest& request) {
  GangKind own = KindOf(request.tiles, request.machine);
  // The gangs of ideal intersection stand in for those of skip-ahead, which are slow to measure.
  if (request.plan.detail == CountDetail::kRough) own.skip_ahead = false;
  if (request.plan.coverage != Coverage::kAnyBuffers)
    return std::vector(ModelsWaits(request.machine) ? 1 : 0, own);
  std::vector<GangKind> kinds;
  for (const bool strips : {true, false}) {
    for (const bool skip_ahead : {false, true}) {
      if ((strips || SplitsK(request.tiles)) && (!skip_ahead || own.skip_ahead))
        kinds.push_back({strips, skip_ahead, own.band_rows});
    }
  }
  return kinds;
}

std::shared_ptr<const GangSample> GangsFor(const CountRequest& request, const GangKind& kind) {
  return request.Remember(std::pair(kind, request.plan.budget), [&] {
    GangSample sample = SampleGangs(request.counter, request.tiles, kind, request.plan.budget);
    for (const GangWork& gang : sample.drawn) request.cache.AddSize(gang.steps.size() / 4);
    return Share(std::move(sample));
  });
}

// Null if no machine that the trace serves could run out of room for partial outputs.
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

}  // namespace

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
  for (const GangKind& kind : KindsToSample(request))
    counts->samples.push_back(GangsFor(request, kind));
  counts->open_outputs = OpenOutputsFor(request);
  return counts;
}

}  // namespace tailors::internal::inner
