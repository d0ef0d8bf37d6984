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
  bool is_text() const { return kind == 'S' || kind == 'U'; }
  bool is_integer() const { return kind == 'i' || kind == 'u'; }

  std::string name;
  std::vector<Count> shape;
  char kind = 'f';  // As NumPy has it: b, i, u, f, c, S or U. It is ? for a type that is not read.
  Count element_bytes = 0;
  Count bytes = 0;
  Count declared_vertices = 0;  // From the file's metadata, for a tensor of edges.
};

// The shape of the weights as a matrix, in the order in which they are stored. The output channels
// make one dimension, and all the other axes together make the other.
struct Flattening {
  // The output channels are the last `last_axes` axes. If that is 0, they are the first axis.
  Flattening(const std::vector<Count>& shape, size_t last_axes);

  bool outputs_last;
  Count rows = 1;
  Count cols = 1;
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

// The digits that the name's last part ends in: "2" for "mask2".
std::string NumberOf(absl::string_view name);

// Whether the last part of the name has "weight" in it, is a module's "kernel", or is like "w2" or
// "fc_w". The weights of edges do not count.
bool IsNamedAsWeights(absl::string_view name);

// Whether the name is like those that models give their depthwise convolutions.
bool IsNamedAsDepthwise(absl::string_view name);

}  // namespace tailors::internal

#endif  // TAILORS_IO_CHECKPOINT_TENSOR_H_
