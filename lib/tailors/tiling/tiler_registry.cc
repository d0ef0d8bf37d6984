#include "tailors/tiling/tiler_registry.h"

#include <deque>
#include <mutex>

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
  bool may_change = false;
};

// The known tilers. None is ever removed, and a deque never moves its elements as it grows, so the
// pointer that Find() returns stays valid.
class TilerList {
 public:
  bool Add(NamedTiler tiler) {
    const std::lock_guard lock(mutex_);
    if (std::ranges::count(tilers_, tiler.name, &NamedTiler::name) != 0) return false;
    tilers_.push_back(std::move(tiler));
    return true;
  }

  const NamedTiler* Find(absl::string_view name) {
    const std::lock_guard lock(mutex_);
    for (const NamedTiler& known : tilers_) {
      if (known.name == name) return &known;
    }
    return nullptr;
  }

  std::vector<std::string> Names() {
    const std::lock_guard lock(mutex_);
    std::vector<std::string> names;
    names.reserve(tilers_.size());
    for (const NamedTiler& known : tilers_) names.push_back(known.name);
    return names;
  }

 private:
  std::mutex mutex_;
  std::deque<NamedTiler> tilers_ = {{"dense", DenseTiler, Basis::kCapacities},
                                    {"prescient", PrescientTiler, Basis::kOccupancy},
                                    {"swiftiles", SwiftilesTiler},
                                    {"refined", RefinedTiler}};
};

TilerList& Tilers() {
  static TilerList tilers;
  return tilers;
}

}  // namespace

bool RegisterTiler(const std::string& name, Tiler tiler) {
  return Tilers().Add({name, std::move(tiler)});
}

bool RegisterChangingTiler(const std::string& name, Tiler tiler) {
  return Tilers().Add({name, std::move(tiler), Basis::kSample, true});
}

bool TilerMayChange(absl::string_view name) {
  const NamedTiler* known = Tilers().Find(name);
  return known != nullptr && known->may_change;
}

std::vector<std::string> TilerNames() { return Tilers().Names(); }

absl::StatusOr<std::string> TilerNameOf(absl::string_view name) {
  const std::vector<std::string> names = TilerNames();
  if (const std::optional<size_t> place = FindWord(name, names)) return names[*place];
  if (FindWord(name, {"naive", "N", "ExTensor-N"})) return "dense";
  if (FindWord(name, {"P", "ExTensor-P"})) return "prescient";
  if (FindWord(name, {"overbooked", "OB", "ExTensor-OB"})) return "swiftiles";
  return FindTiler(name).status();
}

absl::StatusOr<Tiler> FindTiler(absl::string_view name) {
  if (const NamedTiler* known = Tilers().Find(name)) return known->tiler;
  return WrongCall("unknown strategy ", Quoted(name), "; use ", absl::StrJoin(TilerNames(), ", "));
}

Basis BasisOfTiler(absl::string_view name) {
  const NamedTiler* known = Tilers().Find(name);
  return known != nullptr ? known->basis : Basis::kSample;
}

}  // namespace tailors::internal
