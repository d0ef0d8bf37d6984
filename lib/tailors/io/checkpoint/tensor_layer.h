// One matrix among a checkpoint's tensors: which tensors hold it, and how they are to be read.
#ifndef TAILORS_IO_CHECKPOINT_TENSOR_LAYER_H_
#define TAILORS_IO_CHECKPOINT_TENSOR_LAYER_H_

#include <map>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "tailors/io/matrix_file.h"
#include "tailors/io/npy.h"

namespace tailors::internal {

struct TensorLayer {
  // The names of the tensors that ReadLayer() needs.
  std::vector<std::string> Parts() const;

  std::string name;
  std::string main;  // The weights, a bit mask of them, an edge index, or the sources of edges.

  // Other tensors that go with `main`. Each is empty if there is none.
  std::string mask{};             // Weights count only where it is not 0.
  std::string zero_point{};       // What a weight of 0 is stored as.
  std::string bits_shape{};       // The shape of the weights, if `main` has a bit for each.
  std::string stored_groups{};    // A scalar: the groups of a convolution.
  std::string targets{};          // Of the edges.
  std::string vertices{};         // For edges: the number of vertices, or the matrix's shape.
  std::string target_vertices{};  // The number of targets, if `vertices` counts only sources.

  Count least_vertices = 0;         // By the file's metadata, or the vertices' features.
  Count stored_values = 0;          // How many values go with a bit mask; 0 if unknown.
  Count groups = 1;                 // Of a convolution.
  bool knows_groups = false;        // The groups need not be inferred from other layers.
  size_t last_axes_of_outputs = 0;  // With 0, the output channels are the first axis.
  bool transposed = false;          // The first axis is the inputs, and all the others are outputs.
  bool doubts_zero_point = false;   // `zero_point` may be the outputs', and not the weights'.
  bool may_pack_bits = false;       // `main` may be a mask with eight positions in each byte.
  bool is_lookup = false;           // An embedding table, whose rows are picked and not multiplied.
  std::string assumed{};  // What had to be inferred, other than the groups. See Origin::assumed.
  std::string refusal{};  // Why it cannot be read, if it cannot.
};

// The layer's matrix. A convolution has a row for each output channel, and a column for each input
// channel and position of the kernel. A grouped one is block-diagonal. `arrays` has its Parts().
absl::StatusOr<MatrixFile> ReadLayer(const TensorLayer& layer,
                                     const std::map<std::string, NpyArray>& arrays,
                                     const ReadOptions& options);

}  // namespace tailors::internal

#endif  // TAILORS_IO_CHECKPOINT_TENSOR_LAYER_H_
