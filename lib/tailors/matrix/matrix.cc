#include "tailors/matrix/matrix.h"

#include "tailors/base/parallel.h"

namespace tailors::internal {

struct Matrix::Shared {
  Pattern stored;
  bool symmetric = false;
  Lazy<Pattern> transposed;
};

Matrix::Matrix(Pattern by_rows) : shared_(std::make_shared<Shared>()) {
  shared_->stored = std::move(by_rows);
}

Matrix Matrix::FromEntries(Index rows, Index cols, Buffer<Entry> entries, Storage storage) {
  Matrix matrix(Compress(rows, cols, std::move(entries), storage));
  matrix.shared_->symmetric = storage == Storage::kSymmetric;
  return matrix;
}

Matrix Matrix::Transposed() const {
  Matrix transposed = *this;
  transposed.flipped_ = !flipped_;
  return transposed;
}

const Pattern& Matrix::stored() const { return shared_->stored; }

const Pattern& Matrix::Other() const {
  if (shared_->symmetric) return stored();
  return shared_->transposed.Get([this] { return Transpose(stored()); });
}

}  // namespace tailors::internal
