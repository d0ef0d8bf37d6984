// Sorts a checkpoint's tensors into layers, in three steps. WhyNoLayer() sets aside biases, scales
// and the like. Each remaining tensor becomes a layer and claims the tensors that go with it, such
// as its mask (companions.h, masks.h). Last, what one layer does not show is inferred from the
// others: which axis has the outputs, and how many groups a convolution has.

#include "tailors/io/checkpoint/checkpoint.h"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/strip.h"
#include "tailors/base/status.h"
#include "tailors/io/checkpoint/channel_groups.h"
#include "tailors/io/checkpoint/companions.h"
#include "tailors/io/checkpoint/masks.h"
#include "tailors/io/choose_variable.h"

namespace tailors::internal {
namespace {

constexpr size_t kImageKernelRank = 4;

// What the tensors are like as a whole. Some rules on names apply only in a model, or among
// quantised weights. Elsewhere a tensor called "attention_mask" or "large_scale" may be the very
// matrix that is wanted.
struct FileTraits {
  bool has_matrices = false;
  bool is_model = false;
  bool has_other_than_averages = false;
  bool may_be_quantised = false;
};

// Training often keeps a second copy of the model, as a moving average of its weights.
bool IsMovingAverage(const Tensor& tensor) {
  return std::ranges::any_of(
      std::array{"ema.", "model_ema.", "ema_model.", "state_dict_ema.", "ema_state_dict."},
      [&](const char* prefix) { return absl::StartsWith(tensor.name, prefix); });
}

// A kind of tensor that is recognised by the word that its name ends in.
struct NameRule {
  const char* kind;
  bool applies;
  std::initializer_list<absl::string_view> endings;
};

// What kind of tensor it is, in the plural, if it is not a layer. Null for a layer.
const char* WhyNoLayer(const Tensor& tensor, const TensorsByName& tensors, FileTraits file) {
  const std::string& name = tensor.name;
  if (tensor.is_text()) return "text and other objects";
  const NameRule rules[] = {
      {"scales and zero points",
       file.is_model || file.may_be_quantised || tensor.IsVector(),
       {"scale", "scales", "scale_inv", "scale_2", "absmax", "scb", "zero_point", "zero_points",
        "zeropoint", "zp", "zeros", "qzeros", "shift", "g_idx"}},
      {"positions, tokens and attention masks",
       file.is_model,
       {"position_ids", "token_type_ids", "pos_embed", "pos_embedding", "positional_embedding",
        "token", "tokens", "pe", "position_index", "bias_table", "coords_table", "cached",
        "freqs_cis", "attn_mask", "attention_mask", "causal_mask"}},
      {"state of the training",
       file.is_model,
       {"exp_avg", "exp_avg_sq", "momentum_buffer", "grad", "scores"}},
  };
  for (const NameRule& rule : rules) {
    if (rule.applies && EndsInWord(name, rule.endings)) return rule.kind;
  }
  if (file.has_other_than_averages && IsMovingAverage(tensor))
    return "moving averages of the weights";
  const bool is_weights = IsNamedAsWeights(name) && !EndsInWord(name, {"weight_g"}) &&
                          !(tensor.IsVector() && EndsInWord(name, {"w" + NumberOf(name)})) &&
                          !absl::StrContains(ModuleOf(name), "norm");
  if (tensor.rank() < 2 || (file.is_model && EndsInWord(name, {"bias", "biases", "a_log"})) ||
      (tensor.IsVector() && file.has_matrices && !is_weights))
    return "biases and other vectors";
  // A layer's bias is a vector. That of a normalisation has the shape of its weights.
  const auto bias = tensors.find(absl::StrCat(absl::StripSuffix(name, "weight"), "bias"));
  if (name.ends_with(".weight") && !tensor.IsVector() && bias != tensors.end() &&
      bias->second->shape == tensor.shape)
    return "factors of a normalisation";
  if (tensor.rank() != 2 && tensor.rank() != kImageKernelRank && !is_weights &&
      !absl::StrContains(name, "conv") && !absl::StrContains(name, "expert"))
    return "neither matrices nor convolutions";
  return nullptr;
}

// "weight_original" and "weight_compressed" would both be called "weight".
void NameLayersDistinctly(std::vector<TensorLayer>& layers) {
  std::map<std::string, Count> uses;
  for (const TensorLayer& layer : layers) ++uses[layer.name];
  for (TensorLayer& layer : layers) {
    if (uses[layer.name] > 1) layer.name = layer.main;
  }
}

// The length of a bias cannot show which axis of a square matrix is the inputs. So a square matrix
// is taken to be transposed if another layer with the same module name is.
void FollowTransposedSiblings(const TensorsByName& tensors, std::vector<TensorLayer>& layers) {
  std::map<std::string, std::string> assumed_of_module;
  for (const TensorLayer& layer : layers) {
    if (layer.transposed && tensors.at(layer.main)->rank() == 2)
      assumed_of_module[ModuleOf(layer.name)] = layer.assumed;
  }
  assumed_of_module.erase("");
  for (TensorLayer& layer : layers) {
    const std::vector<Count>& shape = tensors.at(layer.main)->shape;
    const auto sibling = assumed_of_module.find(ModuleOf(layer.name));
    if (sibling == assumed_of_module.end() || shape.size() != 2 || shape[0] != shape[1] ||
        layer.last_axes_of_outputs > 0)
      continue;
    layer.transposed = true;
    layer.assumed = sibling->second;
  }
}

// If the convolutions have their outputs on the last axis, as in Keras's get_weights(), the
// matrices are taken to have theirs there too.
void FollowKernels(const TensorsByName& tensors, std::vector<TensorLayer>& layers) {
  const auto kernel = std::ranges::find_if(layers, [&](const TensorLayer& layer) {
    return layer.last_axes_of_outputs == 1 && tensors.at(layer.main)->rank() > 2;
  });
  if (kernel == layers.end()) return;
  for (TensorLayer& layer : layers) {
    const bool is_weights = layer.name.starts_with("arr_") || EndsInWord(layer.name, {"w"});
    if (tensors.at(layer.main)->rank() != 2 || layer.transposed || layer.is_lookup || !is_weights)
      continue;
    layer.last_axes_of_outputs = 1;
    layer.assumed = kernel->assumed;
  }
}

Channels ChannelsOf(const TensorLayer& layer, std::vector<Count> shape) {
  constexpr Count kWidestImageKernel = 63;  // A wider one spans a whole embedding.
  if (layer.last_axes_of_outputs > 0) std::ranges::reverse(shape);
  if (layer.last_axes_of_outputs > 1) return {shape[0] * shape[1], shape[1], false};
  if (layer.transposed) return {shape[1], shape[0], false};
  const Count kernel = *std::max_element(shape.begin() + 2, shape.end());
  const auto has = [&](const char* word) { return absl::StrContains(layer.name, word); };
  return {shape[0], shape[1], kernel > 1 && kernel <= kWidestImageKernel, kernel == 1,
          IsNamedAsDepthwise(layer.name) ? Channels::Named::kDepthwise
          : has("stem") || has("first")  ? Channels::Named::kFirst
                                         : Channels::Named::kOtherwise};
}

void InferGroups(const TensorsByName& tensors, std::vector<TensorLayer>& layers) {
  std::vector<TensorLayer*> convolutions;
  for (TensorLayer& layer : layers) {
    if (tensors.at(layer.main)->rank() > 2) convolutions.push_back(&layer);
  }
  // Formats list the same model's tensors in different orders, so they are sorted by name.
  std::ranges::sort(convolutions, {},
                    [](const TensorLayer* layer) -> const std::string& { return layer->name; });
  std::vector<Channels> channels;
  channels.reserve(convolutions.size());
  for (const TensorLayer* layer : convolutions)
    channels.push_back(ChannelsOf(*layer, tensors.at(layer->main)->shape));
  const std::vector<Count> groups = LikelyGroups(channels);
  for (size_t i = 0; i < groups.size(); ++i) {
    if (!convolutions[i]->knows_groups) convolutions[i]->groups = groups[i];
  }
}

}  // namespace

Checkpoint::Checkpoint(std::vector<Tensor> tensors) : tensors_(std::move(tensors)) {
  TensorsByName by_name;
  for (const Tensor& tensor : tensors_) by_name[tensor.name] = &tensor;
  const FileTraits file = {
      !std::ranges::all_of(tensors_, &Tensor::IsVector),
      std::ranges::any_of(tensors_,
                          [](const Tensor& each) {
                            return IsNamedAsWeights(each.name) || !ModuleOf(each.name).empty();
                          }),
      std::ranges::any_of(
          tensors_, [](const Tensor& each) { return !each.IsVector() && !IsMovingAverage(each); }),
      std::ranges::any_of(tensors_, [](const Tensor& each) {
        return !each.IsVector() && each.is_integer() && each.element_bytes == 1;
      })};

  // A mask also looks like a layer, until the weights that it goes with have claimed it.
  std::set<std::string> claimed;
  for (const Tensor& tensor : tensors_) {
    std::optional<TensorLayer> layer = LayerOfVectors(tensor, by_name, claimed);
    if (!layer && WhyNoLayer(tensor, by_name, file) == nullptr)
      layer = LayerOf(tensor, by_name, claimed);
    if (layer) layers_.push_back(*std::move(layer));
  }
  PairMasksByModule(by_name, layers_, claimed);
  std::erase_if(layers_, [&](const TensorLayer& layer) { return claimed.contains(layer.main); });
  for (const TensorLayer& layer : layers_) claimed.insert(layer.main);
  for (const Tensor& tensor : tensors_) {
    if (!claimed.contains(tensor.name))
      passed_over_.push_back({tensor.name, WhyNoLayer(tensor, by_name, file), tensor.rank() == 2});
  }
  NameLayersDistinctly(layers_);
  FollowTransposedSiblings(by_name, layers_);
  FollowKernels(by_name, layers_);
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
    if (tensor.is_text()) return Failure(Quoted(tensor.name), " holds text, not numbers");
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
