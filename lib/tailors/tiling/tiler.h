#ifndef TAILORS_TILING_TILER_H_
#define TAILORS_TILING_TILER_H_

#include <functional>
#include <optional>
#include <utility>

#include "tailors/matrix/pattern.h"
#include "tailors/tiling/geometry.h"

namespace tailors::internal {

struct TilerOptions {
  // As `k`: sample every tile.
  static constexpr Count kAllTiles = ~Count{0};

  ShapeRule shape = ShapeRule::kKFirst;
  double y = 0.1;  // The share of tiles that may overbook.
  Count k = 10;    // How many of the sampled tiles should lie in the top y.
  uint64_t seed = 1;
  std::optional<double> pe_y{};  // Where the PEs have a y of their own, and `y` is the GLB's.

  // The options of a request for a PE's buffer.
  TilerOptions AtThePes() const { return {shape, pe_y.value_or(y), k, seed}; }

  friend auto operator<=>(const TilerOptions&, const TilerOptions&) = default;
};

// The tiling tax: the tiles whose occupancy a tiler measured, and the nonzeros in them.
struct Tax {
  Count tiles = 0;
  Count nonzeros = 0;

  void operator+=(const Tax& other) {
    tiles = Saturated(Wide{tiles} + other.tiles);
    nonzeros = Saturated(Wide{nonzeros} + other.nonzeros);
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

  // The shape of a tile of `size` positions, within the bound and at any fixed k.
  Shape ShapeOfSize(Wide size) const;
};

// Returns a tile shape, and adds what it measured to the tax. The shape is clipped to the bound,
// and its k extent is ignored if the request has fixed one. A tiler is called from several threads
// at once, and must give the same answer to the same request.
using Tiler = std::function<Shape(const TileRequest&, Tax&)>;

// Runs a tiler and holds its answer to the request.
Shape SizeOperand(const Tiler& tiler, const TileRequest& request, Tax& tax);

// Sizes two operands that share a k extent: `first` chooses it, and `second` then only its rows.
std::pair<Shape, Shape> SizeOperands(const Tiler& tiler, TileRequest first, TileRequest second,
                                     Tax& tax);

}  // namespace tailors::internal

#endif  // TAILORS_TILING_TILER_H_
