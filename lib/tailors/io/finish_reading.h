#ifndef TAILORS_IO_FINISH_READING_H_
#define TAILORS_IO_FINISH_READING_H_

#include <string>

#include "tailors/io/matrix_file.h"

namespace tailors::internal {

// The last step after any reader. It applies the options that the reader did not, warns of those
// that had no effect, and puts `name` before each warning.
absl::Status FinishReading(const std::string& name, const ReadOptions& options, MatrixFile& file);

}  // namespace tailors::internal

#endif  // TAILORS_IO_FINISH_READING_H_
