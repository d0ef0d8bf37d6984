#include "tailors/variants/registry.h"

#include "absl/strings/str_join.h"
#include "tailors/base/typed_text.h"
#include "tailors/variants/best_y.h"
#include "tailors/variants/drt.h"
#include "tailors/variants/fixed.h"
#include "tailors/variants/guided.h"
#include "tailors/variants/one_tiler.h"
#include "tailors/variants/tuned.h"
#include "tailors/variants/uniform_occupancy.h"
#include "tailors/variants/untiled.h"

namespace tailors::internal {
namespace {

struct NamedVariant {
  std::string name;
  std::shared_ptr<const Variant> variant;
  std::string tiler{};  // If it is that tiler's variant.
};

NamedVariant OfTiler(const std::string& name, const std::string& tiler) {
  return {name, std::make_shared<OneTilerVariant>(tiler), tiler};
}

const std::vector<NamedVariant>& BuiltInVariants() {
  static const std::vector<NamedVariant> variants = {
      OfTiler("naive", "dense"),
      OfTiler("prescient", "prescient"),
      OfTiler("overbooked", "swiftiles"),
      OfTiler("refined", "refined"),
      {"guided", std::make_shared<GuidedVariant>()},
      {"best-y", std::make_shared<BestYVariant>()},
      {"uniform-occupancy", std::make_shared<UniformOccupancyVariant>()},
      {kFixedVariant, std::make_shared<FixedVariant>()},
      {"drt", std::make_shared<DrtVariant>()},
      {kUntiledVariant, std::make_shared<UntiledVariant>()},
      {"tuned", std::make_shared<TunedVariant>()}};
  return variants;
}

}  // namespace

std::vector<std::string> VariantNames() {
  std::vector<std::string> names;
  std::vector<std::string> tilers = TilerNames();
  for (const NamedVariant& known : BuiltInVariants()) {
    names.push_back(known.name);
    std::erase(tilers, known.name);
    std::erase(tilers, known.tiler);
  }
  names.insert(names.end(), tilers.begin(), tilers.end());
  return names;
}

absl::StatusOr<std::string> VariantCalled(absl::string_view name) {
  const std::vector<std::string> names = VariantNames();
  if (const std::optional<size_t> place = FindWord(name, names)) return names[*place];
  const absl::StatusOr<std::string> tiler = TilerNameOf(name);
  for (const NamedVariant& known : BuiltInVariants()) {
    if (tiler.ok() && known.tiler == *tiler) return known.name;
  }
  return WrongCall("unknown variant ", Quoted(name), "; use ", absl::StrJoin(names, ", "));
}

absl::StatusOr<std::shared_ptr<const Variant>> FindVariant(const std::string& name) {
  for (const NamedVariant& known : BuiltInVariants()) {
    if (known.name == name) return known.variant;
  }
  if (FindTiler(name).ok()) return OfTiler(name, name).variant;
  return WrongCall("unknown variant ", Quoted(name), "; use ", absl::StrJoin(VariantNames(), ", "));
}

Basis BasisOfVariant(const std::string& name) {
  const auto variant = FindVariant(name);
  return variant.ok() ? (*variant)->basis() : BasisOfTiler(name);
}

}  // namespace tailors::internal
