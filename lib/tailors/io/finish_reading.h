#ifndef TAILORS_IO_FINISH_READING_H_
#define TAILORS_IO_FINISH_READING_H_

#include <string>

#include "tailors/io/matrix_file.h"

namespace tailors::internal {

// What follows any reader: applies the options that it left, warns of those that had no effect, and
// puts `name` before each warning.
absl::Status FinishReading(const std::string& name, const ReadOptions& options, MatrixFile& file);

}  // namespace tailors::internal

#endif  // TAILORS_IO_FINISH_READING_H_
