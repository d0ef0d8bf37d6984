#include "tailors/io/checkpoint/tensor_layer.h"

#include <algorithm>
#include <array>
#include <bit>

#include "tailors/base/job.h"
#include "tailors/base/status.h"
#include "tailors/io/array.h"
#include "tailors/io/checkpoint/tensor.h"
#include "tailors/io/checkpoint/zero_points.h"

namespace tailors::internal {
namespace {

// The matrix of `rows` by `cols` whose nonzeros are where is_nonzero(row * cols + col).
template <typename IsNonzero>
absl::StatusOr<Matrix> MatrixWhere(Count rows, Count cols, const ReadOptions& options,
                                   IsNonzero is_nonzero) {
  // MemoryBytes() may have to ask the system, which is too slow for every row.
  ReadOptions limits = options;
  limits.memory_bytes = options.MemoryBytes();
  TAILORS_RETURN_IF_ERROR(limits.CheckSize(rows, cols, 0));
  Buffer<Count> offsets = {0};
  Buffer<Index> indices;
  for (Count row = 0; row < rows; ++row) {
    StopIfAsked();
    for (Index col = 0; col < cols; ++col) {
      if (options.keep_zeros || is_nonzero(row * cols + col)) indices.push_back(col);
    }
    offsets.push_back(indices.size());
    TAILORS_RETURN_IF_ERROR(limits.CheckSize(rows, cols, indices.size()));
  }
  return Matrix(Pattern(static_cast<Index>(cols), std::move(offsets), std::move(indices)));
}

// The zero points to apply, if any. Doubtful ones (TensorLayer::doubts_zero_point) are applied only
// if the weights' values support them.
absl::StatusOr<std::optional<ZeroPoints>> ZeroPointsInForce(const TensorLayer& layer,
                                                            const NpyArray& weights,
                                                            const NpyArray* points,
                                                            const Flattening& flat) {
  if (points == nullptr) return std::nullopt;
  absl::StatusOr<ZeroPoints> zeros = ZeroPoints::Of(*points, flat);
  if (layer.doubts_zero_point &&
      !(zeros.ok() ? zeros->OutnumberZeros(weights) : SeemsToHaveZeroPoint(weights)))
    return std::nullopt;
  TAILORS_RETURN_IF_ERROR(zeros.status());
  return *std::move(zeros);
}

// The nonzeros of the weights. What had to be decided about their zero point goes in `assumed`.
absl::StatusOr<Matrix> MatrixOfWeights(const TensorLayer& layer, const NpyArray& weights,
                                       const NpyArray* mask, const NpyArray* points,
                                       const ReadOptions& options,
                                       std::vector<std::string>& assumed) {
  if (mask != nullptr && mask->shape() != weights.shape() &&
      mask->shape() != std::vector{weights.size()}) {
    return Failure("its mask has the shape ", ShapeText(mask->shape()), " and its weights ",
                   ShapeText(weights.shape()), "; save the product of the two");
  }
  const Flattening flat(weights.shape(), layer.last_axes_of_outputs);
  const auto is_kept = [&](Count i) { return mask == nullptr || !mask->IsZero(i); };
  TAILORS_ASSIGN_OR_RETURN(const std::optional<ZeroPoints> zeros,
                           ZeroPointsInForce(layer, weights, points, flat));
  if (!zeros) {
    return MatrixWhere(flat.rows, flat.cols, options,
                       [&](Count i) { return !weights.IsZero(i) && is_kept(i); });
  }
  if (layer.doubts_zero_point) {
    assumed.emplace_back(
        "the zero point of the module is taken to be the weights' own, since far more of them "
        "equal it than equal 0");
  }
  return MatrixWhere(flat.rows, flat.cols, options,
                     [&](Count i) { return weights.Integer(i) != zeros->At(i) && is_kept(i); });
}

// A mask of a byte for each weight has only one value besides 0.
bool HasSeveralNonzeroValues(const NpyArray& bytes) {
  Count seen = 0;
  for (Count i = 0; i < bytes.size(); ++i) {
    const Count value = bytes.Integer(i);
    if (value != 0 && seen != 0 && value != seen) return true;
    if (value != 0) seen = value;
  }
  return false;
}

// Each row begins a new byte, and a byte's lowest bit comes first, as compressed-tensors packs
// them.
absl::StatusOr<Matrix> MatrixOfBits(const NpyArray& bytes, const NpyArray& shape,
                                    Count stored_values, const ReadOptions& options) {
  const bool has_shape = shape.is_integer() && shape.size() == 2;
  const Count rows = has_shape ? shape.Integer(0) : 0;
  const Count cols = has_shape ? shape.Integer(1) : 0;
  const Count row_bytes = CeilDiv(cols, 8);
  if (!has_shape || bytes.element_bytes() != 1 || bytes.shape() != std::vector{rows, row_bytes})
    return Failure(
        "its bit mask does not have a bit for each weight of its shape; save the weights in full");
  Count set_bits = 0;
  for (Count i = 0; i < bytes.size(); ++i)
    set_bits += static_cast<Count>(std::popcount(bytes.Integer(i) & 0xff));
  TAILORS_ASSIGN_OR_RETURN(
      Matrix matrix, MatrixWhere(rows, cols, options, [&](Count i) {
        return (bytes.Integer(i / cols * row_bytes + i % cols / 8) >> (i % cols % 8) & 1) != 0;
      }));
  if ((!options.keep_zeros && matrix.nonzeros() != set_bits) || stored_values > rows * cols ||
      (stored_values != 0 && stored_values < set_bits))
    return Failure("its bit mask does not fit its shape and its values; save the weights in full");
  return matrix;
}

// Moves each group of output channels to the columns of its own input channels.
absl::StatusOr<Matrix> BlockDiagonal(const Pattern& flat, Count groups,
                                     const ReadOptions& options) {
  if (flat.rows() % groups != 0)
    return Failure("its ", flat.rows(), " output channels cannot be in ", groups, " groups");
  TAILORS_RETURN_IF_ERROR(options.CheckSize(flat.rows(), flat.cols() * groups, flat.nonzeros()));
  Buffer<Count> offsets = {0};
  Buffer<Index> indices;
  indices.reserve(flat.nonzeros());
  for (Index row = 0; row < flat.rows(); ++row) {
    const auto first = static_cast<Index>(row / (flat.rows() / groups) * flat.cols());
    for (const Index col : flat.Row(row)) indices.push_back(first + col);
    offsets.push_back(indices.size());
  }
  return Matrix(
      Pattern(static_cast<Index>(flat.cols() * groups), std::move(offsets), std::move(indices)));
}

// The rows and columns that a file declares for its edges, or 0 for each that it does not.
std::array<Count, 2> DeclaredSize(const TensorLayer& layer, const NpyArray& main,
                                  const NpyArray* vertices, const NpyArray* target_vertices) {
  if (vertices == nullptr) return {layer.least_vertices, layer.least_vertices};
  const bool is_shape = EndsInWord(layer.vertices, {"shape", "size"});
  if (vertices->size() != (is_shape ? 2 : 1)) return {0, 0};
  const Count rows = vertices->Whole(0).value_or(0);
  if (target_vertices != nullptr && target_vertices->size() == 1)
    return {rows, target_vertices->Whole(0).value_or(0)};
  const Count cols = is_shape ? vertices->Whole(1).value_or(0) : rows;
  // The shape may be that of the array of edges itself.
  if (is_shape && main.shape() == std::vector{rows, cols}) return {0, 0};
  return {rows, cols};
}

// An array of two dimensions that nothing marks as weights, or two vectors: it may list edges.
absl::StatusOr<MatrixFile> MatrixOrGraph(const TensorLayer& layer, const NpyArray& main,
                                         const NpyArray* targets, std::array<Count, 2> declared,
                                         ReadOptions options) {
  const Count cols = targets != nullptr ? main.size() : main.shape()[1];
  const auto array_of = [&](Count row) -> const NpyArray& {
    return targets != nullptr && row == 1 ? *targets : main;
  };
  const auto place_of = [&](Count row, Count col) {
    return targets != nullptr ? col : row * cols + col;
  };
  if (targets != nullptr) options.format = Format::kEdgeIndex;
  absl::StatusOr<MatrixFile> file = MatrixOfArray(
      {.rows = targets != nullptr ? 2 : main.shape()[0],
       .cols = cols,
       .is_zero = [&](Count row, Count col) { return array_of(row).IsZero(place_of(row, col)); },
       .id = [&](Count row, Count col) { return array_of(row).Whole(place_of(row, col)); },
       .declared_rows = declared[0],
       .declared_cols = declared[1]},
      layer.name, options);
  if (file.ok() && !layer.vertices.empty() && declared[0] == 0 && file->origin.format != "dense") {
    file->warnings.push_back(absl::StrCat(
        Quoted(layer.vertices), " is not the size of one graph, so the largest id gave the size"));
  }
  return file;
}

// What is assumed of a convolution whose groups are neither given nor stored; or null.
const char* AssumptionOnGroups(const TensorLayer& layer, const std::vector<Count>& shape) {
  if (layer.groups > 1) {
    return "the convolution is taken to be grouped, going by its name or the other layers' "
           "channels; 'groups' in a list of layers overrides that";
  }
  if (shape.size() <= 2 || layer.transposed) return nullptr;
  if (shape[layer.last_axes_of_outputs > 0 ? shape.size() - 2 : 1] == 1) {
    return "the convolution is taken to have one input channel; if it is depthwise, set groups to "
           "its channels";
  }
  return "the convolution is taken to be a full one, since a checkpoint does not record groups; "
         "'groups' in a list of layers gives them";
}

absl::StatusOr<MatrixFile> ReadAsStored(const TensorLayer& layer,
                                        const std::map<std::string, NpyArray>& arrays,
                                        const ReadOptions& options) {
  const auto part = [&](const std::string& name) {
    return name.empty() ? nullptr : &arrays.at(name);
  };
  const NpyArray& main = arrays.at(layer.main);
  const bool is_plain = main.shape().size() == 2 && layer.mask.empty() &&
                        layer.zero_point.empty() && layer.bits_shape.empty() &&
                        options.groups <= 1 && !layer.knows_groups && layer.assumed.empty() &&
                        (!IsNamedAsWeights(layer.name) || options.format != Format::kDetect);
  if (is_plain || !layer.targets.empty()) {
    return MatrixOrGraph(
        layer, main, part(layer.targets),
        DeclaredSize(layer, main, part(layer.vertices), part(layer.target_vertices)), options);
  }

  std::vector<std::string> assumed;
  if (!layer.assumed.empty()) assumed.push_back(layer.assumed);
  TAILORS_ASSIGN_OR_RETURN(
      Matrix matrix,
      layer.bits_shape.empty()
          ? MatrixOfWeights(layer, main, part(layer.mask), part(layer.zero_point), options, assumed)
          : MatrixOfBits(main, *part(layer.bits_shape), layer.stored_values, options));
  if (layer.last_axes_of_outputs > 0 || layer.transposed) matrix = matrix.Transposed();
  Count groups =
      layer.stored_groups.empty() ? layer.groups : part(layer.stored_groups)->Whole(0).value_or(1);
  groups = std::clamp<Count>(options.groups != 0 ? options.groups : groups, 1, kMaxIndex);
  if (groups > 1) {
    TAILORS_ASSIGN_OR_RETURN(matrix, BlockDiagonal(matrix.ByRows(), groups, options));
  }
  if (const char* sentence = AssumptionOnGroups(layer, main.shape());
      sentence != nullptr && options.groups == 0 && !layer.knows_groups)
    assumed.emplace_back(sentence);

  MatrixFile file(std::move(matrix), "dense");
  if (main.shape().size() > 2) file.origin.kernel_shape = main.shape();
  file.origin.groups = groups;
  file.origin.assumed = std::move(assumed);
  return file;
}

}  // namespace

std::vector<std::string> TensorLayer::Parts() const {
  std::vector<std::string> parts = {main,          mask,    zero_point, bits_shape,
                                    stored_groups, targets, vertices,   target_vertices};
  parts.erase(std::remove(parts.begin() + 1, parts.end(), ""), parts.end());
  return parts;
}

absl::StatusOr<MatrixFile> ReadLayer(const TensorLayer& layer,
                                     const std::map<std::string, NpyArray>& arrays,
                                     const ReadOptions& options) {
  if (!layer.refusal.empty()) return Failure(layer.refusal);
  const NpyArray& main = arrays.at(layer.main);
  const bool detects = options.format == Format::kDetect;
  if (detects && layer.may_pack_bits && HasSeveralNonzeroValues(main)) {
    return Failure(
        "this seems to be a bit mask with eight positions in each byte, and the order of its bits "
        "is not recorded; unpack it, as numpy.unpackbits does, and save that. If each byte is one "
        "entry, as in a map of labels, give --format dense");
  }
  TAILORS_ASSIGN_OR_RETURN(MatrixFile file, ReadAsStored(layer, arrays, options));
  if (detects && file.origin.format == "dense" && layer.zero_point.empty() &&
      layer.bits_shape.empty() && SeemsToHaveZeroPoint(main)) {
    file.origin.assumed.emplace_back(
        "about half of each row or more is one value other than 0, which counts as nonzero. If it "
        "is the zero point of quantised weights, subtract it, or save it as NAME_zero_point");
    file.warnings.push_back(file.origin.assumed.back());
  }
  return file;
}

}  // namespace tailors::internal
