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

bool IsNamedAsWeights(absl::string_view name) {
  const std::string leaf = LeafOf(name);
  if (absl::StrContains(leaf, "edge") || absl::StrContains(leaf, "weighted")) return false;
  return absl::StrContains(leaf, "weight") ||
         (EndsInWord(name, {"kernel"}) && !ModuleOf(name).empty());
}

}  // namespace tailors::internal
