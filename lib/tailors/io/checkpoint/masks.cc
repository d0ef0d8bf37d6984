#include "tailors/io/checkpoint/masks.h"

#include <algorithm>
#include <array>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"

namespace tailors::internal {
namespace {

// The word "mask" counts in the last part of the name, or as the whole first part. So
// "mask_head.fc.weight" is not a mask.
bool IsNamedAsMask(const TensorLayer& layer) {
  return layer.bits_shape.empty() &&
         (absl::StrContains(LeafOf(layer.main), "mask") || absl::StartsWith(layer.main, "mask.") ||
          absl::StartsWith(layer.main, "masks."));
}

// The parts of the name before the last, without those that wrappers and dicts add.
std::vector<std::string> ModulePathOf(const std::string& name) {
  constexpr std::array kWrappers = {"module", "model",   "state_dict",      "mask",
                                    "masks",  "weights", "parametrizations"};
  std::vector<std::string> path = absl::StrSplit(name, absl::ByAnyChar("./"));
  path.pop_back();
  std::erase_if(path,
                [&](const std::string& part) { return std::ranges::count(kWrappers, part) != 0; });
  return path;
}

// Whether the weights have a name that PyTorch gives them before pruning. Spectral normalisation
// uses the same names, with a vector "u" beside them and no mask.
bool IsNamedAsUnpruned(const TensorLayer& layer, const TensorsByName& tensors) {
  return (EndsInWord(layer.main, {"weight_orig"}) ||
          absl::EndsWith(layer.main, "parametrizations.weight.original")) &&
         !tensors.contains(layer.name + "_u") && !tensors.contains(layer.name + ".0._u");
}

}  // namespace

void PairMasksByModule(const TensorsByName& tensors, std::vector<TensorLayer>& layers,
                       std::set<std::string>& claimed) {
  // The weights that have no mask yet, by their shape, their module and their number.
  std::map<std::vector<Count>,
           std::map<std::vector<std::string>, std::multimap<std::string, TensorLayer*>>>
      unmasked;
  for (TensorLayer& layer : layers) {
    if (layer.mask.empty() && IsNamedAsWeights(layer.name) && !IsNamedAsMask(layer))
      unmasked[tensors.at(layer.main)->shape][ModulePathOf(layer.name)].emplace(
          NumberOf(layer.name), &layer);
  }
  for (TensorLayer& mask : layers) {
    const auto of_its_shape = unmasked.find(tensors.at(mask.main)->shape);
    if (!IsNamedAsMask(mask) || !mask.mask.empty() || claimed.contains(mask.main) ||
        of_its_shape == unmasked.end())
      continue;
    const auto& by_number = of_its_shape->second[ModulePathOf(mask.main)];
    // "mask2" goes with "w2".
    const auto numbered =
        by_number.size() == 1 ? by_number.begin() : by_number.find(NumberOf(mask.main));
    if (numbered != by_number.end() && by_number.count(numbered->first) == 1 &&
        numbered->second->mask.empty()) {
      numbered->second->mask = *claimed.insert(mask.main).first;
    } else {
      mask.refusal =
          "this seems to be a mask, and its name does not say of which weights. Call it NAME_mask "
          "after them, or save the product of the two";
    }
  }
  for (TensorLayer& layer : layers) {
    if (!layer.mask.empty() || !IsNamedAsUnpruned(layer, tensors)) continue;
    layer.refusal =
        "these are the weights before pruning, and their weight_mask is not beside them. Give the "
        "folder or the index that has both, or apply the mask before saving, as "
        "torch.nn.utils.prune.remove and a sparsifier's squash_mask do";
  }
}

}  // namespace tailors::internal
