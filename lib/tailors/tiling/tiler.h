#ifndef TAILORS_TILING_TILER_H_
#define TAILORS_TILING_TILER_H_

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "tailors/matrix/workload.h"
#include "tailors/tiling/geometry.h"

namespace tailors::internal {

struct TilerOptions {
  // As `k`: sample every tile.
  static constexpr Count kAllTiles = ~Count{0};

  ShapeRule shape = ShapeRule::kKFirst;
  double y = 0.1;  // The share of tiles that may overbook.
  Count k = 10;    // How many of the sampled tiles should lie in the top y.
  uint64_t seed = 1;

  friend auto operator<=>(const TilerOptions&, const TilerOptions&) = default;
};

// The tiling tax: the tiles whose occupancy a tiler measured, and the nonzeros in them.
struct Tax {
  Count tiles = 0;
  Count nonzeros = 0;

  void operator+=(const Tax& other) {
    tiles += other.tiles;
    nonzeros += other.nonzeros;
  }
};

// One operand to size for one buffer.
struct TileRequest {
  // Sizes `pattern` alone, within its own extents.
  TileRequest(const Pattern& pattern, Count buffer_capacity, const TilerOptions& tiler_options);

  const Pattern* operand;  // Rows × K.
  Count capacity;
  TilerOptions options;
  Shape bound;                     // The enclosing tile. Tiles start afresh in each.
  std::optional<Index> k;          // Set once the other operand has fixed the k extent.
  const Pattern* other = nullptr;  // The operand that shares the k extent, if any.
  Count other_capacity = 0;
  Count child_capacity = 0;  // Of the smaller buffer of the level below; 0 if there is none.

  // Makes a size a shape that answers this request.
  Shape ShapeOfSize(Wide size) const;
};

// Returns a tile shape, and adds what it measured to the tax. The shape is clipped to the bound,
// and its k extent is ignored if the request has fixed one. A tiler is called from several threads
// at once, and must give the same answer to the same request.
using Tiler = std::function<Shape(const TileRequest&, Tax&)>;

// Makes a tiler available by name: as a strategy, as a variant and in the benchmarks. Call it
// before any work starts. False if the name is taken.
bool RegisterTiler(const std::string& name, Tiler tiler);

// "dense", "prescient", "swiftiles", "refined", then the registered ones.
std::vector<std::string> TilerNames();

absl::StatusOr<Tiler> FindTiler(absl::string_view name);

// Runs a tiler and holds its answer to the request.
Shape SizeOperand(const Tiler& tiler, const TileRequest& request, Tax& tax);

// In nonzeros.
struct Capacities {
  Count glb_a = 873813;
  Count glb_b = 873813;
  Count pe_a = 16384;
  Count pe_b = 16384;

  friend auto operator<=>(const Capacities&, const Capacities&) = default;
};

// Sizes both operands at both levels: at each, the stationary one first.
Tiling ChooseTiling(const Tiler& tiler, const Workload& workload, const Capacities& capacities,
                    const TilerOptions& options, Tax& tax);

// The PE extents alone, within given GLB tiles.
Extents ChoosePeExtents(const Tiler& tiler, const Workload& workload, Extents glb,
                        const Capacities& capacities, const TilerOptions& options, Tax& tax);

}  // namespace tailors::internal

#endif  // TAILORS_TILING_TILER_H_
