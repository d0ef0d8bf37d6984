// A model's weights in .safetensors: a JSON header, then the tensors in full.
#ifndef TAILORS_IO_SAFETENSORS_H_
#define TAILORS_IO_SAFETENSORS_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "tailors/io/checkpoint/tensor.h"
#include "tailors/io/input.h"
#include "tailors/io/matrix_file.h"
#include "tailors/io/npy.h"

namespace tailors::internal {

bool IsSafetensors(absl::string_view head);

// The only layer, or the one that `options.member` names, in one pass over `input`.
absl::StatusOr<MatrixFile> ReadSafetensors(Input& input, const ReadOptions& options);

struct StoredTensor {
  Tensor tensor;
  std::string type;  // As the header spells it.
  Count begin = 0;   // From the start of the file.
  Count end = 0;
};

// The tensors, in the order of the header. Nothing is consumed from `input`.
absl::StatusOr<std::vector<StoredTensor>> ReadSafetensorsHeader(Input& input);

// Reads the tensor that `input` has next into `bytes`, which the result points into.
absl::StatusOr<NpyArray> ReadStoredTensor(Input& input, const StoredTensor& stored,
                                          const ReadOptions& options, std::string& bytes);

// The error for a file that ends before its last tensor does.
absl::Status SafetensorsCut(const Input& input);

}  // namespace tailors::internal

#endif  // TAILORS_IO_SAFETENSORS_H_
