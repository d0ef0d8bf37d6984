#ifndef TAILORS_DATAFLOW_ROW_WISE_CHECK_SIMULATED_STAYS_H_
#define TAILORS_DATAFLOW_ROW_WISE_CHECK_SIMULATED_STAYS_H_

#include <map>
#include <span>

#include "tailors/simulator/values.h"

namespace tailors::internal::row_wise {

// The operands cut into stays, for the two simulators. It shares no code with the model's tiling,
// so that each checks the other.
class SimulatedStays {
 public:
  // One tile of B, and the slab of A that streams past it.
  struct Stay {
    // The column of each nonzero of `a`.
    std::vector<Index> Ks() const;

    // The rows of `a`.
    std::vector<std::span<const Element>> RowsOfA() const;

    Index n1 = 0;
    Index first_k = 0;
    Index k_extent = 0;
    Index n_extent = 0;
    Operand b;  // Sorted by k, and then by n.
    std::span<const Element> a;
  };

  SimulatedStays(const Operand& a, const Operand& b, Extents whole, Extents tile);

  // In the order of the loops: by n1, and then by k1. A tile of B whose slab of A is empty has no
  // stay.
  std::span<const Stay> stays() const { return stays_; }

 private:
  std::map<Index, Operand> a_slabs_;
  std::vector<Stay> stays_;
};

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_CHECK_SIMULATED_STAYS_H_
