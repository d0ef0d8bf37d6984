#include "tailors/io/checkpoint/tensor_layer.h"

#include <algorithm>
#include <bit>

#include "tailors/base/job.h"
#include "tailors/base/status.h"
#include "tailors/io/array.h"
#include "tailors/io/checkpoint/tensor.h"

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

// The weights as they are stored, with the output channels at one end and all other axes as one.
struct Flattening {
  Flattening(const std::vector<Count>& shape, size_t last_axes) : outputs_last(last_axes > 0) {
    for (size_t axis = 0; axis < shape.size(); ++axis) {
      Count& extent = (outputs_last ? axis + last_axes < shape.size() : axis == 0) ? rows : cols;
      extent = Saturated(Wide{extent} * shape[axis]);
    }
  }

  bool outputs_last;
  Count rows = 1;
  Count cols = 1;
};

// The zero points, spread over the weights: there is one for each block of them.
class ZeroPoints {
 public:
  static absl::StatusOr<ZeroPoints> Of(const NpyArray& points, const Flattening& flat) {
    const std::vector<Count>& shape = points.shape();
    Count down = 1;
    Count across = 1;
    if (shape.size() == 2 && !(flat.outputs_last && shape[0] == 1)) {
      down = shape[0];
      across = shape[1];
    } else {
      // A vector has one for each output channel, or else for each input.
      const bool by_column =
          flat.outputs_last ? points.size() == flat.cols : points.size() != flat.rows;
      (by_column ? across : down) = points.size();
    }
    if (points.size() == 0 || flat.rows % down != 0 || flat.cols % across != 0)
      return Failure("its zero points, of ", ShapeText(shape),
                     ", do not divide its weights evenly");
    ZeroPoints spread;
    spread.cols_ = flat.cols;
    spread.across_ = across;
    spread.block_rows_ = flat.rows / down;
    spread.block_cols_ = flat.cols / across;
    for (Count i = 0; i < points.size(); ++i) {
      const std::optional<Count> value = points.is_integer() ? points.Integer(i) : points.Whole(i);
      if (!value)
        return Failure("its zero points are not whole numbers, so no weight is exactly 0");
      spread.values_.push_back(*value);
    }
    return spread;
  }

  // That of the weight at place `i`.
  Count At(Count i) const {
    return values_.size() == 1
               ? values_[0]
               : values_[i / cols_ / block_rows_ * across_ + i % cols_ / block_cols_];
  }

 private:
  std::vector<Count> values_;
  Count cols_ = 1;
  Count across_ = 1;
  Count block_rows_ = 1;
  Count block_cols_ = 1;
};

absl::StatusOr<Matrix> MatrixOfWeights(const NpyArray& weights, const NpyArray* mask,
                                       const NpyArray* points, const Flattening& flat,
                                       const ReadOptions& options) {
  if (mask != nullptr && mask->shape() != weights.shape()) {
    return Failure("its mask has the shape ", ShapeText(mask->shape()), " and its weights ",
                   ShapeText(weights.shape()), "; save the product of the two");
  }
  const auto is_kept = [&](Count i) { return mask == nullptr || !mask->IsZero(i); };
  if (points == nullptr)
    return MatrixWhere(flat.rows, flat.cols, options,
                       [&](Count i) { return !weights.IsZero(i) && is_kept(i); });
  TAILORS_ASSIGN_OR_RETURN(const ZeroPoints zeros, ZeroPoints::Of(*points, flat));
  return MatrixWhere(flat.rows, flat.cols, options,
                     [&](Count i) { return weights.Integer(i) != zeros.At(i) && is_kept(i); });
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

// An array of two dimensions that nothing marks as weights, or two vectors: it may list edges.
absl::StatusOr<MatrixFile> MatrixOrGraph(const TensorLayer& layer, const NpyArray& main,
                                         const NpyArray* targets, const NpyArray* vertices,
                                         ReadOptions options) {
  const Count cols = targets != nullptr ? main.size() : main.shape()[1];
  const auto array_of = [&](Count row) -> const NpyArray& {
    return targets != nullptr && row == 1 ? *targets : main;
  };
  const auto place_of = [&](Count row, Count col) {
    return targets != nullptr ? col : row * cols + col;
  };
  if (targets != nullptr) options.format = Format::kEdgeIndex;
  Count declared = layer.least_vertices;
  if (vertices != nullptr && vertices->size() == 1) declared = vertices->Whole(0).value_or(0);
  return MatrixOfArray(
      {.rows = targets != nullptr ? 2 : main.shape()[0],
       .cols = cols,
       .is_zero = [&](Count row, Count col) { return array_of(row).IsZero(place_of(row, col)); },
       .id = [&](Count row, Count col) { return array_of(row).Whole(place_of(row, col)); },
       .vertices = declared},
      layer.name, options);
}

}  // namespace

std::vector<std::string> TensorLayer::Parts() const {
  std::vector<std::string> parts = {main,          mask,    zero_point, bits_shape,
                                    stored_groups, targets, vertices};
  parts.erase(std::remove(parts.begin() + 1, parts.end(), ""), parts.end());
  return parts;
}

absl::StatusOr<MatrixFile> ReadLayer(const TensorLayer& layer,
                                     const std::map<std::string, NpyArray>& arrays,
                                     const ReadOptions& options) {
  if (!layer.refusal.empty()) return Failure(layer.refusal);
  const auto part = [&](const std::string& name) {
    return name.empty() ? nullptr : &arrays.at(name);
  };
  const NpyArray& main = arrays.at(layer.main);
  const bool is_plain = main.shape().size() == 2 && layer.mask.empty() &&
                        layer.zero_point.empty() && layer.bits_shape.empty() &&
                        options.groups <= 1 && !layer.knows_groups && layer.assumed.empty() &&
                        (!IsNamedAsWeights(layer.name) || options.format != Format::kDetect);
  if (is_plain || !layer.targets.empty())
    return MatrixOrGraph(layer, main, part(layer.targets), part(layer.vertices), options);

  TAILORS_ASSIGN_OR_RETURN(
      Matrix matrix,
      layer.bits_shape.empty()
          ? MatrixOfWeights(main, part(layer.mask), part(layer.zero_point),
                            Flattening(main.shape(), layer.last_axes_of_outputs), options)
          : MatrixOfBits(main, *part(layer.bits_shape), layer.stored_values, options));
  if (layer.last_axes_of_outputs > 0 || layer.transposed) matrix = matrix.Transposed();
  Count groups =
      layer.stored_groups.empty() ? layer.groups : part(layer.stored_groups)->Whole(0).value_or(1);
  groups = std::clamp<Count>(options.groups != 0 ? options.groups : groups, 1, kMaxIndex);
  if (groups > 1) {
    TAILORS_ASSIGN_OR_RETURN(matrix, BlockDiagonal(matrix.ByRows(), groups, options));
  }
  MatrixFile file(std::move(matrix), "dense");
  if (main.shape().size() > 2) file.origin.kernel_shape = main.shape();
  file.origin.groups = groups;
  if (!layer.assumed.empty()) file.origin.assumed.push_back(layer.assumed);
  if (options.groups != 0 || layer.knows_groups) return file;
  if (groups > 1) {
    file.origin.assumed.emplace_back(
        "the convolution is taken to be grouped, going by its name or the other layers' channels; "
        "'groups' in a list of layers overrides that");
  } else if (main.shape().size() > 2 && !layer.transposed) {
    const bool one_input =
        main.shape()[layer.last_axes_of_outputs > 0 ? main.shape().size() - 2 : 1] == 1;
    file.origin.assumed.emplace_back(
        one_input ? "the convolution is taken to have one input channel; if it is depthwise, set "
                    "groups to its channels"
                  : "the convolution is taken to be a full one, since a checkpoint does not record "
                    "groups; 'groups' in a list of layers gives them");
  }
  return file;
}

}  // namespace tailors::internal
