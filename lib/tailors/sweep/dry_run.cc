#include "tailors/sweep/dry_run.h"

#include "absl/container/flat_hash_set.h"
#include "tailors/base/parallel.h"
#include "tailors/engine/operand_b.h"
#include "tailors/sweep/layers.h"
#include "tailors/sweep/runner.h"

namespace tailors::internal {
namespace {

struct FoundSize {
  MatrixSize size;
  bool guessed = false;
};

// An edge list has about these bytes for each edge, and a graph about so many edges in a row.
FoundSize GuessFromBytes(const MatrixPath& matrix) {
  constexpr Count kPlainBytes = 12;
  constexpr Count kPackedBytes = 3;
  constexpr Count kNonzerosInARow = 8;
  const bool packed = std::ranges::any_of(
      std::array{".gz", ".tgz", ".bz2", ".xz", ".zst", ".zip", ".npz", ".mat"},
      [&](const char* extension) { return HasExtension(matrix.path, extension); });
  const Count nonzeros = matrix.bytes / (packed ? kPackedBytes : kPlainBytes);
  return {{nonzeros / kNonzerosInARow, nonzeros / kNonzerosInARow, nonzeros}, true};
}

FoundSize SizeOfInput(const MatrixPath& matrix, ReadOptions options, InputReader& reader) {
  constexpr Count kSmallMatrixBytes = Count{16} << 20;
  FoundSize found;
  options.size_wanted = &found.size;
  options.memory_bytes = kSmallMatrixBytes;
  options.hash = false;
  const absl::StatusOr<MatrixFile> file = reader.Read(matrix, options);
  if (file.ok()) return {{file->origin.rows, file->origin.cols, file->origin.nonzeros}};
  if (found.size.rows == 0) return GuessFromBytes(matrix);
  if (options.undirected) found.size.nonzeros = Saturated(Wide{found.size.nonzeros} * 2);
  return found;
}

// One point for each distinct random B.
std::vector<Settings> PointsWithRandomB(const PointList& points) {
  std::vector<Settings> found;
  absl::flat_hash_set<std::string> seen;
  MapInOrder(
      points.size(), [&](size_t i) { return points[i].b; },
      [&](size_t i, const std::string& b) {
        if (IsRandom(b) && seen.insert(b).second) found.push_back(points[i]);
      });
  return found;
}

// The size of one input, with the largest B that `points` draw for it added in.
MatrixSize WithRandomB(MatrixSize a, const Plan& plan, size_t input,
                       std::span<const Settings> points) {
  MatrixSize largest;
  for (const Settings& point : points) {
    const MatrixSize b = SizeOfRandomB(plan.SettingsFor(input, point).value_or(point).b, a.cols);
    if (b.nonzeros > largest.nonzeros) largest = b;
  }
  return {a.rows, a.cols + largest.cols, Saturated(Wide{a.nonzeros} + largest.nonzeros)};
}

}  // namespace

// These are measured, and rounded up. bench/sweeps.py holds the first to the peak of a large grid.
Count BookkeepingBytes(SweepKind kind, size_t inputs, const PointList& points) {
  // Each matrix in flight also has an index of its journal. A forecast must not depend on the
  // threads, so it allows for a usual node's.
  constexpr size_t kMostInFlight = 16;
  const Count bytes_of_a_point = 500 + 100 * std::min(inputs, kMostInFlight);
  // A comparison or a network is one document, which has a row for each variant of each run.
  constexpr Count kBytesOfARow = 36'000;
  if (kind == SweepKind::kPlain || points.empty()) return bytes_of_a_point * points.size();
  return kBytesOfARow * inputs * points.size() * points[0].VariantsToRun().size();
}

SweepWork WorkOfSweep(const Plan& plan, const PointList& points, const std::string& folder,
                      Count shard) {
  const std::vector<Count> missing = folder.empty()
                                         ? std::vector<Count>(plan.inputs.size(), points.size())
                                         : MissingRowsByInput(plan, folder, shard);
  const auto is_asked = [&](size_t i) { return shard == 0 || plan.inputs[i].shard == shard; };
  std::vector<FoundSize> sizes(plan.inputs.size());
  InputReader reader;
  ParallelFor(sizes.size(), [&](size_t i) {
    if (is_asked(i) && missing[i] > 0)
      sizes[i] = SizeOfInput(plan.inputs[i].matrix,
                             plan.SettingsFor(i, points[0]).value_or(points[0]).reader, reader);
  });

  const bool compares = plan.kind() == SweepKind::kComparison;
  SweepWork work{.points = points.size(),
                 .shards = shard == 0 ? plan.shards : 1,
                 .usual_settings = compares || points.AllOf(IsFittedFor)};
  const RunsByRate all = compares ? RunsOfAComparison(points) : RunsOfASweep(points);
  const double bytes_per_nonzero = RunBytesPerNonzero(points);
  const std::vector<Settings> with_random_b = PointsWithRandomB(points);
  std::vector<Forecast> by_shard(plan.shards);
  for (size_t i = 0; i < plan.inputs.size(); ++i) {
    if (!is_asked(i)) continue;
    ++work.matrices;
    work.bytes += plan.inputs[i].matrix.bytes;
    work.rows_to_compute += missing[i];
    work.guessed_sizes += sizes[i].guessed ? 1U : 0U;
    if (missing[i] == 0) continue;
    const double share = Ratio(missing[i], points.size());
    RunsByRate runs_left = all;
    // Even the last few rows need the matrix to be read.
    for (auto& [rate, runs] : runs_left) runs = std::max(std::min(runs, 1.0), share * runs);
    by_shard[plan.inputs[i].shard - 1] += Forecast::Of(
        WithRandomB(sizes[i].size, plan, i, with_random_b), runs_left, bytes_per_nonzero);
  }
  for (const Forecast& forecast : by_shard) work.forecast += forecast;
  work.forecast.memory_bytes += BookkeepingBytes(plan.kind(), plan.inputs.size(), points);
  work.largest_shard = *std::ranges::max_element(by_shard, {}, &Forecast::seconds);
  work.largest_shard.memory_bytes = work.forecast.memory_bytes;
  return work;
}

}  // namespace tailors::internal
