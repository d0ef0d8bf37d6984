#ifndef TAILORS_TILING_TILER_REGISTRY_H_
#define TAILORS_TILING_TILER_REGISTRY_H_

#include <string>
#include <vector>

#include "tailors/tiling/basis.h"
#include "tailors/tiling/tiler.h"

namespace tailors::internal {

// Makes a tiler available by name: as a strategy, as a variant and in the benchmarks. Call it
// before any work starts. False if the name is taken.
bool RegisterTiler(const std::string& name, Tiler tiler);

// The same for a tiler whose answers may differ from one job to the next, as a notebook's does when
// it is edited. Its choices are never remembered.
bool RegisterChangingTiler(const std::string& name, Tiler tiler);
bool TilerMayChange(absl::string_view name);

// "dense", "prescient", "swiftiles", "refined", then the registered ones.
std::vector<std::string> TilerNames();

// The one of those that `name` stands for: in any letter case, by its variant, or as the paper
// calls it.
absl::StatusOr<std::string> TilerNameOf(absl::string_view name);

absl::StatusOr<Tiler> FindTiler(absl::string_view name);

// A user's tiler is taken to read all of its request.
Basis BasisOfTiler(absl::string_view name);

}  // namespace tailors::internal

#endif  // TAILORS_TILING_TILER_REGISTRY_H_
