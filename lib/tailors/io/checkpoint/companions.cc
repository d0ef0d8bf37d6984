#include "tailors/io/checkpoint/companions.h"

#include <array>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"

namespace tailors::internal {
namespace {

using Words = std::initializer_list<absl::string_view>;

constexpr Count kWidestKernel = 11;
constexpr Count kMostDepthwiseOutputs = 2;  // For each input channel.
constexpr const char* kSparseArrays =
    "this is one of the arrays of a sparse matrix, which are not read in this form; save the "
    "matrix with scipy.sparse.save_npz, or in full";
constexpr const char* kSaveInFull =
    "; load the model, and save its weights dequantised, with their zeros as 0";

// `name` without the first of `endings` that it has, and without the separator before that.
std::string Without(absl::string_view name, Words endings) {
  for (const absl::string_view ending : endings) {
    for (const char* mark : {"_", ".", "/"}) {
      if (absl::ConsumeSuffix(&name, absl::StrCat(mark, ending))) return std::string(name);
    }
  }
  return std::string(name);
}

// Looks for the tensors whose names are made from those of one layer's weights.
class Siblings {
 public:
  Siblings(const Tensor& main, const TensorsByName& tensors) : main_(main), tensors_(tensors) {
    // quanto's names end in "._data" once or twice.
    stem_ = Without(Without(Without(main.name, {"_data"}), {"_data"}),
                    {"orig", "original", "quantized", "bitmask", "packed", "blocks", "compressed"});
    absl::string_view module = stem_;
    for (const char* word : {"qweight", "weights", "weight", "kernel", "w", "W"}) {
      if (EndsInWord(stem_, {word, "weight", "weights", "kernel", "w"}) &&
          absl::ConsumeSuffix(&module, word))
        break;
    }
    module_ = std::string(
        module.size() < stem_.size() ? module : module.substr(0, module.find_last_of("./") + 1));
  }

  // "fc.weight" for "fc.weight_orig".
  const std::string& stem() const { return stem_; }

  // Such as "fc.weight_mask" or "fc.weight.mask", for the word "mask"; or null.
  const Tensor* OfTheWeights(Words words) const {
    for (const char* mark : {"_", ".", "/", ".0."}) {
      if (const Tensor* found = Find(stem_ + mark, words)) return found;
    }
    return nullptr;
  }

  // Such as "fc.mask"; or null.
  const Tensor* OfTheModule(Words words) const { return Find(module_, words); }

  const Tensor* OfEither(Words words) const {
    const Tensor* own = OfTheWeights(words);
    return own != nullptr ? own : OfTheModule(words);
  }

  const Tensor* Scale() const {
    return OfEither({"scale", "scales", "_scale", "scales_and_zeros"});
  }

  // Such as "fc.bias", or "b2" for "w2"; or null.
  const Tensor* Bias() const {
    return IsNamedAsWeights(stem_) ? OfTheModule({"bias", "b" + NumberOf(stem_)}) : nullptr;
  }

 private:
  const Tensor* Find(const std::string& prefix, Words words) const {
    for (const absl::string_view word : words) {
      const auto found = tensors_.find(absl::StrCat(prefix, word));
      if (found != tensors_.end() && found->second != &main_ && !found->second->is_text())
        return found->second;
    }
    return nullptr;
  }

  const Tensor& main_;
  const TensorsByName& tensors_;
  std::string stem_;
  std::string module_;
};

// Adds the tensor to `claimed`, and returns its name. For null, it returns an empty name.
std::string Claim(const Tensor* tensor, std::set<std::string>& claimed) {
  return tensor != nullptr ? *claimed.insert(tensor->name).first : "";
}

// Whether each element holds several weights, as in GPTQ, AWQ, bitsandbytes, MLX, MXFP4 and NVFP4.
bool IsPacked(const Tensor& main, const Siblings& siblings) {
  if (!main.is_integer()) return siblings.OfTheWeights({"absmax"}) != nullptr;
  const Tensor* scale = siblings.Scale();
  const bool is_scaled = scale != nullptr;
  // There is a scale or a bias for each output channel. So if there are two or four times as many
  // as the weights have rows, the rows are packed.
  const auto outnumbers = [&](const Tensor* other) {
    return other != nullptr && other->rank() > 0 && other->shape[0] != main.shape.back() &&
           (other->shape[0] == 2 * main.shape[0] || other->shape[0] == 4 * main.shape[0]) &&
           other->shape[0] != main.shape[1];
  };
  return (is_scaled && (outnumbers(scale) || outnumbers(siblings.OfTheModule({"bias"})))) ||
         ((is_scaled || IsNamedAsWeights(main.name)) &&
          EndsInWord(main.name, {"packed", "blocks", "bits", "w_q", "q4"})) ||
         EndsInWord(main.name, {"int4", "4bit"}) ||
         siblings.OfTheWeights({"absmax", "quant_map", "scale_2", "shape"}) != nullptr ||
         siblings.OfTheModule({"qzeros"}) != nullptr ||
         (EndsInWord(main.name, {"qweight"}) && (main.kind == 'u' || main.element_bytes > 1)) ||
         (is_scaled && main.element_bytes >= 4);
}

void FindMask(const Tensor& main, const Siblings& siblings, TensorLayer& layer,
              std::set<std::string>& claimed) {
  const Tensor* mask = siblings.OfTheWeights({"mask"});
  if (const Tensor* other = siblings.OfTheModule({"mask"});
      mask == nullptr && other != nullptr && IsNamedAsWeights(main.name) &&
      (other->shape == main.shape ||
       other->shape == std::vector{Flattening(main.shape, main.rank()).cols}))
    mask = other;
  layer.mask = Claim(mask, claimed);
  const Tensor* scores = siblings.OfTheModule({"mask_scores", "popup_scores", "scores"});
  if (mask == nullptr && scores != nullptr && scores->shape == main.shape &&
      IsNamedAsWeights(main.name)) {
    layer.refusal =
        "these weights are pruned by the scores beside them, at a threshold that is not stored; "
        "apply the mask before saving";
  }
}

// Finds the zero point of integer weights; floats need none. One that is named after the module,
// and not after the weights, may belong to the module's outputs. So it is marked as doubtful,
// unless the weights are unsigned and must have one.
void FindZeroPoint(const Tensor& main, const Siblings& siblings, TensorLayer& layer,
                   std::set<std::string>& claimed) {
  if (!main.is_integer()) return;
  const Words words = {"zero_point", "zero_points", "zeropoint", "_zeropoint", "_zero_point",
                       "zp",         "zeros",       "zero",      "offset"};
  layer.doubts_zero_point = main.kind != 'u' && siblings.OfTheWeights(words) == nullptr;
  if (layer.doubts_zero_point && (main.element_bytes != 1 || !IsNamedAsWeights(siblings.stem())))
    return;
  layer.zero_point = Claim(siblings.OfEither(words), claimed);
  if (!layer.zero_point.empty() || main.kind != 'u') return;
  if (siblings.Scale() != nullptr) {
    layer.refusal = absl::StrCat(
        "the weights are quantised and unsigned, and have no zero point beside them, so they may "
        "be offset or packed",
        kSaveInFull);
  } else if (IsNamedAsWeights(main.name) && !EndsInWord(main.name, {"mask"})) {
    layer.assumed =
        "the weights are unsigned and have no zero point beside them, so their zero is taken to be "
        "0";
  }
}

// PyTorch keeps the output channels first. Keras and Flax keep them last, and GPT-2's layers and
// transposed convolutions keep the inputs first, which the length of the bias shows.
void FindLayout(const Tensor& main, const Siblings& siblings, TensorLayer& layer) {
  const std::vector<Count>& shape = main.shape;
  const bool is_kernel = EndsInWord(layer.name, {"kernel"}) && IsNamedAsWeights(layer.name);
  const bool begins_with_kernel = main.rank() == 4 &&
                                  !absl::StrContains(LeafOf(layer.name), "weight") &&
                                  shape[0] == shape[1] && shape[0] <= kWidestKernel &&
                                  (shape[2] != shape[3] || shape[3] > kWidestKernel);
  const Tensor* bias = siblings.Bias();
  // Keras 3 calls a depthwise kernel "kernel" too. Flax gives it one input channel.
  const bool is_depthwise =
      main.rank() == 4 &&
      (EndsInWord(layer.name, {"depthwise_kernel"}) ||
       ((is_kernel || begins_with_kernel) && shape[3] <= kMostDepthwiseOutputs &&
        shape[3] < shape[2] && shape[0] > 1 &&
        (bias == nullptr || bias->shape != std::vector{shape[3]}) &&
        IsNamedAsDepthwise(layer.name)));
  if (is_depthwise) {
    layer.last_axes_of_outputs = 2;  // The input channels, and the outputs of each.
    layer.groups = shape[2];
    layer.knows_groups = true;
  } else if (main.rank() == 3 && (is_kernel || absl::StrContains(layer.name, "expert"))) {
    layer.refusal = absl::StrCat(
        "the axes of this tensor of ", ShapeText(shape),
        " are not known; save each matrix with its outputs first, as PyTorch keeps a weight");
  } else if (is_kernel || begins_with_kernel) {
    layer.last_axes_of_outputs = 1;
    layer.assumed =
        "the output channels are taken to be the last axis, as Keras and Flax store them";
  } else if (bias != nullptr && shape[0] != shape[1] && bias->shape == std::vector{shape[1]}) {
    layer.transposed = true;
    layer.assumed = "the first axis is taken to be the inputs, going by the length of the bias";
  }
}

// Finds the tensors that give the number of vertices, in case `main` lists edges.
void FindVertices(const Tensor& main, const Siblings& siblings, TensorLayer& layer,
                  std::set<std::string>& claimed) {
  const Tensor* count = siblings.OfTheModule(
      {"num_src_nodes", "num_nodes", "num_nodes_list", "n_nodes", "n_node", "nnodes", "node_count",
       "num_vertices", "n_vertices", "vertex_count", "number_of_nodes", "n", "N"});
  if (const Tensor* shape = siblings.OfTheModule({"shape", "dense_shape", "size"});
      count == nullptr && shape != nullptr && shape->shape == std::vector<Count>{2})
    count = shape;
  layer.vertices = Claim(count, claimed);
  layer.target_vertices = Claim(siblings.OfTheModule({"num_dst_nodes"}), claimed);
  const Tensor* features =
      siblings.OfTheModule({"x", "node_attr", "node_feat", "node_feats", "node_features"});
  // Features with these names may instead have a row for each edge, which the shapes must rule out.
  if (const Tensor* other = siblings.OfTheModule({"X", "feat", "feats", "features"});
      features == nullptr && other != nullptr && other->rank() == 2 &&
      std::ranges::count(main.shape, other->shape[0]) == 0)
    features = other;
  layer.least_vertices = main.declared_vertices == 0 && features != nullptr && features->rank() == 2
                             ? features->shape[0]
                             : main.declared_vertices;
}

// Whether the tensor has the places of a sparse matrix's entries, and their values lie beside it.
bool HoldsPlacesOfValues(const Tensor& main, const Siblings& siblings) {
  const auto is_of_entries = [&](const Tensor* values) {
    return values != nullptr && values->rank() == 1 &&
           std::ranges::count(main.shape, values->shape[0]) != 0;
  };
  return main.is_integer() && EndsInWord(main.name, {"indices"}) &&
         is_of_entries(siblings.OfTheModule({"data", "values", "vals", "val"}));
}

// Whether the tensor may be a mask with eight positions in each byte.
bool MayPackBits(const Tensor& main, const Siblings& siblings) {
  const bool has_values = siblings.OfTheModule({"values", "vals"}) != nullptr;
  return main.is_integer() && main.element_bytes == 1 &&
         (EndsInWord(main.name, {"mask", "bits", "bitmap", "bitset", "packed"}) ||
          (has_values && siblings.OfTheModule({"shape"}) != nullptr));
}

}  // namespace

TensorLayer LayerOf(const Tensor& main, const TensorsByName& tensors,
                    std::set<std::string>& claimed) {
  const Siblings siblings(main, tensors);
  const bool has_a_stem =
      IsNamedAsWeights(siblings.stem()) || EndsInWord(main.name, {"orig", "quantized", "bitmask"});
  TensorLayer layer{has_a_stem ? siblings.stem() : main.name, main.name};
  if (const auto twin = tensors.find(layer.name);
      twin != tensors.end() && layer.name != main.name) {
    // Beside "weight", "weight_orig" is the same layer again. Any other name is another matrix.
    if (EndsInWord(main.name, {"weight_orig"})) claimed.insert(main.name);
    layer.name = main.name;
  }
  if (EndsInWord(main.name, {"bitmask"})) {
    layer.bits_shape = Claim(siblings.OfTheWeights({"shape"}), claimed);
    const Tensor* values = siblings.OfTheWeights({"compressed", "values"});
    if (values != nullptr && values->element_bytes > 0)
      layer.stored_values = values->bytes / values->element_bytes;
    Claim(values, claimed);
    Claim(siblings.OfTheWeights({"row_offsets"}), claimed);
    if (layer.bits_shape.empty())
      layer.refusal = "this is a bit mask, with no shape beside it; save the weights in full";
    return layer;
  }
  if (const Tensor* places = siblings.OfEither({"meta", "B_meta"});
      places != nullptr && places->rank() == 2 && places->is_integer()) {
    Claim(places, claimed);
    layer.refusal =
        absl::StrCat("the weights are packed for 2:4 sparsity, which is not read", kSaveInFull);
    return layer;
  }
  if (IsPacked(main, siblings)) {
    layer.refusal = absl::StrCat(
        "the weights are packed several to a word, as 4-bit ones are, which is not read",
        kSaveInFull);
    return layer;
  }
  FindLayout(main, siblings, layer);
  if (const Tensor* groups = siblings.OfTheModule({"groups"});
      groups != nullptr && groups->rank() == 0 && IsNamedAsWeights(layer.name)) {
    layer.stored_groups = Claim(groups, claimed);
    layer.knows_groups = true;
  }
  FindMask(main, siblings, layer, claimed);
  FindZeroPoint(main, siblings, layer, claimed);
  layer.may_pack_bits = MayPackBits(main, siblings);
  if (HoldsPlacesOfValues(main, siblings)) layer.refusal = kSparseArrays;
  if ((main.is_integer() || absl::StrContains(main.name, "edge")) && !IsNamedAsWeights(main.name))
    FindVertices(main, siblings, layer, claimed);
  const std::string module = ModuleOf(layer.name);
  // Some layers that are named like embeddings do multiply, such as "embed_out" and
  // "embedding_hidden_mapping_in".
  const bool multiplies = siblings.OfTheModule({"bias"}) != nullptr ||
                          absl::StrContains(module, "proj") ||
                          EndsInWord(module, {"mapping_in", "out", "head"});
  layer.is_lookup =
      main.rank() == 2 && !multiplies &&
      (absl::StrContains(module, "embed") || module == "emb" || absl::EndsWith(module, "_emb") ||
       module == "wte" || module == "wpe" || module == "shared" ||
       module == "relative_attention_bias" || EndsInWord(layer.name, {"embedding", "embeddings"}));
  return layer;
}

std::optional<TensorLayer> LayerOfVectors(const Tensor& main, const TensorsByName& tensors,
                                          std::set<std::string>& claimed) {
  const bool is_column_of_sources =
      main.rank() == 2 && main.IsVector() && EndsInWord(main.name, {"src", "source"});
  if (main.rank() != 1 && !is_column_of_sources) return std::nullopt;
  if (EndsInWord(main.name, {"indptr", "crow_indices", "ccol_indices", "row_ptr", "rowptr"})) {
    return TensorLayer{.name = main.name, .main = main.name, .refusal = kSparseArrays};
  }
  constexpr auto kEnds =
      std::to_array<std::pair<const char*, const char*>>({{"src", "dst"},
                                                          {"src", "tgt"},
                                                          {"src", "dest"},
                                                          {"source", "target"},
                                                          {"sources", "targets"},
                                                          {"source", "destination"},
                                                          {"senders", "receivers"},
                                                          {"from", "to"},
                                                          {"from_", "to"},
                                                          {"u", "v"},
                                                          {"row", "col"},
                                                          {"rows", "cols"},
                                                          {"heads", "tails"}});
  for (const auto& [from, to] : kEnds) {
    absl::string_view prefix = main.name;
    if (!EndsInWord(main.name, {from}) || !absl::ConsumeSuffix(&prefix, from)) continue;
    const auto targets = tensors.find(absl::StrCat(prefix, to));
    if (targets == tensors.end() || targets->second->shape != main.shape || !main.is_integer())
      continue;
    TensorLayer layer{main.name, main.name};
    layer.targets = Claim(targets->second, claimed);
    FindVertices(main, Siblings(main, tensors), layer, claimed);
    // With values beside them, "row" and "col" are a sparse matrix, which may have zeros.
    for (const char* word : {"data", "values", "vals", "val"}) {
      if (absl::StartsWith(from, "row") && tensors.contains(absl::StrCat(prefix, word)))
        layer.refusal = kSparseArrays;
    }
    return layer;
  }
  return std::nullopt;
}

}  // namespace tailors::internal
