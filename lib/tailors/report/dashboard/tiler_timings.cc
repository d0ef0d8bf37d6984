#include "tailors/report/dashboard/tiler_timings.h"

#include <map>

#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "nlohmann/json.hpp"
#include "tailors/tiling/tiler.h"

namespace tailors::internal {
namespace {

double SecondsOf(const Json& run) {
  static const std::map<std::string, double> units = {
      {"ns", 1e-9}, {"us", 1e-6}, {"ms", 1e-3}, {"s", 1}};
  return run.at("real_time").get<double>() * units.at(run.at("time_unit"));
}

}  // namespace

absl::StatusOr<std::vector<TilerTiming>> ReadTilerTimings(const Json& document) {
  std::vector<TilerTiming> timings;
  std::map<std::string, size_t> places;
  try {
    for (const Json& run : document.at("benchmarks")) {
      const std::string name = run.value("run_name", run.at("name").get<std::string>());
      const std::vector<std::string> parts =
          absl::StrSplit(absl::StripSuffix(name, "/real_time"), absl::MaxSplits('/', 3));
      // Repetitions are followed by their mean, which replaces them.
      if (parts.size() != 4 || parts[0] != "tiler" || run.value("error_occurred", false) ||
          run.value("aggregate_name", "mean") != "mean")
        continue;
      const auto [place, fresh] = places.try_emplace(name, timings.size());
      if (fresh) timings.emplace_back();
      timings[place->second] = {parts[1],
                                parts[2],
                                parts[3],
                                SecondsOf(run),
                                run.value("y", TilerOptions().y),
                                run.at("overbooked"),
                                run.at("utilisation"),
                                run.value("capacity", 0.0)};
    }
  } catch (const std::exception& error) {
    return Failure("not the JSON of tailors_bench: ", error.what());
  }
  if (timings.empty())
    return Failure("the benchmark timed no tiler; run it with --benchmark_filter=^tiler/");
  return timings;
}

}  // namespace tailors::internal
