#include "tailors/tiling/tiler_registry.h"

#include "absl/strings/str_join.h"
#include "tailors/base/typed_text.h"
#include "tailors/tiling/dense.h"
#include "tailors/tiling/prescient.h"
#include "tailors/tiling/refined.h"
#include "tailors/tiling/swiftiles.h"

namespace tailors::internal {
namespace {

struct NamedTiler {
  std::string name;
  Tiler tiler;
  Basis basis = Basis::kSample;
};

std::vector<NamedTiler>& Tilers() {
  static std::vector<NamedTiler> tilers = {{"dense", DenseTiler, Basis::kCapacities},
                                           {"prescient", PrescientTiler, Basis::kOccupancy},
                                           {"swiftiles", SwiftilesTiler},
                                           {"refined", RefinedTiler}};
  return tilers;
}

const NamedTiler* TilerCalled(absl::string_view name) {
  for (const NamedTiler& known : Tilers()) {
    if (known.name == name) return &known;
  }
  return nullptr;
}

}  // namespace

bool RegisterTiler(const std::string& name, Tiler tiler) {
  if (TilerCalled(name) != nullptr) return false;
  Tilers().push_back({name, std::move(tiler)});
  return true;
}

std::vector<std::string> TilerNames() {
  std::vector<std::string> names;
  for (const NamedTiler& known : Tilers()) names.push_back(known.name);
  return names;
}

absl::StatusOr<std::string> TilerNameOf(absl::string_view name) {
  const std::vector<std::string> names = TilerNames();
  if (const std::optional<size_t> place = FindWord(name, names)) return names[*place];
  if (FindWord(name, {"naive", "N", "ExTensor-N"})) return "dense";
  if (FindWord(name, {"P", "ExTensor-P"})) return "prescient";
  if (FindWord(name, {"overbooked", "OB", "ExTensor-OB"})) return "swiftiles";
  return FindTiler(name).status();
}

absl::StatusOr<Tiler> FindTiler(absl::string_view name) {
  if (const NamedTiler* known = TilerCalled(name)) return known->tiler;
  return WrongCall("unknown strategy ", Quoted(name), "; use ", absl::StrJoin(TilerNames(), ", "));
}

Basis BasisOfTiler(absl::string_view name) {
  const NamedTiler* known = TilerCalled(name);
  return known != nullptr ? known->basis : Basis::kSample;
}

}  // namespace tailors::internal
