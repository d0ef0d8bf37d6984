// Finds the layers among a set of named tensors, and says why the others are passed over. It goes
// by their names, shapes and types alone, so a file's header is enough.
#ifndef TAILORS_IO_CHECKPOINT_CHECKPOINT_H_
#define TAILORS_IO_CHECKPOINT_CHECKPOINT_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "tailors/io/checkpoint/tensor.h"
#include "tailors/io/checkpoint/tensor_layer.h"

namespace tailors::internal {

struct PassedOverMember {
  std::string name;
  std::string reason;  // What it is, in the plural: "biases and other vectors".
  bool has_two_axes = false;
};

class Checkpoint {
 public:
  explicit Checkpoint(std::vector<Tensor> tensors);

  // The layer or the tensor called `wanted`. If that is empty, the only layer, or an edge index.
  // The error lists the layers, and calls the file `container`.
  absl::StatusOr<TensorLayer> Choose(const std::string& wanted, absl::string_view container) const;
  // The names of the tensors that are not part of `layer`.
  std::vector<std::string> OthersThan(const TensorLayer& layer) const;

  const std::vector<Tensor>& tensors() const { return tensors_; }
  const std::vector<TensorLayer>& layers() const { return layers_; }
  const std::vector<PassedOverMember>& passed_over() const { return passed_over_; }

 private:
  std::vector<Tensor> tensors_;
  std::vector<TensorLayer> layers_;
  std::vector<PassedOverMember> passed_over_;
};

}  // namespace tailors::internal

#endif  // TAILORS_IO_CHECKPOINT_CHECKPOINT_H_
