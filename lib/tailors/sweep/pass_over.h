#ifndef TAILORS_SWEEP_PASS_OVER_H_
#define TAILORS_SWEEP_PASS_OVER_H_

#include <filesystem>

#include "absl/functional/function_ref.h"
#include "tailors/io/matrix_file.h"

namespace tailors::internal {

// Why a sweep passes over a file that it finds in a folder.
enum class PassedOver {
  kNoMatrix,   // A document, or a table of words such as an index.
  kCompanion,  // SuiteSparse's NAME_b, NAME_coord and the like, beside NAME.
  kOfASweep,   // What an earlier sweep wrote.
};

// Whether the file is a document or a table of words, under these options for reading.
bool HoldsNoMatrix(const std::filesystem::path& path, const ReadOptions& options);

// Whether a sweep wrote the file, in its folder or below it.
bool BelongsToASweep(const std::filesystem::path& path);

// Whether the file is a companion of another matrix, such as its right-hand side. is_matrix(folder,
// name) says whether that folder has a matrix of that name.
bool IsCompanion(
    const std::filesystem::path& path,
    absl::FunctionRef<bool(const std::filesystem::path& folder, const std::string& name)>
        is_matrix);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_PASS_OVER_H_
