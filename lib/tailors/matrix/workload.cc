#include "tailors/matrix/workload.h"

#include <atomic>
#include <vector>

#include "tailors/base/parallel.h"

namespace tailors::internal {
namespace {

std::vector<bool> UsedColumns(const Pattern& pattern) {
  std::vector<bool> used(pattern.cols(), pattern.dense());
  if (pattern.dense()) return used;
  for (const Index k : std::span(pattern.indices(), pattern.nonzeros())) used[k] = true;
  return used;
}

// Adds to `sum` the nonzeros of `operand` whose k also occurs in `other`, and the rows that have
// any of them. Both patterns are rows × K.
void AddEffectual(const Pattern& operand, const Pattern& other, Workload::Effectual& sum) {
  const std::vector<bool> used = UsedColumns(other);
  // A dense pattern's rows are all alike.
  const Count copies = operand.dense() ? operand.rows() : 1;
  for (Index row = 0; row < (operand.dense() ? 1 : operand.rows()); ++row) {
    Count nonzeros = 0;
    for (const Index k : operand.Row(row)) nonzeros += used[k] ? 1U : 0U;
    sum.nonzeros += copies * nonzeros;
    sum.rows += nonzeros != 0 ? copies : 0;
  }
}

}  // namespace

absl::StatusOr<Workload> Workload::Product(Matrix a, Matrix b) {
  if (a.cols() != b.rows()) {
    return Failure("mismatched dimensions: A is ", a.rows(), " x ", a.cols(), " and B is ",
                   b.rows(), " x ", b.cols(), ", but A needs as many columns as B has rows");
  }
  if (a.dense()) return Failure("only B may be dense");
  return Workload(std::move(a), std::move(b));
}

bool Workload::b_is_made_of_a() const {
  return b_.SharesStorageWith(a_) || a() == b_by_k() || a() == b();
}

Workload Workload::MadeOf(const Matrix& a) const {
  const bool transposed = b_.SharesStorageWith(a_) ? b_.IsTransposeOf(a_) : this->a() == b();
  return {a, transposed ? a.Transposed() : a};
}

Count Workload::Multiplies() const {
  if (b_.dense()) return Saturated(Wide{a_.nonzeros()} * n());
  const Count* offsets = b_by_k().offsets();
  const auto length = [offsets](size_t k) { return offsets[k + 1] - offsets[k]; };
  // In A·Aᵀ, A's column k is B's row k.
  const bool alike = gram();
  const Index* indices = a().indices();
  std::atomic<Count> total = 0;
  ParallelRanges(alike ? k() : a_.nonzeros(), size_t{1} << 16, [&](size_t first, size_t last) {
    Count sum = 0;
    for (size_t i = first; i < last; ++i) sum += alike ? length(i) * length(i) : length(indices[i]);
    total += sum;
  });
  return total;
}

Workload::Effectual Workload::CountEffectual() const {
  if (gram()) {
    const Count rows = a().NonemptyRows(0, m());
    return {2 * a().nonzeros(), 2 * rows, a().nonzeros(), rows};
  }
  Effectual sum;
  AddEffectual(a(), b(), sum);
  sum.nonzeros_of_a = sum.nonzeros;
  sum.rows_of_a = sum.rows;
  AddEffectual(b(), a(), sum);
  return sum;
}

}  // namespace tailors::internal
