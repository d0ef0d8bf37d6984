#include "tailors/matrix/matrix.h"

#include "tailors/base/parallel.h"

namespace tailors::internal {

struct Matrix::Shared {
  Pattern stored;
  bool symmetric = false;
  Lazy<std::optional<Pattern>> transposed;  // Nothing if it turned out to be the same.
};

Matrix::Matrix(Pattern by_rows) : shared_(std::make_shared<Shared>()) {
  shared_->stored = std::move(by_rows);
}

Matrix::Matrix(Pattern by_rows, Storage storage) : Matrix(std::move(by_rows)) {
  shared_->symmetric = storage == Storage::kSymmetric;
}

Matrix Matrix::FromEntries(Index rows, Index cols, Buffer<Entry> entries, Storage storage) {
  return {Compress(rows, cols, std::move(entries), storage), storage};
}

Matrix Matrix::Transposed() const {
  Matrix transposed = *this;
  transposed.flipped_ = !flipped_;
  return transposed;
}

const Pattern& Matrix::stored() const { return shared_->stored; }

const Pattern& Matrix::Other() const {
  if (shared_->symmetric) return stored();
  const std::optional<Pattern>& other = shared_->transposed.Get([this] {
    Pattern transposed = Transpose(stored());
    return !dense() && transposed == stored() ? std::nullopt : std::optional(std::move(transposed));
  });
  return other ? *other : stored();
}

}  // namespace tailors::internal
