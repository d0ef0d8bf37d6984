#include "tailors/io/npy_matrix.h"

#include <filesystem>

#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "tailors/base/status.h"
#include "tailors/io/checkpoint/checkpoint.h"

namespace tailors::internal {

bool IsNpy(absl::string_view head) { return absl::StartsWith(head, "\x93NUMPY"); }

absl::StatusOr<NpyArray> ReadNpyArray(Input& input, const ReadOptions& options,
                                      std::string& bytes) {
  TAILORS_ASSIGN_OR_RETURN(bytes, input.ReadAll(options.MemoryBytes() / 2));
  absl::StatusOr<NpyArray> array = NpyArray::Parse(bytes);
  TAILORS_RETURN_IF_ERROR(At(input.name(), array.status()));
  return array;
}

Tensor TensorOfNpy(std::string name, absl::string_view head) {
  constexpr size_t kUsualHeaderBytes = 128;
  const absl::StatusOr<NpyArray> array = NpyArray::ParseHeader(head);
  if (!array.ok())
    return {std::move(name),
            {2, 2},
            absl::StrContains(head.substr(0, kUsualHeaderBytes), "'|O'") ? 'U' : '?'};
  return {std::move(name), array->shape(), array->kind(), array->element_bytes(),
          Saturated(Wide{array->size()} * array->element_bytes())};
}

absl::StatusOr<MatrixFile> ReadNpy(Input& input, const ReadOptions& options) {
  std::string bytes;
  TAILORS_ASSIGN_OR_RETURN(const NpyArray array, ReadNpyArray(input, options, bytes));
  const std::string name = MatrixName(input.name());
  const absl::StatusOr<TensorLayer> layer =
      Checkpoint({TensorOfNpy(name, bytes)}).Choose("", "the file");
  absl::StatusOr<MatrixFile> file =
      layer.ok() ? ReadLayer(*layer, {{name, array}}, options) : layer.status();
  TAILORS_RETURN_IF_ERROR(At(input.name(), file.status()));
  for (const char* word : {"_mask", "_zero_point"}) {
    std::error_code ignored;
    if (!std::filesystem::exists(
            absl::StrCat(absl::StripSuffix(input.name(), ".npy"), word, ".npy"), ignored))
      continue;
    file->warnings.push_back(absl::StrCat(
        name, word,
        ".npy lies beside it, and was not applied. For that, give their folder and --member ",
        name));
  }
  return file;
}

}  // namespace tailors::internal
