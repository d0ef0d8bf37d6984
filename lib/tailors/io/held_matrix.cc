#include "tailors/io/held_matrix.h"

#include "tailors/base/hash.h"
#include "tailors/io/checkpoint/tensor_layer.h"
#include "tailors/io/finish_reading.h"
#include "tailors/io/sparse_arrays.h"

namespace tailors::internal {
namespace {

absl::StatusOr<MatrixFile> MatrixOfHeld(const HeldMatrix& held, ReadOptions options) {
  const auto array = [&](const std::string& name) -> absl::StatusOr<NpyArray> {
    const auto found = held.arrays.find(name);
    if (found == held.arrays.end()) return Failure("there is no array ", name);
    return found->second;
  };
  if (held.format != "dense") {
    TAILORS_ASSIGN_OR_RETURN(
        const Matrix matrix,
        MatrixOfSparseArrays({held.format, held.rows, held.cols, array}, options));
    return MatrixFile(matrix, held.format);
  }
  if (options.format == Format::kDetect) options.format = Format::kDense;
  TAILORS_ASSIGN_OR_RETURN(const NpyArray data, array("data"));
  if (data.shape().size() != 2 || data.is_text())
    return Failure("the array is no matrix of numbers");
  return ReadLayer({"data", "data"}, {{"data", data}}, options);
}

}  // namespace

absl::StatusOr<MatrixFile> ReadHeld(const HeldMatrix& held, const std::string& name,
                                    const ReadOptions& options) {
  absl::StatusOr<MatrixFile> file = MatrixOfHeld(held, options);
  TAILORS_RETURN_IF_ERROR(At(name, file.status()));
  TAILORS_RETURN_IF_ERROR(FinishReading(name, options, *file));
  if (options.hash) file->origin.hash = HashOfPattern(file->matrix.ByRows());
  return file;
}

std::string HashOfPattern(const Pattern& pattern) {
  Hasher hasher;
  hasher.Add(absl::StrCat(pattern.rows(), " ", pattern.cols(), " "));
  hasher.Add({reinterpret_cast<const char*>(pattern.offsets()),
              (size_t{pattern.rows()} + 1) * sizeof(Count)});
  hasher.Add(
      {reinterpret_cast<const char*>(pattern.indices()), pattern.nonzeros() * sizeof(Index)});
  return hasher.Hex();
}

}  // namespace tailors::internal
