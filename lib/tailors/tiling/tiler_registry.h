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

// Like RegisterTiler(), for a tiler whose answers may differ from one job to the next, as when a
// user edits it in a notebook. Its answers are never cached.
bool RegisterChangingTiler(const std::string& name, Tiler tiler);
bool TilerMayChange(absl::string_view name);

// "dense", "prescient", "swiftiles" and "refined", followed by the registered tilers.
std::vector<std::string> TilerNames();

// The name in TilerNames() that a user means by `name`. That may be in any letter case, or be the
// name of the tiler's variant ("overbooked") or the paper's name for it ("OB").
absl::StatusOr<std::string> TilerNameOf(absl::string_view name);

absl::StatusOr<Tiler> FindTiler(absl::string_view name);

// What the tiler's choice depends on. A user's tiler is assumed to depend on all of its request.
Basis BasisOfTiler(absl::string_view name);

}  // namespace tailors::internal

#endif  // TAILORS_TILING_TILER_REGISTRY_H_
