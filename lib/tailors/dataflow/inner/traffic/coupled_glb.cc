// Counts what the GLB fetches from DRAM under levels=coupled.
//
// A GLB tile that fits is fetched once in each stay, so only overbooked tiles are looked into. Such
// a tile is divided into parts whose nonzeros the PEs read equally often. The keep policy ranks the
// parts, those that do not fit are bumped, and a bumped part is fetched once for each read.
//
// The reads follow from sums over slabs, so pairs of tiles need not be visited. The exception is A
// under a keep policy that depends on reads: A's resident nonzeros are then chosen anew for each
// tile of B that it meets.
#include "tailors/dataflow/inner/traffic/coupled_glb.h"

#include <algorithm>

namespace tailors::internal::inner {
namespace {

Count BeyondTheFirst(Count reads) { return std::max<Count>(reads, 1) - 1; }

// The Use of one operand's GLB tiles in each slab, if every stay has a single scan. `stays` is the
// field of the `other` operand's Slab that gives the number of stays.
ZeroedTable<Use> OneScanInEachStay(const LevelTrace& other, Count Slab::*stays) {
  ZeroedTable<Use> uses(other.slabs.size());
  ForEachNonemptySlab(other, [&](size_t k) {
    uses[k] = {other.slabs[k].*stays, other.slabs[k].*stays};
  });
  return uses;
}

}  // namespace

CoupledGlb::CoupledGlb(const TilingTrace& trace, const Architecture& architecture)
    : a_(*trace.a),
      b_(*trace.b),
      architecture_(architecture),
      buffers_(architecture),
      keep_(KeepPolicyOf(architecture)),
      b_reads_(ReadsOfB(a_, architecture)) {}

const std::vector<CoupledGlb::Part>& CoupledGlb::PartsOf(Side side, Count tile) {
  const auto [known, fresh] = parts_.try_emplace({side, tile});
  std::vector<Part>& parts = known->second;
  if (!fresh) return parts;
  const bool in_pieces = side == Side::kB && architecture_.moving == Moving::kPieces;
  const Span slabs = SlabsOf(OperandOf(side), tile);
  if (in_pieces && !keep_.SeesGroups() && slabs.size() <= b_.glb.tiles.fibers[tile]) {
    // B moves in pieces, so no PE tile has a tail and each slab is a single part. Summing by slab
    // saves sorting the tiles.
    parts.resize(slabs.size());
    VisitChildrenBackwards(b_, tile, [&](const Child& child) {
      Part& part = parts[child.slab - slabs.begin];
      part.slab = child.slab;
      part.nonzeros += child.occupancy;
      return true;
    });
    std::erase_if(parts, [](const Part& part) { return part.nonzeros == 0; });
    return parts;
  }
  const auto add = [&](const Part& part) {
    if (!parts.empty() && parts.back().slab == part.slab && parts.back().kind == part.kind &&
        parts.back().pe_tile == part.pe_tile) {
      parts.back().nonzeros += part.nonzeros;
    } else if (part.nonzeros > 0) {
      parts.push_back(part);
    }
  };
  const BufferSpec& pe = side == Side::kA ? buffers_.pe_a : buffers_.pe_b;
  Index pe_tile = 0;
  for (const Child& child : ChildrenOf(OperandOf(side), side, tile)) {
    const Count head = in_pieces ? child.occupancy : pe.Resident(child.occupancy);
    add({child.slab, &Reads::head, head, pe_tile});
    add({child.slab, &Reads::tail, child.occupancy - head, pe_tile});
    pe_tile += keep_.SeesGroups() ? 1U : 0U;
  }
  return parts;
}

Count CoupledGlb::ReadsInPair(Side side, const Part& part, Count other_tile) {
  const Side other = side == Side::kA ? Side::kB : Side::kA;
  const auto [known, fresh] = reads_made_.try_emplace({other, other_tile});
  if (fresh) known->second = ReadsMadeBy(OperandOf(other), other, other_tile, architecture_);
  const auto found = std::ranges::lower_bound(known->second, part.slab, {}, &SlabReads::slab);
  return found != known->second.end() && found->slab == part.slab ? found->reads.*part.kind : 0;
}

std::vector<Count> CoupledGlb::Kept(Side side, Count tile, ReadsOf reads) {
  const std::vector<Part>& parts = PartsOf(side, tile);
  std::vector<KeepPart> shown;
  shown.reserve(parts.size());
  for (const Part& part : parts)
    shown.push_back({part.nonzeros, keep_.KeepsTheFront() ? 0 : reads(part), part.pe_tile});
  return keep_.Kept(shown, GlbOf(side).Resident(OperandOf(side).glb.tiles.occupancy[tile]));
}

std::vector<CoupledGlb::Part> CoupledGlb::Bumped(Side side, Count tile, ReadsOf reads) {
  std::vector<Part> parts = PartsOf(side, tile);
  const std::vector<Count> kept = Kept(side, tile, reads);
  for (size_t i = 0; i < parts.size(); ++i) parts[i].nonzeros -= kept[i];
  std::erase_if(parts, [](const Part& part) { return part.nonzeros == 0; });
  return parts;
}

const std::vector<CoupledGlb::Part>& CoupledGlb::BumpedOfB(Count tile) {
  const auto [known, fresh] = bumped_of_b_.try_emplace(tile);
  if (fresh)
    known->second = Bumped(Side::kB, tile, [&](const Part& part) { return ReadsInStayOfB(part); });
  return known->second;
}

Count CoupledGlb::BumpedInSlabOfB(Count b_tile, Count slab) {
  Count bumped = 0;
  for (const Part& part : BumpedOfB(b_tile)) bumped += part.slab == slab ? part.nonzeros : 0;
  return bumped;
}

Count CoupledGlb::BumpedOfABefore(Count a_tile, Count b_tile, Count position) {
  if (std::exchange(latest_pair_, std::pair(a_tile, b_tile)) != std::pair(a_tile, b_tile)) {
    const std::vector<Part>& parts = PartsOf(Side::kA, a_tile);
    const std::vector<Count> kept = Kept(
        Side::kA, a_tile, [&](const Part& part) { return ReadsInPair(Side::kA, part, b_tile); });
    bumped_before_ = {{0, 0}};
    for (size_t i = 0; i < parts.size(); ++i) {
      const auto [end, bumped] = bumped_before_.back();
      bumped_before_.emplace_back(end + parts[i].nonzeros, bumped + parts[i].nonzeros - kept[i]);
    }
  }
  return std::prev(std::ranges::upper_bound(bumped_before_, std::pair(position, kSaturated)))
      ->second;
}

Count CoupledGlb::FillsOfA(Count a_tile, Count b_tile) {
  const Count occupancy = a_.glb.tiles.occupancy[a_tile];
  if (occupancy <= buffers_.glb_a.capacity) return occupancy;
  const auto reads = [&](const Part& part) { return ReadsInPair(Side::kA, part, b_tile); };
  Wide fills = occupancy;
  for (const Part& part : Bumped(Side::kA, a_tile, reads))
    fills += Wide{part.nonzeros} * BeyondTheFirst(reads(part));
  return Saturated(fills);
}

Count CoupledGlb::FillsOfB(Count a_tile, Count b_tile, bool first_pair) {
  const Count occupancy = b_.glb.tiles.occupancy[b_tile];
  Wide fills = first_pair ? buffers_.glb_b.Resident(occupancy) : 0;
  if (occupancy <= buffers_.glb_b.capacity) return Saturated(fills);
  for (const Part& part : BumpedOfB(b_tile)) {
    const bool unread = first_pair && ReadsInStayOfB(part) == 0;
    fills += Wide{part.nonzeros} * (unread ? 1 : ReadsInPair(Side::kB, part, a_tile));
  }
  return Saturated(fills);
}

Wide CoupledGlb::RefetchedInAllStaysOfA(Count tile, std::span<const Use> uses) {
  const Count occupancy = a_.glb.tiles.occupancy[tile];
  const Count resident = buffers_.glb_a.Resident(occupancy);
  const bool keeps_first = keep_.KeepsTheFront() || resident == 0;
  // Within a stay, only the tail of a PE tile can be read twice. If the GLB keeps the front of the
  // tile, walk back over the bumped end and add up the rereads of the tails there. Otherwise walk
  // the whole tile, to find how many nonzeros all its tails have.
  Wide refetched = 0;
  Count tails = 0;
  Count left = keeps_first ? occupancy - resident : occupancy;
  VisitChildrenBackwards(a_, tile, [&](const Child& child) {
    const Count tail = std::min(left, child.occupancy - buffers_.pe_a.Resident(child.occupancy));
    tails += tail;
    refetched += Wide{tail} * (uses[child.slab].scans - uses[child.slab].stays);
    left -= std::min(left, child.occupancy);
    return left > 0;
  });
  if (keeps_first) return refetched;
  // If all the tails are resident, no bumped nonzero is read twice.
  if (tails == 0 || (keep_.PrefersMoreReads() && tails <= resident)) return 0;

  // Otherwise what is resident depends on the tile of B, so each pair must be visited.
  if (b_tiles_by_slab_.empty()) {
    b_tiles_by_slab_.resize(b_.glb.slabs.size());
    for (Count i = 0; i < b_.glb.tiles.size(); ++i)
      b_tiles_by_slab_[b_.glb.tiles.grid.indices()[i]].push_back(i);
  }
  refetched = 0;
  for (const Count b_tile : b_tiles_by_slab_[a_.glb.tiles.grid.indices()[tile]])
    refetched += FillsOfA(tile, b_tile) - occupancy;
  return refetched;
}

Fetches CoupledGlb::FetchesOfA(const Fetches& in_pes, std::span<const Use> uses,
                               const LevelFrames& frames) {
  const ZeroedTable<Use> stays = OneScanInEachStay(b_.glb, &Slab::tiles);
  Fetches fetches = CountFetchesWith(a_.glb, buffers_.glb_a, stays.All(), frames,
                                     [&](Count tile, Use /*use*/, Count /*bumped*/) {
                                       return RefetchedInAllStaysOfA(tile, uses);
                                     });
  fetches.rereads = static_cast<double>(in_pes.refetched);
  return fetches;
}

Fetches CoupledGlb::FetchesOfB(const Fetches& in_pes, const LevelFrames& frames) {
  const ZeroedTable<Use> stays = OneScanInEachStay(a_.glb, &Slab::parents);
  Fetches fetches = CountFetchesWith(
      b_.glb, buffers_.glb_b, stays.All(), frames, [&](Count tile, Use /*use*/, Count /*bumped*/) {
        Wide refetched = 0;
        for (const Part& part : BumpedOfB(tile))
          refetched += Wide{part.nonzeros} * BeyondTheFirst(ReadsInStayOfB(part));
        return refetched;
      });
  fetches.rereads = static_cast<double>(in_pes.refetched);
  ForEachNonemptySlab(b_.pe, [&](size_t k) {
    fetches.rereads += static_cast<double>(BeyondTheFirst(b_reads_[k].head)) *
                       static_cast<double>(b_.pe.slabs[k].nonzeros);
  });
  return fetches;
}

}  // namespace tailors::internal::inner
