#ifndef TAILORS_IO_COPY_FIBERS_H_
#define TAILORS_IO_COPY_FIBERS_H_

#include <optional>

#include "tailors/io/npy.h"
#include "tailors/matrix/pattern.h"

namespace tailors::internal {

// The quick way from compressed rows to a pattern: a parallel copy, which sorts the rows that need
// it. Nothing if an index repeats, anything is wrong, or the integers are not this machine's of 32
// or 64 bits; VisitFibers() then does the job, or says what is wrong.
std::optional<Pattern> CopyFibers(const NpyArray& pointers, const NpyArray& indices, Count rows,
                                  Count cols);

}  // namespace tailors::internal

#endif  // TAILORS_IO_COPY_FIBERS_H_
