#ifndef TAILORS_TILING_TILER_H_
#define TAILORS_TILING_TILER_H_

#include <functional>
#include <optional>
#include <utility>

#include "tailors/matrix/pattern.h"
#include "tailors/tiling/geometry.h"

namespace tailors::internal {

struct TilerOptions {
  // The value of `k` that asks for every tile to be measured, instead of a sample.
  static constexpr Count kAllTiles = ~Count{0};

  ShapeRule shape = ShapeRule::kKFirst;
  double y = 0.1;  // The share of tiles that may overbook.
  Count k = 10;    // How many of the sampled tiles should lie in the top y.
  uint64_t seed = 1;
  // The y for the PEs' buffers, if they have their own. `y` then applies only to the GLB.
  std::optional<double> pe_y{};

  // The options for sizing PE tiles: these, with `pe_y` in place of `y` if it is set.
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

// The room, in nonzeros, that the mask of a bitmap tile of so many `positions` takes in a buffer.
// `bits_per_nonzero` is the width of a value, or 0 if the operand has no mask.
constexpr Count MaskRoom(Count positions, Count bits_per_nonzero) {
  return bits_per_nonzero == 0 ? 0 : CeilDiv(positions, bits_per_nonzero);
}

// What a tiler is asked: to choose the tile shape of one operand for one buffer.
struct TileRequest {
  // A request for `pattern` alone, with no other operand, and with the whole pattern as the bound.
  TileRequest(const Pattern& pattern, Count buffer_capacity, const TilerOptions& tiler_options);

  const Pattern* operand;  // Rows × K.
  Count capacity;          // Of the buffer, in nonzeros. A mask takes some of it: see CapacityAt().
  TilerOptions options;
  // The shape of the enclosing tiles, or of the whole operand. Tiles start afresh in each enclosing
  // tile.
  Shape bound;
  std::optional<Index> k;          // Set once the other operand has fixed the k extent.
  const Pattern* other = nullptr;  // The operand that shares the k extent, if any.
  Count other_capacity = 0;
  // The largest tile without zeros that both operands can fit at the level below, or 0 if there is
  // no such level.
  Count child_capacity = 0;
  // For an operand that is stored as a bitmap, how many bits of a tile's mask take the room of one
  // nonzero. Otherwise 0.
  Count mask_bits_per_nonzero = 0;
  Count other_mask_bits_per_nonzero = 0;

  // The room that a tile of this shape takes for its mask, and the nonzeros that fit beside that.
  Count MaskAt(Shape shape) const { return MaskRoom(shape.size(), mask_bits_per_nonzero); }
  Count CapacityAt(Shape shape) const { return capacity - std::min(capacity, MaskAt(shape)); }

  // The shape of a tile of `size` positions (zeros included). It lies within `bound`, and has the k
  // extent `k` if that is set. If `k` is not set and the other operand is a bitmap, the tile is
  // kept narrow enough for an average row of that operand to fit its buffer, mask included.
  Shape ShapeOfSize(Wide size) const;
};

// Returns a tile shape, and adds what it measured to the tax. The shape is clipped to the bound,
// and its k extent is ignored if the request has fixed one. A tiler is called from several threads
// at once, and must give the same answer to the same request.
using Tiler = std::function<Shape(const TileRequest&, Tax&)>;

// The size at which a tile of `operand` just fills a buffer with its nonzeros and its mask, if the
// nonzeros are spread evenly.
Wide EvenlyFillingSize(const Pattern& operand, Count capacity, Count mask_bits_per_nonzero);

// Runs a tiler, and makes its answer obey the request's `bound` and `k`.
Shape SizeOperand(const Tiler& tiler, const TileRequest& request, Tax& tax);

// Sizes two operands that must have the same k extent. `first` is sized freely, which fixes that
// extent, and the tiler then chooses only the rows of `second`.
std::pair<Shape, Shape> SizeOperands(const Tiler& tiler, TileRequest first, TileRequest second,
                                     Tax& tax);

}  // namespace tailors::internal

#endif  // TAILORS_TILING_TILER_H_
