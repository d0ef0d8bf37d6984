#include "tailors/model/frames.h"

#include "tailors/tiling/locator.h"

namespace tailors::internal {

Frame LevelFrames::OfPeTile(Index row, Index slab) const {
  const std::optional<Box> box = BoxOfTile(operand_->cut, operand_->rows, false, row, slab);
  return box ? Frame::Of(box->rows.size(), box->k.size()) : Frame::Of(mean_.rows, mean_.k);
}

Frame LevelFrames::OfPeTile(Count place) const {
  const Pattern& grid = operand_->pe.tiles.grid;
  return OfPeTile(grid.RowAt(place), grid.indices()[place]);
}

OperandFrames::OperandFrames(const OperandTrace& operand, Shape mean,
                             const OperandStorage& storage) {
  if (!storage.needs_frames()) return;
  pe_.operand_ = &operand;
  pe_.mean_ = mean;
  pe_.slabs_.resize(operand.pe.slabs.size());
  glb_.slabs_.resize(operand.glb.slabs.size());
  if (operand.has_glb_tiles()) glb_.tiles_.resize(operand.glb.tiles.size());
  const Pattern& pe_grid = operand.pe.tiles.grid;
  const Pattern& glb_grid = operand.glb.tiles.grid;
  for (Index row = 0; row < pe_grid.rows(); ++row) {
    const auto parents =
        glb_.tiles_.empty() ? std::span<const Index>() : glb_grid.Row(operand.rows.parent[row]);
    auto parent = parents.begin();
    for (const Index slab : pe_grid.Row(row)) {
      const Frame frame = pe_.OfPeTile(row, slab);
      pe_.slabs_[slab] += frame;
      if (parents.empty()) continue;
      if (*parent != operand.slabs.parent[slab])
        parent = std::lower_bound(parent, parents.end(), operand.slabs.parent[slab]);
      glb_.tiles_[static_cast<size_t>(&*parent - glb_grid.indices())] += frame;
    }
  }
  Frame all;
  Count fibers = 0;
  for (size_t slab = 0; slab < pe_.slabs_.size(); ++slab) {
    glb_.slabs_[operand.slabs.parent[slab]] += pe_.slabs_[slab];
    all += pe_.slabs_[slab];
    fibers += operand.pe.slabs[slab].fibers;
  }
  const Count tiles = operand.pe.tile_count();
  of_mean_tile_ = {Ratio(all.rows, tiles), Ratio(all.positions, tiles)};
  tiles_per_fiber_ = Ratio(tiles, fibers);
}

Frame OperandFrames::Estimate(Count fibers, bool several) const {
  const double tiles = several ? static_cast<double>(fibers) * tiles_per_fiber_ : 1;
  return {tiles * of_mean_tile_.rows, tiles * of_mean_tile_.positions};
}

}  // namespace tailors::internal
