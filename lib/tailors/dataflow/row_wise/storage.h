#ifndef TAILORS_DATAFLOW_ROW_WISE_STORAGE_H_
#define TAILORS_DATAFLOW_ROW_WISE_STORAGE_H_

#include "tailors/model/bytes.h"

namespace tailors::internal::row_wise {

// The bytes of the operands and the outputs, under the setting `storage`.
class StoredBytes {
 public:
  explicit StoredBytes(const Architecture& machine) : csr_(machine.storage == RowStorage::kCsr) {}

  // What is fetched of a tile that spans `extent` rows: so many nonzeros, in so many rows.
  double OfTile(Count nonzeros, Count rows, Index extent) const {
    return OfRows(nonzeros, rows) + (csr_ ? Pointers(extent) : kFiberBytes);
  }
  double OfRows(Count nonzeros, Count rows) const {
    return OperandBytes(nonzeros, csr_ ? 0 : rows);
  }

  double OfOutputs(Count outputs) const {
    return static_cast<double>(outputs) * static_cast<double>(csr_ ? kNonzeroBytes : kOutputBytes);
  }
  double OfSpills(Count outputs) const { return 2 * OfOutputs(outputs); }
  double OfZ(Count outputs, Index rows) const { return OfOutputs(outputs) + Pointers(rows); }

 private:
  double Pointers(Index rows) const {
    return csr_ ? static_cast<double>(rows) * kCoordinateBytes : 0;
  }

  bool csr_;
};

// A gather takes whole words of the GLB.
inline Count WordsOfGather(Count nonzeros) {
  return CeilDiv(nonzeros * kNonzeroBytes, EnergyTable::kGlbWordBytes);
}

}  // namespace tailors::internal::row_wise

#endif  // TAILORS_DATAFLOW_ROW_WISE_STORAGE_H_
