// Counts the traffic of the inner-product loop nest, by the equations of docs/model.md.
//
// At each level, how often a tile stays and is scanned depends only on the other operand's tiles in
// the same slab. So stays and scans are found for each slab, and the nonzeros fetched follow from
// them and the tiles' occupancies, with no visit to each pair of tiles. Under levels=coupled, the
// GLB's fetches follow instead from what the PEs read; see coupled_glb.h.
#include "tailors/dataflow/inner/traffic/traffic.h"

#include <vector>

#include "tailors/dataflow/inner/gangs/open_outputs.h"
#include "tailors/dataflow/inner/traffic/coupled_glb.h"
#include "tailors/model/lower_bound.h"

namespace tailors::internal::inner {
namespace {

// The bytes of B that are read from the GLB, if each PE tile of slab k is read whole reads(k)
// times. A PE's refetches are never multicast, so they are added in full.
template <typename WholeReads>
double BytesReadOfB(const LevelTrace& b, const OperandStorage& storage, const LevelFrames& frames,
                    const Fetches& in_pes, WholeReads reads) {
  double bytes = 0;
  ForEachNonemptySlab(b, [&](size_t k) {
    bytes += static_cast<double>(reads(k)) *
             storage.Of(b.slabs[k].nonzeros, b.slabs[k].fibers, frames.OfSlab(k));
  });
  return bytes + in_pes.refetched_bytes;
}

// The stays and scans of both operands' tiles at one level, for each slab that has any.
struct LevelUses {
  ZeroedTable<Use> stationary;
  ZeroedTable<Use> moving;
};

LevelUses UsesOf(const LevelTrace& stationary, const LevelTrace& moving,
                 const BufferSpec& moving_buffer, Moving mode) {
  const bool in_pieces = mode == Moving::kPieces;
  LevelUses uses{ZeroedTable<Use>(stationary.slabs.size()),
                 ZeroedTable<Use>(stationary.slabs.size())};
  ForEachNonemptySlab(stationary, [&](size_t k) {
    const Slab& staying = stationary.slabs[k];
    uses.stationary[k] = {moving.slabs[k].parents, moving.slabs[k].tiles};
    uses.moving[k] = {staying.tiles, in_pieces ? staying.tiles : staying.row_groups};
  });
  if (in_pieces) {
    const Divider by_capacity(static_cast<Index>(moving_buffer.Piece()));
    ForEachOverbooked(moving, moving_buffer.capacity, [&](Count tile) {
      // One scan for each of the ⌈o / C⌉ pieces, of which the first is counted above.
      uses.stationary[moving.tiles.grid.indices()[tile]].scans +=
          by_capacity(moving.tiles.occupancy[tile] - 1);
    });
  }
  return uses;
}

// One operand's tiles at one level, and the buffer that they go to.
struct Buffered {
  const LevelTrace& tiles;
  const BufferSpec& buffer;
  const LevelFrames& frames;
};

LevelFetches FetchesOfUses(const Buffered& stationary, const Buffered& moving, Moving mode,
                           const LevelUses& uses) {
  // A piece fits, so a tile that moves in pieces never overbooks.
  return {
      CountFetches(stationary.tiles, stationary.buffer, uses.stationary.All(), stationary.frames),
      CountFetches(moving.tiles,
                   mode == Moving::kPieces ? moving.buffer.Unbounded() : moving.buffer,
                   uses.moving.All(), moving.frames)};
}

// Under skip_empty=false, adds the passes of each slab of A past B's empty GLB tiles. Only a grid
// has empty tiles.
void AddPassesInVain(const TilingTrace& trace, const OperandStorage& storage,
                     const LevelFrames& frames, Fetches& a) {
  const Nest* const nest = std::get_if<Nest>(&trace.b->cut);
  for (size_t k = 0; nest != nullptr && k < trace.a->glb.slabs.size(); ++k) {
    const Slab& slab = trace.a->glb.slabs[k];
    const Count passes = nest->rows.outer_tiles() - trace.b->glb.slabs[k].tiles;
    a.nonzeros = Saturated(a.nonzeros + Wide{passes} * slab.nonzeros);
    a.bytes +=
        static_cast<double>(passes) * storage.Of(slab.nonzeros, slab.fibers, frames.OfSlab(k));
  }
}

}  // namespace

LevelFetches ReplayLevel(const LevelTrace& stationary, const BufferSpec& stationary_buffer,
                         const LevelTrace& moving, const BufferSpec& moving_buffer, Moving mode) {
  return FetchesOfUses({stationary, stationary_buffer, {}}, {moving, moving_buffer, {}}, mode,
                       UsesOf(stationary, moving, moving_buffer, mode));
}

Traffic CountTraffic(const WorkloadFacts& workload, const TilingTrace& trace,
                     const Architecture& architecture) {
  const Buffers buffers(architecture);
  const StorageFormats storage = StorageOf(architecture);
  const Moving mode = architecture.moving;
  const LevelUses pe_uses = UsesOf(trace.a->pe, trace.b->pe, buffers.pe_b, mode);
  const Frames frames(trace, storage);
  const LevelFetches pe = FetchesOfUses({trace.a->pe, buffers.pe_a, frames.a.pe()},
                                        {trace.b->pe, buffers.pe_b, frames.b.pe()}, mode, pe_uses);
  LevelFetches glb;
  double b_read_bytes = pe.moving.bytes;
  if (architecture.levels == Levels::kCoupled) {
    CoupledGlb coupled(trace, architecture);
    glb = {coupled.FetchesOfB(pe.moving, frames.b.glb()),
           coupled.FetchesOfA(pe.stationary, pe_uses.stationary.All(), frames.a.glb())};
    b_read_bytes = BytesReadOfB(trace.b->pe, storage.b, frames.b.pe(), pe.moving,
                                [&](size_t k) { return coupled.WholeReadsOfB(k); });
  } else {
    glb = FetchesOfUses({trace.b->glb, buffers.glb_b, frames.b.glb()},
                        {trace.a->glb, buffers.glb_a, frames.a.glb()}, mode,
                        UsesOf(trace.b->glb, trace.a->glb, buffers.glb_a, mode));
    // Independent levels have no bands. A multicast is taken to reach as many PEs as it could: all
    // those that hold a tile of the slab from one GLB tile of A.
    const auto fewest_reads = [&](size_t k) {
      const Slab& a = trace.a->pe.slabs[k];
      return std::max(a.parents, CeilDiv(a.tiles, architecture.pes));
    };
    if (architecture.glb_multicast)
      b_read_bytes = BytesReadOfB(trace.b->pe, storage.b, frames.b.pe(), pe.moving, fewest_reads);
  }
  if (!architecture.skip_empty) AddPassesInVain(trace, storage.a, frames.a.glb(), glb.moving);
  const Estimate overflowed = OverflowOf(trace, architecture);
  return {.dram_a = glb.moving,
          .dram_b = glb.stationary,
          .glb_a = pe.stationary,
          .glb_b = pe.moving,
          .glb_read_bytes = pe.stationary.bytes + b_read_bytes,
          .spilled_bytes = storage.z.OfSpills((trace.spilled + overflowed).value),
          .z_bytes = BytesOfZ(workload, architecture),
          .overflowed = overflowed};
}

}  // namespace tailors::internal::inner
