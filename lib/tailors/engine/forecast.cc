#include "tailors/engine/forecast.h"

#include <set>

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

StageKey KeyOfTrace(const Settings& settings) {
  return KeyOf(settings, kReading | kTiling | kCounting);
}

}  // namespace

const char* const Forecast::kBasis =
    "fitted to default runs of 19 real and 8 synthetic matrices on two cores of an Intel Xeon";

// Other tiles may be as many as the nonzeros and yet overbook, and so have to be kept whole.
double RunBytesPerNonzero(std::span<const Settings> points) {
  const StageKey usual = KeyOf(Settings(), kTiling | kCounting);
  const bool all_usual = std::ranges::all_of(points, [&](Settings point) {
    point.tiler.seed = Settings().tiler.seed;
    return KeyOf(point, kTiling | kCounting) == usual && point.b == Settings().b;
  });
  return all_usual ? kUsualBytesPerNonzero : kMostBytesPerNonzero;
}

RowsByWork RowsByWork::Of(std::span<const Settings> points) {
  std::set<StageKey> readings;
  std::set<StageKey> traces;
  for (const Settings& point : points) {
    readings.insert(KeyOf(point, kReading));
    traces.insert(KeyOfTrace(point));
  }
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
