#include "tailors/simulator/values.h"

#include "tailors/base/job.h"
#include "tailors/base/random.h"

namespace tailors::internal {

Operand WithValues(const Pattern& pattern, uint64_t seed) {
  Random random(seed);
  Operand operand;
  operand.reserve(pattern.nonzeros());
  for (Index row = 0; row < pattern.rows(); ++row) {
    for (const Index k : pattern.Row(row))
      operand.push_back({row, k, static_cast<double>(1 + random.Below(255))});
  }
  return operand;
}

std::vector<Output> PlainProduct(const Operand& a, const Operand& b, Extents whole) {
  std::vector<Operand> b_by_k(whole.k);
  for (const Element& y : b) b_by_k[y.k].push_back(y);
  std::vector<Output> product;
  std::vector<double> sums(whole.n);  // Values are positive, so 0 means not reached.
  std::vector<Index> reached;
  for (size_t i = 0; i < a.size(); ++i) {
    for (const Element& y : b_by_k[a[i].k]) {
      if (sums[y.row] == 0) reached.push_back(y.row);
      sums[y.row] += a[i].value * y.value;
    }
    if (i + 1 < a.size() && a[i + 1].row == a[i].row) continue;
    StopIfAsked();
    std::sort(reached.begin(), reached.end());
    for (const Index n : reached) product.push_back({a[i].row, n, std::exchange(sums[n], 0)});
    reached.clear();
  }
  return product;
}

}  // namespace tailors::internal
