#ifndef TAILORS_MATRIX_COMPRESS_H_
#define TAILORS_MATRIX_COMPRESS_H_

#include "tailors/base/buffer.h"
#include "tailors/matrix/pattern.h"

namespace tailors::internal {

struct Entry {
  Index row;
  Index col;
};

enum class Storage {
  kGeneral,
  kSymmetric,  // Each entry off the diagonal also stands for its mirror image.
};

// The pattern of `entries`, which may come in any order and repeat. They must be in range.
Pattern Compress(Index rows, Index cols, Buffer<Entry> entries, Storage storage);

Pattern Transpose(const Pattern& pattern);

}  // namespace tailors::internal

#endif  // TAILORS_MATRIX_COMPRESS_H_
