// The rows and positions that an operand's tiles span, which CSR and bitmaps pay for. A GLB tile is
// stored as its nonempty PE tiles, so its frame is the sum of theirs.
#ifndef TAILORS_MODEL_FRAMES_H_
#define TAILORS_MODEL_FRAMES_H_

#include <vector>

#include "tailors/config/storage.h"
#include "tailors/trace/trace.h"

namespace tailors::internal {

// The frames of one operand's tiles at one level. They are all empty if the format needs none.
class LevelFrames {
 public:
  Frame OfSlab(size_t slab) const { return slabs_.empty() ? Frame() : slabs_[slab]; }

  // By the tile's place in the level's TileSet. At the GLB, the operand must list its tiles.
  Frame OfTile(Count place) const {
    if (!tiles_.empty()) return tiles_[place];
    return operand_ == nullptr ? Frame() : OfPeTile(place);
  }

 private:
  friend class OperandFrames;

  Frame OfPeTile(Index row, Index slab) const;
  Frame OfPeTile(Count place) const;

  std::vector<Frame> slabs_;
  std::vector<Frame> tiles_;               // Only at the GLB.
  const OperandTrace* operand_ = nullptr;  // Only in the PEs, where the tiles are too many to list.
  Shape mean_;
};

// The frames of one operand at both levels. Making them takes a pass over the PE tiles, if the
// format needs frames.
class OperandFrames {
 public:
  // `operand` must outlive this. Runs have no extents of their own, so each is given `mean`.
  OperandFrames(const OperandTrace& operand, Shape mean, const OperandStorage& storage);

  const LevelFrames& glb() const { return glb_; }
  const LevelFrames& pe() const { return pe_; }

  // Estimates the frame of sampled PE tiles, of which only the number of `fibers` is known. One
  // tile gets the mean frame. If there are `several`, their number is taken to be `fibers` over the
  // mean fibers of a tile.
  Frame Estimate(Count fibers, bool several) const;

 private:
  LevelFrames glb_;
  LevelFrames pe_;
  Frame of_mean_tile_;
  double tiles_per_fiber_ = 0;
};

struct Frames {
  Frames(const TilingTrace& trace, const StorageFormats& storage)
      : a(*trace.a, trace.tiling.pe.a(), storage.a), b(*trace.b, trace.tiling.pe.b(), storage.b) {}

  OperandFrames a;
  OperandFrames b;
};

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_FRAMES_H_
