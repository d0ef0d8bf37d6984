#include "tailors/io/checkpoint/checkpoint.h"

#include <algorithm>
#include <set>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "tailors/base/status.h"
#include "tailors/io/checkpoint/channel_groups.h"
#include "tailors/io/checkpoint/companions.h"
#include "tailors/io/choose_variable.h"

namespace tailors::internal {
namespace {

constexpr size_t kImageKernelRank = 4;

// What kind of tensor it is, if it is no layer; or null.
const char* WhyNoLayer(const Tensor& tensor, bool has_matrices) {
  const std::string& name = tensor.name;
  if (tensor.kind == 'S' || tensor.kind == 'U') return "text";
  if (EndsInWord(name, {"scale", "scales", "scale_inv", "scale_2", "absmax", "scb", "zero_point",
                        "zero_points", "zp", "zeros", "qzeros", "g_idx"}))
    return "scales and zero points";
  if (EndsInWord(name, {"position_ids", "token_type_ids", "pos_embed", "pos_embedding",
                        "positional_embedding", "token", "tokens", "pe", "position_index",
                        "bias_table", "coords_table", "cached", "freqs_cis", "attn_mask",
                        "attention_mask", "causal_mask"}))
    return "positions, tokens and attention masks";
  if (EndsInWord(name, {"exp_avg", "exp_avg_sq", "momentum_buffer", "grad", "scores"}))
    return "state of the training";
  const bool is_weights = IsNamedAsWeights(name) && !EndsInWord(name, {"weight_g"}) &&
                          !absl::StrContains(ModuleOf(name), "norm");
  if (tensor.rank() < 2 || EndsInWord(name, {"bias", "biases"}) ||
      (tensor.IsVector() && has_matrices && !is_weights))
    return "biases and other vectors";
  if (tensor.rank() != 2 && tensor.rank() != kImageKernelRank && !is_weights &&
      !absl::StrContains(name, "conv") && !absl::StrContains(name, "expert"))
    return "neither matrices nor convolutions";
  return nullptr;
}

void InferGroups(const TensorsByName& tensors, std::vector<TensorLayer>& layers) {
  std::vector<Channels> channels;
  std::vector<TensorLayer*> convolutions;
  for (TensorLayer& layer : layers) {
    const std::vector<Count>& shape = tensors.at(layer.main)->shape;
    if (shape.size() <= 2) continue;
    convolutions.push_back(&layer);
    channels.push_back(layer.outputs_last ? Channels{shape.back(), shape[shape.size() - 2]}
                       : layer.transposed ? Channels{shape[1], 0}
                                          : Channels{shape[0], shape[1]});
  }
  const std::vector<Count> groups = LikelyGroups(channels);
  for (size_t i = 0; i < groups.size(); ++i) convolutions[i]->groups = groups[i];
}

}  // namespace

Checkpoint::Checkpoint(std::vector<Tensor> tensors) : tensors_(std::move(tensors)) {
  TensorsByName by_name;
  for (const Tensor& tensor : tensors_) by_name[tensor.name] = &tensor;
  const bool has_matrices = !std::ranges::all_of(tensors_, &Tensor::IsVector);

  // A mask also looks like a layer, until the weights that it goes with have claimed it.
  std::set<std::string> claimed;
  for (const Tensor& tensor : tensors_) {
    std::optional<TensorLayer> layer = LayerOfVectors(tensor, by_name, claimed);
    if (!layer && WhyNoLayer(tensor, has_matrices) == nullptr)
      layer = LayerOf(tensor, by_name, claimed);
    if (layer) layers_.push_back(*std::move(layer));
  }
  std::erase_if(layers_, [&](const TensorLayer& layer) { return claimed.contains(layer.main); });
  for (const TensorLayer& layer : layers_) claimed.insert(layer.main);
  for (const Tensor& tensor : tensors_) {
    if (!claimed.contains(tensor.name))
      passed_over_.push_back({tensor.name, WhyNoLayer(tensor, has_matrices)});
  }
  InferGroups(by_name, layers_);
}

absl::StatusOr<TensorLayer> Checkpoint::Choose(const std::string& wanted,
                                               absl::string_view container) const {
  std::vector<Candidate> candidates;
  for (const TensorLayer& layer : layers_) {
    if (wanted.empty() ? layer.name == "adj" || layer.name == "adj_matrix"
                       : layer.name == wanted || layer.main == wanted)
      return layer;
    // Graph benchmarks keep the vertices' features beside the edges.
    candidates.push_back(
        {layer.name, /*sparse=*/layer.name == "edge_index" || !layer.targets.empty()});
  }
  // What was asked for by name is read as it stands, and so is a file's only tensor.
  for (const Tensor& tensor : tensors_) {
    if (wanted.empty() ? tensors_.size() > 1 || !layers_.empty() : tensor.name != wanted) continue;
    if (tensor.kind == 'S' || tensor.kind == 'U')
      return Failure(Quoted(tensor.name), " holds text, not numbers");
    if (tensor.rank() == 2 || tensor.rank() == kImageKernelRank)
      return TensorLayer{tensor.name, tensor.name};
    return Failure(Quoted(tensor.name), " has the shape (", absl::StrJoin(tensor.shape, ", "),
                   "), and a matrix has two dimensions; ",
                   tensor.rank() > 2 ? "reshape it first, as with a.reshape(len(a), -1)"
                                     : "save a sparse one with scipy.sparse.save_npz");
  }
  if (layers_.empty() && !tensors_.empty())
    return Failure(container, " holds no matrix, but only ", QuotedList(OthersThan({})),
                   ". Save a sparse matrix with scipy.sparse.save_npz, and edges as src and dst");
  TAILORS_ASSIGN_OR_RETURN(const size_t chosen, ChooseVariable(candidates, wanted, container));
  return layers_[chosen];
}

std::vector<std::string> Checkpoint::OthersThan(const TensorLayer& layer) const {
  const std::vector<std::string> parts = layer.Parts();
  std::vector<std::string> others;
  for (const Tensor& tensor : tensors_) {
    const bool goes_with_bits =
        !layer.bits_shape.empty() && absl::StartsWith(tensor.name, layer.name + ".");
    if (std::ranges::count(parts, tensor.name) == 0 && !goes_with_bits)
      others.push_back(tensor.name);
  }
  return others;
}

}  // namespace tailors::internal
