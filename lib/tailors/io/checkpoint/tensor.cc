#include "tailors/io/checkpoint/tensor.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/strip.h"

namespace tailors::internal {

bool Tensor::IsVector() const {
  return std::ranges::count_if(shape, [](Count extent) { return extent > 1; }) <= 1;
}

Flattening::Flattening(const std::vector<Count>& shape, size_t last_axes)
    : outputs_last(last_axes > 0) {
  for (size_t axis = 0; axis < shape.size(); ++axis) {
    Count& extent = (outputs_last ? axis + last_axes < shape.size() : axis == 0) ? rows : cols;
    extent = Saturated(Wide{extent} * shape[axis]);
  }
}

std::string ShapeText(const std::vector<Count>& shape) { return absl::StrJoin(shape, " x "); }

std::string LeafOf(absl::string_view name) {
  return absl::AsciiStrToLower(absl::StripSuffix(name.substr(name.find_last_of("./") + 1), ":0"));
}

std::string ModuleOf(absl::string_view name) {
  const size_t end = name.find_last_of("./");
  return end == absl::string_view::npos ? "" : LeafOf(name.substr(0, end));
}

bool EndsInWord(absl::string_view name, std::initializer_list<absl::string_view> words) {
  const std::string leaf = "_" + LeafOf(name);
  return std::ranges::any_of(
      words, [&](absl::string_view word) { return absl::EndsWith(leaf, absl::StrCat("_", word)); });
}

std::string NumberOf(absl::string_view name) {
  const std::string leaf = LeafOf(name);
  return leaf.substr(leaf.find_last_not_of("0123456789") + 1);
}

bool IsNamedAsWeights(absl::string_view name) {
  const std::string leaf = LeafOf(name);
  if (absl::StrContains(leaf, "edge") || absl::StrContains(leaf, "weighted")) return false;
  // "W" alone is as often an adjacency matrix.
  return absl::StrContains(leaf, "weight") ||
         (name.size() > 1 && EndsInWord(name, {"w" + NumberOf(name)})) ||
         (EndsInWord(name, {"kernel"}) && !ModuleOf(name).empty());
}

bool IsNamedAsDepthwise(absl::string_view name) {
  return absl::StrContains(name, "dw") || absl::StrContains(name, "depth") ||
         absl::StrContains(name, "mixer.conv1d");
}

}  // namespace tailors::internal
