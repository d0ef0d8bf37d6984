#include "tailors/io/npy_matrix.h"

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "tailors/io/array.h"

namespace tailors::internal {

bool IsNpy(absl::string_view head) { return absl::StartsWith(head, "\x93NUMPY"); }

absl::StatusOr<MatrixFile> ReadNpy(Input& input, const ReadOptions& options) {
  TAILORS_ASSIGN_OR_RETURN(const std::string bytes, input.ReadAll(options.MemoryBytes() / 2));
  const absl::StatusOr<NpyArray> array = NpyArray::Parse(bytes);
  absl::StatusOr<MatrixFile> file =
      array.ok() ? MatrixOfNpy(*array, input.name(), options) : array.status();
  if (!file.ok()) return At(input.name(), file.status());
  return file;
}

absl::StatusOr<MatrixFile> MatrixOfNpy(const NpyArray& array, absl::string_view name,
                                       const ReadOptions& options) {
  if (array.is_text()) return Failure("the NumPy array holds text, not numbers");
  if (array.shape().size() != 2) {
    return Failure(
        "the NumPy array has the shape (", absl::StrJoin(array.shape(), ", "),
        "), and a matrix has two dimensions; reshape it first, as with a.reshape(len(a), -1)");
  }
  const Count cols = array.shape()[1];
  return MatrixOfArray(
      {.rows = array.shape()[0],
       .cols = cols,
       .is_zero = [&](Count row, Count col) { return array.IsZero(row * cols + col); },
       .id = [&](Count row, Count col) { return array.Whole(row * cols + col); }},
      name, options);
}

}  // namespace tailors::internal
