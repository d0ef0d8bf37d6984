#include "tailors/engine/forecast.h"

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "tailors/base/parallel.h"
#include "tailors/config/setting_table.h"
#include "tailors/engine/open.h"

namespace tailors::internal {
namespace {

// These five are fitted: `bench/forecast.py` prints them, and docs/performance.md has their errors.
constexpr double kSecondsPerRun = 0.03;
constexpr double kSecondsPerNonzero = 9.9e-8;
constexpr double kSlowest = 2.6;  // Over the fitted time.
constexpr double kShareOfTracing = 0.56;
constexpr double kSecondsPerReplay = 0.023;

constexpr double kBytesOfAnyRun = 128 << 20;  // The program, and tiles too few to be outlined.
constexpr double kUsualBytesPerNonzero = 16;  // The pattern, its transpose and an outline.
constexpr double kMostBytesPerNonzero = 40;   // With a tile for each nonzero at both levels.
constexpr double kMostBytes = 0x1p62;

size_t HashOfKey(const StageKey& key) {
  std::string text;
  for (const SettingValue& value : key) absl::StrAppend(&text, TextOf(value), "\n");
  return std::hash<std::string>()(text);
}

}  // namespace

const char* const Forecast::kBasis =
    "fitted to default runs of 19 real and 8 synthetic matrices on two cores of an Intel Xeon";

// Other tiles may be as many as the nonzeros and yet overbook, and so have to be kept whole.
double RunBytesPerNonzero(const PointList& points) {
  const StageKey usual = KeyOf(Settings(), kTiling | kCounting);
  const bool all_usual = points.AllOf([&](Settings point) {
    point.tiler.seed = Settings().tiler.seed;
    return KeyOf(point, kTiling | kCounting) == usual && point.b == Settings().b;
  });
  return all_usual ? kUsualBytesPerNonzero : kMostBytesPerNonzero;
}

RowsByWork RowsByWork::Of(const PointList& points) {
  // Only the numbers of distinct keys matter, so their hashes will do.
  absl::flat_hash_set<size_t> readings;
  absl::flat_hash_set<size_t> traces;
  MapInOrder(
      points.size(),
      [&](size_t i) {
        const Settings point = points[i];
        return std::pair(HashOfKey(KeyOf(point, kReading)),
                         HashOfKey(KeyOf(point, kReading | kTiling | kCounting)));
      },
      [&](size_t /*i*/, std::pair<size_t, size_t> hashes) {
        readings.insert(hashes.first);
        traces.insert(hashes.second);
      });
  return {static_cast<double>(readings.size()),
          static_cast<double>(traces.size() - readings.size()),
          static_cast<double>(points.size() - traces.size())};
}

Forecast Forecast::Of(MatrixSize size, RowsByWork rows, double bytes_per_nonzero) {
  const auto nonzeros = static_cast<double>(size.nonzeros);
  const double run = kSecondsPerRun + kSecondsPerNonzero * nonzeros;
  const double seconds =
      run * (rows.read + kShareOfTracing * rows.traced) + kSecondsPerReplay * rows.replayed;
  const double bytes =
      kBytesOfAnyRun + bytes_per_nonzero * nonzeros +
      kRunBytesPerRow * (static_cast<double>(size.rows) + static_cast<double>(size.cols));
  return {seconds, kSlowest * seconds, static_cast<Count>(std::min(bytes, kMostBytes))};
}

Forecast Forecast::OfADefaultRun(MatrixSize size) { return Of(size, {}, kUsualBytesPerNonzero); }

void Forecast::operator+=(const Forecast& more) {
  seconds += more.seconds;
  most_seconds += more.most_seconds;
  memory_bytes = std::max(memory_bytes, more.memory_bytes);
}

}  // namespace tailors::internal
