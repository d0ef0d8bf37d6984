// The tensors that go with a layer's weights, by the names that frameworks give them: masks, zero
// points, shapes. They say how the weights are stored, and whether they can be read.
#ifndef TAILORS_IO_CHECKPOINT_COMPANIONS_H_
#define TAILORS_IO_CHECKPOINT_COMPANIONS_H_

#include <map>
#include <optional>
#include <set>
#include <string>

#include "tailors/io/checkpoint/tensor.h"
#include "tailors/io/checkpoint/tensor_layer.h"

namespace tailors::internal {

using TensorsByName = std::map<std::string, const Tensor*>;

// The layer whose weights are `main`, which has two dimensions or more. The names of the tensors
// that go with it are added to `claimed`.
TensorLayer LayerOf(const Tensor& main, const TensorsByName& tensors,
                    std::set<std::string>& claimed);

// The same, if `main` is the first of several vectors that hold a matrix together; or nothing.
std::optional<TensorLayer> LayerOfVectors(const Tensor& main, const TensorsByName& tensors,
                                          std::set<std::string>& claimed);

}  // namespace tailors::internal

#endif  // TAILORS_IO_CHECKPOINT_COMPANIONS_H_
