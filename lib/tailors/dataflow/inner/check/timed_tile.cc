// Builds the time simulator's view of a GLB tile, and decides which of its nonzeros are resident.
//
// The tile is cut into PE tiles, and each of those into a head and a tail. AddReads() counts how
// often the PEs will read each head and tail from the GLB, and BeginStay() gives those counts to
// the keep policy.

#include "tailors/dataflow/inner/check/timed_tile.h"

#include <algorithm>

#include "tailors/dataflow/inner/gangs/rules.h"

namespace tailors::internal::inner {

TimedTile::TimedTile(const Tile& elements, const Cutter& cutter, Span k, StoredTile::Order order,
                     const BufferSpec& pe) {
  std::map<std::pair<Count, Count>, PeTile> in_order;
  Count rank = 0;
  const PeTile* previous = nullptr;
  const std::vector<Count> rows = cutter.RowsOf(elements);
  for (size_t first = 0, last = 0; first < elements.size(); first = last) {
    const Count row = rows[first];
    const Count slab = cutter.SlabOf(elements[first]);
    for (; last < elements.size() && elements[last].row == elements[first].row &&
           rows[last] == row && cutter.SlabOf(elements[last]) == slab;
         ++last)
      ks_.push_back(elements[last].k);
    rank += previous != nullptr && previous->row != row ? 1 : 0;
    const auto key =
        order == StoredTile::Order::kByRow ? std::pair(row, slab) : std::pair(slab, row);
    PeTile& tile = in_order.try_emplace(key, PeTile{row, slab, rank}).first->second;
    tile.fibers.push_back(fibers_.size());
    tile.head.parcel.nonzeros += last - first;
    fibers_.push_back({elements[first].row, 0, first, last - first});
    previous = &tile;
  }

  double all_bytes = 0;
  for (auto& [key, tile] : in_order) {
    const Count nonzeros = tile.nonzeros();
    const Frame frame = cutter.FrameOf(elements[fibers_[tile.fibers.front()].first],
                                       elements[fibers_[tile.fibers.back()].first], k);
    const Parcel whole{nonzeros, 0, pe.storage.OfTile(nonzeros, tile.fibers.size(), frame)};
    all_bytes += whole.bytes;
    tile.head.parcel = whole.Part(0, pe.Resident(nonzeros));
    tile.tail.parcel = whole.Part(pe.Resident(nonzeros), nonzeros);
    for (const size_t fiber : tile.fibers) fibers_[fiber].tile = tiles_.size();
    by_slab_[tile.slab].push_back(tiles_.size());
    tiles_.push_back(std::move(tile));
  }
  bytes_per_nonzero_ = Ratio(all_bytes, nonzeros());
}

void TimedTile::ForgetReads() {
  for (PeTile& tile : tiles_) tile.head.reads = tile.tail.reads = 0;
}

Count TimedTile::BeginStay(const BufferSpec& glb, const KeepPolicy& keep) {
  std::vector<Segment*> segments;
  std::vector<KeepPart> parts;
  for (Index place = 0; place < tiles_.size(); ++place) {
    for (Segment* segment : {&tiles_[place].head, &tiles_[place].tail}) {
      segments.push_back(segment);
      parts.push_back({segment->parcel.nonzeros, segment->reads, place});
    }
  }
  const std::vector<Count> kept = keep.Kept(parts, glb.Resident(nonzeros()));
  Count unread = 0;
  for (size_t i = 0; i < segments.size(); ++i) {
    Segment* const segment = segments[i];
    segment->parcel.bumped = segment->parcel.nonzeros - kept[i];
    if (segment->reads == 0) unread += segment->parcel.bumped;
  }
  return unread;
}

void AddReads(TimedTile& a, TimedTile& b, const Architecture& architecture) {
  const bool in_pieces = architecture.moving == Moving::kPieces;
  for (const auto& [slab, a_tiles] : a.tiles_by_slab()) {
    const auto b_tiles = b.tiles_by_slab().find(slab);
    if (b_tiles == b.tiles_by_slab().end()) continue;
    Count fills = 0;
    Count rescans = 0;
    Count previous = kSaturated;
    for (const size_t i : a_tiles) {
      // Tiles of A with the same value here share one read of B.
      const Count sharers =
          architecture.glb_multicast ? a.tiles()[i].rank / BandRows(architecture) : i;
      fills += std::exchange(previous, sharers) != sharers ? 1U : 0U;
      rescans += a.tiles()[i].fibers.size() - 1;
    }
    Count scans = 0;
    for (const size_t i : b_tiles->second) {
      TimedTile::PeTile& tile = b.tiles()[i];
      tile.head.reads += fills;
      tile.tail.reads += fills + (in_pieces ? 0 : rescans);
      scans += in_pieces ? CeilDiv(tile.nonzeros(), architecture.capacities.pe_b) : 1;
    }
    for (const size_t i : a_tiles) {
      a.tiles()[i].head.reads += 1;
      a.tiles()[i].tail.reads += scans;
    }
  }
}

}  // namespace tailors::internal::inner
