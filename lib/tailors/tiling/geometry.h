#ifndef TAILORS_TILING_GEOMETRY_H_
#define TAILORS_TILING_GEOMETRY_H_

#include <algorithm>
#include <compare>
#include <string>

#include "tailors/base/numbers.h"
#include "tailors/base/status.h"

namespace tailors::internal {

// The extents of a tile of one operand, which is seen as rows × K.
struct Shape {
  Index rows = 1;
  Index k = 1;

  Count size() const { return Count{rows} * k; }
  friend bool operator==(const Shape&, const Shape&) = default;
};

// The extents of a tile of the product.
struct Extents {
  Index m = 1;
  Index k = 1;
  Index n = 1;

  Shape a() const { return {m, k}; }
  Shape b() const { return {n, k}; }
  friend auto operator<=>(const Extents&, const Extents&) = default;
};

// A regular grid of tiles at both levels: (M1, K1, N1) at the GLB, and (M0, K0, N0) in the PEs.
struct Tiling {
  Extents glb;
  Extents pe;

  // This tiling, with GLB tiles no larger than `whole`, and PE tiles no larger than GLB tiles.
  Tiling ClippedTo(Extents whole) const;
  friend auto operator<=>(const Tiling&, const Tiling&) = default;
};

// Read and write a tiling in the form "M1,K1,N1:M0,K0,N0".
absl::StatusOr<Tiling> ParseTiling(absl::string_view text);
std::string FormatTiling(const Tiling& tiling);

// The coordinates [begin, end).
struct Span {
  Index begin = 0;
  Index end = 0;

  Index size() const { return end - begin; }
};

// One dimension cut at two levels: into outer tiles (usually the GLB's), and each of those into
// inner tiles (usually the PEs'). Inner tiles start afresh at the origin of each outer tile, so the
// last tile at either level may be short. Inner tiles are numbered through the whole dimension, and
// "tile" alone means an inner tile.
class Axis {
 public:
  Axis() : Axis(0, 1, 1) {}
  Axis(Index size, Index outer, Index inner)
      : size_(size),
        outer_(std::clamp(outer, Index{1}, std::max(size, Index{1}))),
        inner_(std::clamp(inner, Index{1}, outer_)),
        per_outer_(static_cast<Index>(CeilDiv(outer_, inner_))),
        by_outer_(outer_),
        by_inner_(inner_),
        by_per_outer_(per_outer_) {}

  Index size() const { return size_; }
  Index outer() const { return outer_; }
  Index inner() const { return inner_; }
  // How many inner tiles a full outer tile has.
  Index per_outer() const { return per_outer_; }
  Index tiles() const { return size_ == 0 ? 0 : TileOf(size_ - 1) + 1; }
  Index outer_tiles() const { return static_cast<Index>(CeilDiv(size_, outer_)); }

  // Whether every inner tile begins at a multiple of inner(). If so, EvenTileOf(x) equals
  // TileOf(x), and takes one division instead of two.
  bool even() const { return outer_ >= size_ || outer_ % inner_ == 0; }
  Index EvenTileOf(Index x) const { return by_inner_(x); }

  // The inner tile that holds coordinate `x`.
  Index TileOf(Index x) const {
    const Index outer = by_outer_(x);
    return outer * per_outer_ + by_inner_(x - outer * outer_);
  }

  // The outer tile that holds a coordinate, and the one that holds an inner tile.
  Index OuterOf(Index x) const { return by_outer_(x); }
  Index ParentOf(Index tile) const { return by_per_outer_(tile); }

  // The coordinates of an inner tile.
  Span SpanOf(Index tile) const {
    const Index origin = ParentOf(tile) * outer_;
    const Index begin = origin + (tile - ParentOf(tile) * per_outer_) * inner_;
    return {begin, std::min({begin + inner_, origin + outer_, size_})};
  }

  // The same dimension cut at one level only: its inner tiles are this axis's outer tiles.
  Axis Outer() const { return {size_, size_, outer_}; }

  friend bool operator==(const Axis& a, const Axis& b) {
    return a.size_ == b.size_ && a.outer_ == b.outer_ && a.inner_ == b.inner_;
  }

 private:
  Index size_;
  Index outer_;
  Index inner_;
  Index per_outer_;
  Divider by_outer_;
  Divider by_inner_;
  Divider by_per_outer_;
};

// The coordinates of one tile.
struct Box {
  Span rows;
  Span k;
};

// How one operand is cut into a regular grid of outer and inner tiles, along its rows and along K.
// A tile is named by its row of tiles and its slab, which is its position along K.
struct Nest {
  Nest() = default;
  Nest(Shape whole, Shape outer, Shape inner)
      : rows(whole.rows, outer.rows, inner.rows), k(whole.k, outer.k, inner.k) {}

  Box BoxOf(Index tile_row, Index slab) const { return {rows.SpanOf(tile_row), k.SpanOf(slab)}; }
  friend bool operator==(const Nest&, const Nest&) = default;

  Axis rows;
  Axis k;
};

// How a tile's size becomes a shape: as wide along K as possible, or as near to square as possible.
enum class ShapeRule { kKFirst, kSquare };

// The shape that `rule` gives a tile of `size` positions (zeros included), no larger than `bound`.
Shape ShapeOf(Wide size, ShapeRule rule, Shape bound);

// The shape of a tile of `size` positions whose k extent is already fixed.
Shape ShapeAtK(Wide size, Index k, Shape bound);

}  // namespace tailors::internal

#endif  // TAILORS_TILING_GEOMETRY_H_
