// Builds an operand's trace from its PE tiles. One pass sums the PE tiles by slab. Another merges
// them into GLB tiles, one row of GLB tiles at a time, and sums those by slab too.
//
// An outline is made by the same two passes, but over batches of rows in a pipeline, so that the
// occupancies of all the PE tiles are never in memory at once.

#include "tailors/trace/operand_trace.h"

#include "tailors/base/job.h"
#include "tailors/base/parallel.h"
#include "tailors/tiling/occupancy.h"
#include "tailors/tiling/slab_sums.h"

namespace tailors::internal {
namespace {

// Adds the PE tiles `pe` to the sums of `level`. Slab::parents is right only if they make up whole
// rows of GLB tiles. `parents` gives the row of GLB tiles that each row of `pe` is in.

void SumPeSlabs(std::span<const Index> parents, const TileSet& pe, LevelTrace& level) {
  ResizeOnHugePages(level.slabs, pe.grid.cols());
  ZeroedTable<Index> last_parent(pe.grid.cols());  // Counted from 1.
  for (Index row = 0; row < pe.grid.rows(); ++row) {
    const Index parent = parents[row] + 1;
    for (Count i = pe.grid.Offset(row), end = pe.grid.Offset(row + 1); i < end; ++i) {
      const Index k = pe.grid.indices()[i];
      Slab& slab = level.slabs[k];
      ++slab.tiles;
      slab.nonzeros += pe.occupancy[i];
      slab.fibers += pe.fibers[i];
      slab.row_groups += pe.fibers[i] - Count{1};
      slab.parents += std::exchange(last_parent[k], parent) != parent ? 1U : 0U;
    }
  }
  level.occupancies += Distribution(pe.occupancy);
}

// Merges the PE tiles `pe` into GLB tiles, and adds those to the sums of `level`. `pe` and
// `parents` are as for SumPeSlabs(). Calls visit(row, slab, load) for each GLB tile, in row-major
// order.
template <typename Visit>
void SumGlbSlabs(std::span<const Index> parents, const Grouping& pe_slabs, const TileSet& pe,
                 LevelTrace& level, Visit visit) {
  ResizeOnHugePages(level.slabs, pe_slabs.parents());
  SlabSums<Wide> sums(pe_slabs.parents());  // Fibers in the high half, occupancy in the low.
  for (Index row = 0; row < pe.grid.rows(); ++row) {
    sums.Add([&, glb_slab_of = pe_slabs.parent.data()](auto add) {
      Index previous = kMaxIndex;
      Count strip = 0;
      Count fullest = level.fullest_strip;
      for (Count i = pe.grid.Offset(row), end = pe.grid.Offset(row + 1); i < end; ++i) {
        const Index k = glb_slab_of[pe.grid.indices()[i]];
        add(k, Wide{pe.fibers[i]} << 64 | pe.occupancy[i]);
        const Count begins_strip = std::exchange(previous, k) != k ? 1 : 0;
        level.slabs[k].row_groups += begins_strip;
        // The mask restarts the sum at each new strip, without a branch.
        strip = (strip & (begins_strip - 1)) + pe.occupancy[i];
        fullest = std::max(fullest, strip);
      }
      level.fullest_strip = fullest;
    });
    if (row + 1 < pe.grid.rows() && parents[row + 1] == parents[row]) continue;
    sums.Drain([&](Index k, Wide sum) {
      const auto occupancy = static_cast<Count>(sum);
      const auto fibers = static_cast<Count>(sum >> 64);
      visit(parents[row], k, Load{Load::Saturate(occupancy), Load::Saturate(fibers)});
      Slab& slab = level.slabs[k];
      ++slab.tiles;
      slab.nonzeros += occupancy;
      slab.fibers += fibers;
      slab.parents = 1;
    });
  }
}

void AddSums(const LevelTrace& more, LevelTrace& level) {
  for (size_t k = 0; k < more.slabs.size(); ++k) {
    for (const auto field :
         {&Slab::tiles, &Slab::nonzeros, &Slab::fibers, &Slab::row_groups, &Slab::parents})
      level.slabs[k].*field += more.slabs[k].*field;
  }
  level.occupancies += more.occupancies;
  level.fullest_strip = std::max(level.fullest_strip, more.fullest_strip);
}

// Whether an outline should list its GLB tiles. It does if they are few compared with the nonzeros,
// or if the slabs are so few and large that counting one again would be slow.
bool KeepsGlbTiles(const Pattern& operand, const Nest& nest) {
  constexpr Count kNonzerosPerTile = 16;
  constexpr Count kManySlabs = 64;
  return nest.k.outer_tiles() < kManySlabs ||
         Count{nest.rows.outer_tiles()} * nest.k.outer_tiles() <=
             operand.nonzeros() / kNonzerosPerTile;
}

// Whether each GLB tile is all the PE tiles of one slab, as where A streams past B. The GLB's sums
// then follow from the PEs'.
bool GlbTilesAreSlabs(const Nest& nest) {
  return nest.rows.outer_tiles() == 1 && nest.k.per_outer() == 1;
}

// Sets the GLB level of an outline for which GlbTilesAreSlabs().
void SumSlabsAsGlbTiles(OperandTrace& trace) {
  TileSetBuilder tiles(1, trace.slabs.parents(), trace.slabs.parents());
  for (Index k = 0; k < trace.slabs.parents(); ++k) {
    Slab& slab = trace.pe.slabs[k];
    if (slab.tiles == 0) continue;
    slab.parents = 1;
    trace.glb.slabs[k] = {1, slab.nonzeros, slab.fibers, slab.tiles, 1};
    tiles.Add(0, k, {Load::Saturate(slab.nonzeros), Load::Saturate(slab.fibers)});
  }
  trace.glb.tiles = std::move(tiles).Finish();
  trace.glb.occupancies = Distribution(trace.glb.tiles.occupancy);
  trace.glb.fullest_strip = trace.pe.occupancies.max();
}

// The rows of PE tiles in the batch that starts at row `first`. A batch has enough nonzeros to
// outweigh the cost of setting up arrays that have an entry for each slab. It is whole rows of GLB
// tiles, unless GlbTilesAreSlabs().
Span BatchFrom(Index first, const Pattern& operand, const Nest& nest) {
  const Count enough = operand.Offset(nest.rows.SpanOf(first).begin) +
                       std::max(Count{1} << 15, 2 * Count{nest.k.tiles()});
  const Index step = GlbTilesAreSlabs(nest) ? static_cast<Index>(CeilDiv(256, nest.rows.inner()))
                                            : nest.rows.per_outer();
  Index end = first;
  while (end < nest.rows.tiles() && operand.Offset(nest.rows.SpanOf(end).begin) < enough)
    end = std::min(end + step, nest.rows.tiles());
  return {first, end};
}

}  // namespace

std::optional<std::vector<Index>> FewNonemptySlabs(const LevelTrace& level) {
  constexpr Count kSlabsPerTile = 32;
  const Pattern& grid = level.tiles.grid;
  if (grid.nonzeros() == 0 || grid.nonzeros() * kSlabsPerTile > level.slabs.size())
    return std::nullopt;
  std::vector<Index> slabs(grid.indices(), grid.indices() + grid.nonzeros());
  std::ranges::sort(slabs);
  slabs.erase(std::unique(slabs.begin(), slabs.end()), slabs.end());
  return slabs;
}

absl::Status CheckFullestTile(const OperandTrace& operand) {
  if (operand.glb.occupancies.max() <= kMaxIndex) return absl::OkStatus();
  return Failure("a tile holds more than the limit of ", kMaxIndex, " nonzeros");
}

absl::StatusOr<SharedOperand> TraceOperand(CutOperand operand) {
  auto trace = std::make_shared<OperandTrace>();
  trace->cut = operand.cut;
  trace->rows = std::move(operand.rows);
  trace->slabs = std::move(operand.slabs);
  trace->pe.tiles = std::move(operand.pe);
  const TileSet& pe = trace->pe.tiles;
  ParallelFor(2, [&](size_t level) {
    if (level == 1) return SumPeSlabs(trace->rows.parent, pe, trace->pe);
    TileSetBuilder tiles(trace->rows.parents(), trace->slabs.parents(), pe.size());
    SumGlbSlabs(trace->rows.parent, trace->slabs, pe, trace->glb,
                [&](Index row, Index slab, Load load) { tiles.Add(row, slab, load); });
    trace->glb.tiles = std::move(tiles).Finish();
    trace->glb.occupancies = Distribution(trace->glb.tiles.occupancy);
  });
  TAILORS_RETURN_IF_ERROR(CheckFullestTile(*trace));
  return trace;
}

SharedOperand OutlineOperand(const Pattern& operand, const Nest& nest, bool with_grid) {
  auto trace = std::make_shared<OperandTrace>(
      OperandTrace{nest, Grouping::Of(nest.rows), Grouping::Of(nest.k), {}, {}, true});
  struct Batch {
    Span rows;
    TileSet tiles;
    std::vector<std::tuple<Index, Index, Load>> glb_tiles;
  };
  struct Sums {
    LevelTrace glb;
    LevelTrace pe;
    std::vector<uint32_t> glb_occupancies;
  };
  std::vector<Batch> batches(PipelineSlots());
  std::vector<Sums> by_thread(ThreadCount());
  Buffer<Count> offsets = {0};
  offsets.reserve(with_grid ? size_t{nest.rows.tiles()} + 1 : 0);
  Buffer<Index> slabs;
  slabs.reserve(with_grid ? operand.nonzeros() : 0);
  const bool keeps_glb_tiles = !GlbTilesAreSlabs(nest) && KeepsGlbTiles(operand, nest);
  TileSetBuilder glb_tiles(nest.rows.outer_tiles(), nest.k.outer_tiles(),
                           keeps_glb_tiles ? operand.nonzeros() : 0);
  JobStage stage("cutting tiles", nest.rows.tiles());
  Index next = 0;
  RunPipeline(
      batches.size(),
      [&](size_t slot) {
        if (next == nest.rows.tiles()) return false;
        batches[slot].rows = BatchFrom(next, operand, nest);
        next = batches[slot].rows.end;
        return true;
      },
      [&](size_t slot) {
        Batch& batch = batches[slot];
        batch.tiles = ExtractTileRows(operand, nest, batch.rows);
        const auto parents = std::span(trace->rows.parent).subspan(batch.rows.begin);
        Sums& sums = by_thread[ThreadIndex()];
        SumPeSlabs(parents, batch.tiles, sums.pe);
        if (GlbTilesAreSlabs(nest)) return;
        sums.glb_occupancies.clear();
        SumGlbSlabs(parents, trace->slabs, batch.tiles, sums.glb,
                    [&](Index row, Index slab, Load load) {
                      sums.glb_occupancies.push_back(load.occupancy);
                      if (keeps_glb_tiles) batch.glb_tiles.emplace_back(row, slab, load);
                    });
        sums.glb.occupancies += Distribution(sums.glb_occupancies);
      },
      [&](size_t slot) {
        const TileSet tiles = std::move(batches[slot].tiles);
        const Pattern& grid = tiles.grid;
        if (with_grid) {
          for (Index row = 1; row <= grid.rows(); ++row)
            offsets.push_back(slabs.size() + grid.Offset(row));
          slabs.resize(offsets.back());
          std::copy_backward(grid.indices(), grid.indices() + grid.nonzeros(), slabs.end());
        }
        for (const auto& [row, slab, load] : batches[slot].glb_tiles)
          glb_tiles.Add(row, slab, load);
        batches[slot].glb_tiles.clear();
        stage.Advance(grid.rows());
      });
  trace->pe.tiles.grid = Pattern(nest.k.tiles(), std::move(offsets), std::move(slabs));
  if (keeps_glb_tiles) trace->glb.tiles = std::move(glb_tiles).Finish();
  trace->pe.slabs.resize(trace->slabs.tiles());
  trace->glb.slabs.resize(trace->slabs.parents());
  for (const Sums& sums : by_thread) {
    AddSums(sums.pe, trace->pe);
    AddSums(sums.glb, trace->glb);
  }
  for (Slab& slab : trace->glb.slabs) slab.parents = std::min<Count>(slab.parents, 1);
  if (GlbTilesAreSlabs(nest)) SumSlabsAsGlbTiles(*trace);
  return trace;
}

}  // namespace tailors::internal
