#ifndef TAILORS_IO_COPY_FIBERS_H_
#define TAILORS_IO_COPY_FIBERS_H_

#include <optional>

#include "tailors/io/npy.h"
#include "tailors/matrix/pattern.h"

namespace tailors::internal {

// The quick way from compressed rows to a pattern: a parallel copy, which sorts the rows that need
// it. It returns nothing if an index repeats, the arrays are invalid, or their integers are not of
// 32 or 64 bits in this machine's byte order. VisitFibers() then does the job, or says what is
// wrong.
std::optional<Pattern> CopyFibers(const NpyArray& pointers, const NpyArray& indices, Count rows,
                                  Count cols);

}  // namespace tailors::internal

#endif  // TAILORS_IO_COPY_FIBERS_H_
