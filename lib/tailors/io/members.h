#ifndef TAILORS_IO_MEMBERS_H_
#define TAILORS_IO_MEMBERS_H_

#include <string>

#include "absl/functional/function_ref.h"
#include "tailors/io/archive.h"
#include "tailors/io/matrix_file.h"

namespace tailors::internal {

// Turns the current member of an archive, called `name`, into an Input.
using MemberOpener = absl::FunctionRef<Input(const std::string& name)>;

// Reads a matrix of any format from an Input.
using MatrixReader = absl::FunctionRef<absl::StatusOr<MatrixFile>(Input&, const ReadOptions&)>;

// Reads the member that `options` names or else the main matrix, in one pass over the archive
// called `archive_name`. A zip of NumPy arrays is one matrix.
absl::StatusOr<MatrixFile> ReadMainMember(Archive& archive, const std::string& archive_name,
                                          const ReadOptions& options, MemberOpener open,
                                          MatrixReader read);

}  // namespace tailors::internal

#endif  // TAILORS_IO_MEMBERS_H_
