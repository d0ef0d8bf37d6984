#ifndef TAILORS_MATRIX_MATRIX_H_
#define TAILORS_MATRIX_MATRIX_H_

#include <memory>

#include "tailors/matrix/compress.h"
#include "tailors/matrix/pattern.h"

namespace tailors::internal {

// A pattern that can be walked by rows or by columns. It starts in the order that its file had,
// and is transposed only if the other order is asked for. Copies share their storage, and all
// methods may be called from several threads.
class Matrix {
 public:
  Matrix() : Matrix(Pattern()) {}
  explicit Matrix(Pattern by_rows);
  // With Storage::kSymmetric, the pattern must equal its transpose, which is then never made.
  Matrix(Pattern by_rows, Storage storage);

  static Matrix FromEntries(Index rows, Index cols, Buffer<Entry> entries,
                            Storage storage = Storage::kGeneral);

  // Costs nothing: the result shares this matrix's storage.
  Matrix Transposed() const;

  // Whether `other` is a copy of this matrix or of its transpose, and if so, which.
  bool SharesStorageWith(const Matrix& other) const { return shared_ == other.shared_; }
  bool IsTransposeOf(const Matrix& other) const {
    return SharesStorageWith(other) && flipped_ != other.flipped_;
  }

  Index rows() const { return flipped_ ? stored().cols() : stored().rows(); }
  Index cols() const { return flipped_ ? stored().rows() : stored().cols(); }
  Count nonzeros() const { return stored().nonzeros(); }
  bool dense() const { return stored().dense(); }

  const Pattern& ByRows() const { return flipped_ ? Other() : stored(); }
  const Pattern& ByColumns() const { return flipped_ ? stored() : Other(); }

 private:
  struct Shared;

  const Pattern& stored() const;
  const Pattern& Other() const;

  std::shared_ptr<Shared> shared_;
  bool flipped_ = false;
};

}  // namespace tailors::internal

#endif  // TAILORS_MATRIX_MATRIX_H_
