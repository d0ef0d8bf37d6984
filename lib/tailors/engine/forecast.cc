#include "tailors/engine/forecast.h"

#include <array>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "tailors/base/parallel.h"
#include "tailors/config/setting_table.h"
#include "tailors/dataflow/registry.h"
#include "tailors/engine/open.h"

namespace tailors::internal {
namespace {

// These are fitted: `bench/forecast.py` prints them, and docs/performance.md has their errors. A
// kind is a dataflow's name, and what else sets it apart. The first also stands for dataflows that
// are not listed.
constexpr std::array<RunRate, 6> kRates = {{
    {"inner", 0.017, 4.8e-8, 2.4, 0},
    {"inner, skip-ahead", 0.083, 1.3e-7, 2.7, 112},
    {"row-wise", 0.014, 9.9e-8, 3.1, 48},
    {"row-wise, untiled", 0.018, 7.2e-8, 6.3, 0},
    {"outer", 0.015, 3.6e-8, 2.4, 0},
    {"compare", 0.48, 1.4e-6, 5.4, 180},
}};
constexpr double kShareOfTracing = 0.5;
constexpr double kShareOfReplaying = 0.15;
constexpr double kPointsOfAComparison = 12;  // Eight designs, of which four run twice.

constexpr double kBytesOfAnyRun = 128 << 20;  // The program, and tiles too few to be outlined.
constexpr double kUsualBytesPerNonzero = 16;  // The pattern, its transpose and an outline.
constexpr double kBytesWithWholeTiles = 40;   // With a tile for each nonzero at both levels.
constexpr double kMostBytes = 0x1p62;

const RunRate* FindRate(absl::string_view kind) {
  const auto* const rate =
      std::ranges::find_if(kRates, [&](const RunRate& each) { return kind == each.kind; });
  return rate == kRates.end() ? nullptr : rate;
}

size_t HashOfKey(const StageKey& key) {
  std::string text;
  for (const SettingValue& value : key) absl::StrAppend(&text, TextOf(value), "\n");
  return std::hash<std::string>()(text);
}

}  // namespace

const char* const Forecast::kBasis =
    "fitted to runs of 19 real and 4 synthetic matrices on two cores of an AMD EPYC";

const RunRate& RunRate::Of(const Settings& point) {
  const std::string dataflow(DataflowOf(point.architecture).name());
  const RunRate* rate = nullptr;
  if (point.architecture.intersection == Intersection::kSkipAhead)
    rate = FindRate(dataflow + ", skip-ahead");
  if (rate == nullptr && point.VariantsToRun() == std::vector<std::string>{kUntiledVariant})
    rate = FindRate(dataflow + ", untiled");
  if (rate == nullptr) rate = FindRate(dataflow);
  return rate != nullptr ? *rate : kRates[0];
}

const RunRate& RunRate::OfAComparison() { return kRates.back(); }

bool IsFittedFor(const Settings& point) {
  constexpr Count kFarSmaller = 64;
  const Settings usual;
  const auto is_usual_variant = [&](const std::string& name) {
    return name == kUntiledVariant || std::ranges::count(usual.variants, name) != 0;
  };
  return std::ranges::all_of(point.VariantsToRun(), is_usual_variant) &&
         point.architecture.capacities.glb_b >= usual.architecture.capacities.glb_b / kFarSmaller &&
         point.b == usual.b && point.tiler.shape == usual.tiler.shape &&
         point.schedule_budget <= usual.schedule_budget && point.tolerance >= usual.tolerance &&
         point.counting().method == usual.counting().method &&
         point.counting().budget <= usual.counting().budget &&
         FindRate(DataflowOf(point.architecture).name()) != nullptr;
}

// Other tiles may be as many as the nonzeros and yet overbook, and so have to be kept whole.
double RunBytesPerNonzero(const PointList& points) {
  const StageKey usual = KeyOf(Settings(), kTiling | kCounting);
  const bool all_usual = points.AllOf([&](Settings point) {
    point.tiler.seed = Settings().tiler.seed;
    return KeyOf(point, kTiling | kCounting) == usual && point.b == Settings().b;
  });
  return all_usual ? kUsualBytesPerNonzero : kBytesWithWholeTiles;
}

double MostBytesPerNonzero(const PointList& points) {
  double most = 0;
  MapInOrder(
      points.size(), [&](size_t i) { return RunRate::Of(points[i]).most_bytes_per_nonzero; },
      [&](size_t /*i*/, double bytes) { most = std::max(most, bytes); });
  return most;
}

RunsByRate RunsOfASweep(const PointList& points) {
  // Only the numbers of distinct keys matter, so their hashes will do.
  struct Work {
    size_t reading = 0;
    size_t trace = 0;
    const RunRate* rate = nullptr;
  };
  absl::flat_hash_set<size_t> readings;
  absl::flat_hash_set<size_t> traces;
  RunsByRate runs;
  MapInOrder(
      points.size(),
      [&](size_t i) {
        const Settings point = points[i];
        return Work{HashOfKey(KeyOf(point, kReading)),
                    HashOfKey(KeyOf(point, kReading | kTiling | kCounting)), &RunRate::Of(point)};
      },
      [&](size_t /*i*/, Work work) {
        const bool reads = readings.insert(work.reading).second;
        const bool traces_anew = traces.insert(work.trace).second;
        // The first run of a kind shares little with the others.
        const bool is_whole = reads || !runs.contains(work.rate);
        runs[work.rate] += is_whole ? 1 : traces_anew ? kShareOfTracing : kShareOfReplaying;
      });
  return runs;
}

RunsByRate RunsOfAComparison(const PointList& points) {
  return {{&RunRate::OfAComparison(), Ratio(points.size(), kPointsOfAComparison)}};
}

Forecast Forecast::Of(MatrixSize size, const RunsByRate& runs, double bytes_per_nonzero) {
  const auto nonzeros = static_cast<double>(size.nonzeros);
  Forecast forecast;
  for (const auto& [rate, count] : runs) {
    const double seconds = count * (rate->seconds_per_run + rate->seconds_per_nonzero * nonzeros);
    forecast.seconds += seconds;
    forecast.most_seconds += rate->slowest * seconds;
    bytes_per_nonzero = std::max(bytes_per_nonzero, rate->most_bytes_per_nonzero);
  }
  const double bytes =
      kBytesOfAnyRun + bytes_per_nonzero * nonzeros +
      kRunBytesPerRow * (static_cast<double>(size.rows) + static_cast<double>(size.cols));
  forecast.memory_bytes = static_cast<Count>(std::min(bytes, kMostBytes));
  return forecast;
}

Forecast Forecast::OfADefaultRun(MatrixSize size) {
  return Of(size, {{&RunRate::Of(Settings()), 1}}, kUsualBytesPerNonzero);
}

void Forecast::operator+=(const Forecast& more) {
  seconds += more.seconds;
  most_seconds += more.most_seconds;
  memory_bytes = std::max(memory_bytes, more.memory_bytes);
}

}  // namespace tailors::internal
