// Quantised weights are integers, and a weight of 0 is stored as their zero point.
#ifndef TAILORS_IO_CHECKPOINT_ZERO_POINTS_H_
#define TAILORS_IO_CHECKPOINT_ZERO_POINTS_H_

#include <vector>

#include "absl/status/statusor.h"
#include "tailors/io/checkpoint/tensor.h"
#include "tailors/io/npy.h"

namespace tailors::internal {

// The zero points, spread over the weights: there is one for each block of them.
class ZeroPoints {
 public:
  static absl::StatusOr<ZeroPoints> Of(const NpyArray& points, const Flattening& flat);

  // The zero point of the weight at place `i`. A negative one wraps round, as in
  // NpyArray::Integer().
  Count At(Count i) const {
    return values_.size() == 1
               ? values_[0]
               : values_[i / cols_ / block_rows_ * across_ + i % cols_ / block_cols_];
  }

  // Whether a good share of the weights equal their zero point, and far fewer equal 0.
  bool OutnumberZeros(const NpyArray& weights) const;

 private:
  std::vector<Count> values_;
  Count cols_ = 1;
  Count across_ = 1;
  Count block_rows_ = 1;
  Count block_cols_ = 1;
};

// Whether the array looks like pruned 8-bit weights whose zero point was not found: it has many
// values, and yet one other than 0 fills much of each of its first rows.
bool SeemsToHaveZeroPoint(const NpyArray& weights);

}  // namespace tailors::internal

#endif  // TAILORS_IO_CHECKPOINT_ZERO_POINTS_H_
