// The tensors of a checkpoint as its header lists them, and what their names say.
#ifndef TAILORS_IO_CHECKPOINT_TENSOR_H_
#define TAILORS_IO_CHECKPOINT_TENSOR_H_

#include <string>
#include <vector>

#include "absl/strings/string_view.h"
#include "tailors/base/numbers.h"

namespace tailors::internal {

struct Tensor {
  size_t rank() const { return shape.size(); }
  // Whether at most one of its extents is above 1.
  bool IsVector() const;
  bool is_integer() const { return kind == 'i' || kind == 'u'; }

  std::string name;
  std::vector<Count> shape;
  char kind = 'f';  // As NumPy has it: b, i, u, f, c, S or U. It is ? for a type that is not read.
  Count element_bytes = 0;
  Count bytes = 0;
};

// "4 x 3 x 3 x 3".
std::string ShapeText(const std::vector<Count>& shape);

// The last part of a name, in lower case: "weight_scale" for "fc.weight_scale", and "kernel" for
// "conv/kernel:0".
std::string LeafOf(absl::string_view name);

// The part before that, in lower case: "fc" for "head.fc.weight". Empty if there is none.
std::string ModuleOf(absl::string_view name);

// Whether the last part of the name is one of `words`, or ends in an underscore and one of them.
bool EndsInWord(absl::string_view name, std::initializer_list<absl::string_view> words);

// Whether the last part of the name has "weight" in it, or is a module's "kernel". The weights of
// edges do not count.
bool IsNamedAsWeights(absl::string_view name);

}  // namespace tailors::internal

#endif  // TAILORS_IO_CHECKPOINT_TENSOR_H_
