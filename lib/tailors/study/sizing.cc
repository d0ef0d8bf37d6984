#include "tailors/study/sizing.h"

#include <numbers>

#include "tailors/base/json_object.h"
#include "tailors/report/run_document.h"
#include "tailors/study/run.h"
#include "tailors/trace/facts_json.h"

namespace tailors::internal {
namespace {

struct Point {
  Count capacity = 0;
  Count cycles = 0;
};

// From `least` up to, and not including, `most`.
std::vector<Count> Ladder(Count least, Count most, double factor) {
  std::vector<Count> ladder;
  for (Count capacity = least; capacity < most;) {
    ladder.push_back(capacity);
    capacity = static_cast<Count>(std::ceil(static_cast<double>(capacity) * factor));
  }
  return ladder;
}

absl::StatusOr<Point> Measure(Tracer& tracer, Settings settings, const std::string& variant,
                              const std::string& level, Count capacity) {
  settings.variants = {variant};
  TAILORS_RETURN_IF_ERROR(settings.Set(level + ".capacity", absl::StrCat(capacity)));
  tracer.Trim();
  TAILORS_ASSIGN_OR_RETURN(const Trace trace, TraceVariants(tracer, settings));
  TAILORS_ASSIGN_OR_RETURN(
      const Evaluation evaluation,
      Evaluate(trace.workload, *trace.variants[0].tiles, settings.architecture));
  return Point{capacity, static_cast<Count>(std::ceil(evaluation.timing.total))};
}

}  // namespace

absl::StatusOr<Json> FindSmallestBuffer(Tracer& tracer, const Settings& settings,
                                        const std::string& level, double share,
                                        Count min_capacity) {
  if (level != "glb" && level != "pe")
    return WrongCall("the buffer is glb or pe, not ", Quoted(level));
  if (!(share >= 0 && share <= 1000))
    return WrongCall("the share must be from 0 to 1000, such as 0.05 for 5%");
  if (min_capacity == 0 || min_capacity > kMaxIndex)
    return WrongCall("the least capacity must be from 1 to ", kMaxIndex);
  const Count everything = std::clamp<Count>(
      std::max(tracer.workload().a().nonzeros(), tracer.workload().b().nonzeros()), min_capacity,
      kMaxIndex);
  std::vector<Count> ladder = Ladder(min_capacity, everything, std::numbers::sqrt2);
  ladder.push_back(everything);

  const std::vector<std::string> variants = settings.VariantsToRun();
  std::vector<std::vector<Point>> curves(variants.size());
  Count best = ~Count{0};
  for (size_t i = 0; i < variants.size(); ++i) {
    for (const Count capacity : ladder) {
      TAILORS_ASSIGN_OR_RETURN(curves[i].emplace_back(),
                               Measure(tracer, settings, variants[i], level, capacity));
      best = std::min(best, curves[i].back().cycles);
    }
  }

  const auto good = [&](const Point& point) { return Ratio(point.cycles, best, 1) <= 1 + share; };
  Json results = Json::array();
  for (size_t i = 0; i < variants.size(); ++i) {
    Json result = Object("variant", variants[i], "capacity", nullptr, "cycles", nullptr, "curve",
                         Json::array());
    for (const Point& point : curves[i])
      result["curve"].push_back(Object("capacity", point.capacity, "cycles", point.cycles));
    const auto first = std::find_if(curves[i].begin(), curves[i].end(), good);
    if (first != curves[i].end()) {
      Point smallest = *first;
      const Count below = first == curves[i].begin() ? first->capacity : first[-1].capacity;
      for (const Count capacity : Ladder(below, first->capacity, 1.02)) {
        TAILORS_ASSIGN_OR_RETURN(const Point point,
                                 Measure(tracer, settings, variants[i], level, capacity));
        if (!good(point)) continue;
        smallest = point;
        break;
      }
      result["capacity"] = smallest.capacity;
      result["cycles"] = smallest.cycles;
    }
    results.push_back(std::move(result));
  }
  Json document = NewDocument("tailors.size/1");
  Extend(document, "workload", ToJson(tracer.Facts(settings.counting())), "settings",
         settings.ToJson(), "buffer", level, "within", share, "best_cycles", best, "results",
         std::move(results));
  return document;
}

}  // namespace tailors::internal
