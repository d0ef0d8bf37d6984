#include "tailors/reorder/reorder.h"

#include <numeric>

#include "tailors/base/counting_sort.h"
#include "tailors/base/job.h"
#include "tailors/base/parallel.h"
#include "tailors/base/random.h"
#include "tailors/matrix/compress.h"
#include "tailors/reorder/affinity.h"
#include "tailors/reorder/rcm.h"

namespace tailors::internal {
namespace {

std::vector<Index> AsTheyAre(Index count) {
  std::vector<Index> rows(count);
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

// Rows of equal length keep their order.
std::vector<Index> LongestFirst(const Pattern& a) {
  size_t longest = 0;
  for (Index row = 0; row < a.rows(); ++row) longest = std::max(longest, a.Row(row).size());
  std::vector<Index> rows;
  CountingSort(
      AsTheyAre(a.rows()), longest + 1, [&](Index row) { return longest - a.Row(row).size(); },
      rows);
  return rows;
}

std::vector<Index> Shuffled(Index count, uint64_t seed) {
  constexpr uint64_t kStream = 0x6f72646572;  // Apart from the samples' random streams.
  Random random(seed, kStream);
  std::vector<Index> rows = AsTheyAre(count);
  for (Index left = count; left > 1; --left) std::swap(rows[left - 1], rows[random.Below(left)]);
  return rows;
}

// The `rows` of `a`, with each column k renumbered to column_of(k). A row is not sorted again.
template <typename ColumnOf>
Pattern Gathered(const Pattern& a, std::span<const Index> rows, ColumnOf column_of) {
  constexpr size_t kRowsInATask = 4096;
  constexpr size_t kRowsAhead = 8;
  Buffer<Count> offsets(rows.size() + 1);
  offsets[0] = 0;
  ParallelRanges(rows.size(), kRowsInATask, [&](size_t first, size_t last) {
    for (size_t i = first; i < last; ++i) offsets[i + 1] = a.Row(rows[i]).size();
  });
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  Buffer<Index> indices(a.nonzeros());
  ParallelRanges(rows.size(), kRowsInATask, [&](size_t first, size_t last) {
    for (size_t i = first; i < last; ++i) {
      if (i + 2 * kRowsAhead < last) __builtin_prefetch(a.offsets() + rows[i + 2 * kRowsAhead]);
      if (i + kRowsAhead < last) __builtin_prefetch(a.Row(rows[i + kRowsAhead]).data());
      std::ranges::copy(a.Row(rows[i]), indices.data() + offsets[i]);
    }
    // In a loop of its own, so that the lookups overlap.
    for (Count i = offsets[first]; i < offsets[last]; ++i) indices[i] = column_of(indices[i]);
  });
  return {a.cols(), std::move(offsets), std::move(indices)};
}

}  // namespace

ReorderRequest ReorderRequest::For(const Workload& workload, Reorder method, uint64_t seed,
                                   Count capacity, Count budget) {
  if (method == Reorder::kAffinity) return {method, 0, AffinityWindow(workload, capacity), budget};
  return {method, method == Reorder::kRandom ? seed : 0};
}

RowOrder FindOrder(const Workload& workload, const ReorderRequest& request) {
  const JobStage stage("reordering", 0);
  const Pattern& a = workload.a();
  RowOrder order;
  switch (request.method) {
    case Reorder::kNone:
      order.rows = AsTheyAre(a.rows());
      break;
    case Reorder::kDegree:
      order.rows = LongestFirst(a);
      break;
    case Reorder::kRcm:
      order = ReverseCuthillMcKee(a, workload.a_by_k());
      break;
    case Reorder::kAffinity:
      order = AffinityOrder(a, workload.a_by_k(), request.window, request.budget);
      break;
    case Reorder::kRandom:
      order.rows = Shuffled(a.rows(), request.seed);
      break;
  }
  order.facts.method = ReorderNames()[static_cast<size_t>(request.method)];
  order.facts.all_dimensions =
      request.method != Reorder::kAffinity && a.rows() == a.cols() && workload.b_is_made_of_a();
  order.facts.tax_nonzeros += a.nonzeros();  // Each is moved once.
  return order;
}

Workload Reordered(const Workload& workload, const RowOrder& order) {
  if (!order.facts.all_dimensions)
    return workload.WithA(Matrix(Gathered(workload.a(), order.rows, std::identity())));
  Buffer<Index> place_of(order.rows.size());
  for (Index place = 0; place < place_of.size(); ++place) place_of[order.rows[place]] = place;
  // Transposing sorts the rows, and a run needs the transpose in any case.
  Pattern transposed =
      Transpose(Gathered(workload.a(), order.rows, [&](Index k) { return place_of[k]; }));
  const bool symmetric = &workload.a() == &workload.a_by_k();
  return workload.MadeOf(
      Matrix(std::move(transposed), symmetric ? Storage::kSymmetric : Storage::kGeneral)
          .Transposed());
}

}  // namespace tailors::internal
