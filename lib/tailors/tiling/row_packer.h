#ifndef TAILORS_TILING_ROW_PACKER_H_
#define TAILORS_TILING_ROW_PACKER_H_

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "tailors/tiling/micro_meters.h"

namespace tailors::internal {

struct GrownPeTile {
  Span rows;
  Load load;
  bool begins_glb_tile = false;
};

// Packs nonempty rows, in rising order, into DRT's tiles (grown.h). A GLB tile takes rows of micro
// tiles while their cost fits, and a PE tile within it takes rows while their nonzeros fit. Each
// takes at least one.
class RowPacker {
 public:
  RowPacker(Count glb_room, Count pe_room) : glb_room_(glb_room), pe_room_(pe_room) {}

  // Call this for each nonempty row of micro tiles, before its rows are added.
  void BeginMicroRow(Count cost) {
    if (glb_used_ > 0 && glb_used_ + cost > glb_room_) {
      EndPeTile();
      glb_used_ = 0;
      begins_glb_tile_ = true;
    }
    glb_used_ += cost;
  }

  void AddRow(Index row, Count nonzeros) {
    if (!HasRoomFor(nonzeros)) {
      EndPeTile();
      rows_.begin = row;
    }
    Extend(row, 1, nonzeros);
  }

  // Whether a PE tile has been begun, and can take `nonzeros` more.
  bool HasRoomFor(Count nonzeros) const { return fibers_ > 0 && nonzeros_ + nonzeros <= pe_room_; }

  // Adds several rows at once, for which the PE tile must have room.
  void Extend(Index last_row, Count nonempty_rows, Count nonzeros) {
    rows_.end = last_row + 1;
    fibers_ += nonempty_rows;
    nonzeros_ += nonzeros;
  }

  // The PE tiles that have been filled so far.
  Count tiles() const { return tiles_.size(); }

  std::vector<GrownPeTile> Finish() && {
    EndPeTile();
    return std::move(tiles_);
  }

 private:
  void EndPeTile() {
    if (fibers_ == 0) return;
    const Load load{Load::Saturate(nonzeros_), Load::Saturate(fibers_ + 1)};
    tiles_.push_back({rows_, load, std::exchange(begins_glb_tile_, false)});
    fibers_ = nonzeros_ = 0;
  }

  Count glb_room_;
  Count pe_room_;
  Count glb_used_ = 0;
  // The PE tile that is being filled.
  Span rows_;
  Count fibers_ = 0;
  Count nonzeros_ = 0;
  bool begins_glb_tile_ = true;
  std::vector<GrownPeTile> tiles_;
};

// Packs a whole list of nonempty rows.
inline std::vector<GrownPeTile> PackRows(std::span<const Measured> rows, Count glb_room,
                                         Count pe_room) {
  RowPacker packer(glb_room, pe_room);
  for (auto first = rows.begin(); first != rows.end();) {
    const Index micro = first->place / Growth::kMicroSide;
    auto last = first;
    Count cost = 0;
    for (; last != rows.end() && last->place / Growth::kMicroSide == micro; ++last)
      cost += last->cost;
    packer.BeginMicroRow(cost);
    for (; first != last; ++first) packer.AddRow(first->place, first->nonzeros);
  }
  return std::move(packer).Finish();
}

}  // namespace tailors::internal

#endif  // TAILORS_TILING_ROW_PACKER_H_
