// The work of each pair of GLB tiles, for tiles on a grid and a sparse B.
//
// Rows of blocks are walked in parallel. For each, a symbolic product finds the GLB slab that first
// reaches each output, and the fibers of each PE tile of A are intersected with those of B's tiles
// in the same slab, in full or by sampling. At the end of each GLB slab, the blocks' steps, new
// outputs and spills are added to their pairs of GLB tiles. The parts that different rows of blocks
// give to one pair are then summed.
#include "tailors/dataflow/inner/intersections/tile_pairs.h"

#include <mutex>

#include "absl/container/flat_hash_map.h"
#include "tailors/base/parallel.h"
#include "tailors/dataflow/inner/intersections/tile_fibers.h"
#include "tailors/product/row_product.h"
#include "tailors/tiling/slab_sums.h"

namespace tailors::internal::inner {
namespace {

// The read-only inputs that all threads share.
struct GridWork {
  const Workload& workload;
  const OperandTrace& a;
  const OperandTrace& b;
  Nest a_nest;
  TileFibers a_fibers;
  TileFibers b_fibers;
  WordRows b_words;
  StepSample sample;
  double draws_per_weight = sample.DrawsPerWeight(WeightOfAllPairs(a_fibers, b_fibers));
};

// Walks one row of output blocks at a time, GLB slab by GLB slab. Each thread needs its own.
class BlockRowWalker {
 public:
  explicit BlockRowWalker(const GridWork& shared)
      : shared_(shared),
        product_(shared.workload.a(), shared.b_words),
        steps_(shared.b.rows.tiles()),
        held_(shared.b.rows.tiles()),
        fresh_(shared.b.rows.tiles()) {}

  // Appends this block row's part of each pair of GLB tiles.
  void Walk(Index block_row, std::vector<TilePair>& parts) {
    const Nest& nest = shared_.a_nest;
    const std::vector<NewOutputs> outputs = NewOutputsBySlab(nest.rows.SpanOf(block_row));
    auto output = outputs.begin();
    Random random(shared_.sample.seed, block_row);
    const std::span<const Index> slabs = shared_.a.pe.tiles.grid.Row(block_row);
    for (size_t i = 0; i < slabs.size(); ++i) {
      AddSteps(block_row, slabs[i], random);
      const Index k1 = nest.k.ParentOf(slabs[i]);
      if (i + 1 < slabs.size() && nest.k.ParentOf(slabs[i + 1]) == k1) continue;
      for (; output != outputs.end() && output->k == k1; ++output)
        fresh_[output->block] += output->count;
      CloseSlab(PlaceOf(shared_.a.glb.tiles.grid, nest.rows.ParentOf(block_row), k1), k1, parts);
    }
    for (const NewOutputs& made : outputs) held_[made.block] = 0;
  }

 private:
  // Counts the outputs of `rows` by block and by the GLB slab that first reaches them. In the
  // result, the field `k` holds that GLB slab, and the entries are sorted by it.
  std::vector<NewOutputs> NewOutputsBySlab(Span rows) {
    absl::flat_hash_map<std::pair<Index, Index>, Count> sums;
    for (Index row = rows.begin; row < rows.end; ++row) {
      listed_.clear();
      product_.ListNewOutputs({row, row + 1}, listed_);
      for (const NewOutputs& made : listed_)
        sums[{shared_.a_nest.k.OuterOf(made.k), made.block}] += made.count;
    }
    std::vector<NewOutputs> outputs;
    for (auto [key, count] : sums) {
      for (; count > 0; count -= outputs.back().count) {
        outputs.push_back(
            {key.first, key.second, static_cast<Index>(std::min<Count>(count, kMaxIndex))});
      }
    }
    std::sort(outputs.begin(), outputs.end(),
              [](const auto& x, const auto& y) { return x.k < y.k; });
    return outputs;
  }

  // Adds to `steps_` the steps of one PE tile of A with each PE tile of B in its slab.
  void AddSteps(Index block_row, Index slab, Random& random) {
    const auto a_rows = shared_.a_fibers.Of(PlaceOf(shared_.a_fibers.by_slab(), slab, block_row));
    const Pattern& blocks = shared_.b_fibers.by_slab();
    steps_.Add([&](auto add) {
      for (Count place = blocks.Offset(slab); place < blocks.Offset(slab + 1); ++place) {
        add(blocks.indices()[place], StepsOfFiberPairs(a_rows, shared_.b_fibers.Of(place),
                                                       shared_.draws_per_weight, random));
      }
    });
  }

  // Ends GLB slab `k1`. Each block that had a pair of tiles in it adds its work to `parts`, and
  // reads back the outputs that it had from earlier slabs.
  void CloseSlab(Count a_tile, Index k1, std::vector<TilePair>& parts) {
    Index previous = kMaxIndex;
    steps_.Drain([&](Index block, Count steps) {
      const Index n1 = shared_.b.rows.parent[block];
      if (std::exchange(previous, n1) != n1) {
        parts.push_back({a_tile, PlaceOf(shared_.b.glb.tiles.grid, n1, k1)});
      }
      TilePair& pair = parts.back();
      AddBlock(steps, pair);
      pair.spilled += held_[block];
      pair.new_outputs += fresh_[block];
      held_[block] += std::exchange(fresh_[block], 0);
    });
  }

  const GridWork& shared_;
  RowProduct product_;
  // These three have an entry for each block of the current row.
  SlabSums<Count> steps_;
  std::vector<Count> held_;   // Outputs that earlier GLB slabs reached.
  std::vector<Count> fresh_;  // Outputs that the current GLB slab is the first to reach.
  std::vector<NewOutputs> listed_;
};

// Sorts `parts` by pair of GLB tiles, and sums the parts of each pair into one.
void Join(std::vector<TilePair>& parts) {
  const auto key = [](const TilePair& pair) { return std::pair(pair.a_tile, pair.b_tile); };
  std::sort(parts.begin(), parts.end(),
            [&](const auto& x, const auto& y) { return key(x) < key(y); });
  size_t size = 0;
  for (const TilePair& part : parts) {
    if (size == 0 || key(parts[size - 1]) != key(part)) {
      parts[size++] = part;
    } else {
      AddPart(part, parts[size - 1]);
    }
  }
  parts.resize(size);
}

}  // namespace

std::vector<TilePair> GridPairs(const Workload& workload, const OperandTrace& a,
                                const OperandTrace& b, StepSample sample) {
  const Nest& a_nest = std::get<Nest>(a.cut);
  const GridWork shared{
      workload,
      a,
      b,
      a_nest,
      TileFibers(workload.a(), a),
      TileFibers(workload.b(), b),
      WordRows(workload.b_by_k(), std::get<Nest>(b.cut).rows, workload.Multiplies()),
      sample};
  PerThread<BlockRowWalker> walkers;
  std::vector<std::vector<TilePair>> by_glb_row(a.rows.parents());
  ParallelFor(by_glb_row.size(), [&](size_t m1) {
    const Span block_rows = a.rows.ChildrenOf(static_cast<Index>(m1));
    std::mutex mutex;
    ParallelFor(block_rows.size(), [&](size_t i) {
      std::vector<TilePair> parts;
      walkers.Local(shared).Walk(block_rows.begin + static_cast<Index>(i), parts);
      const std::lock_guard lock(mutex);
      by_glb_row[m1].insert(by_glb_row[m1].end(), parts.begin(), parts.end());
    });
    Join(by_glb_row[m1]);
    by_glb_row[m1].shrink_to_fit();
  });
  std::vector<TilePair> all;
  for (std::vector<TilePair>& pairs : by_glb_row) {
    all.insert(all.end(), pairs.begin(), pairs.end());
    pairs = std::vector<TilePair>();
  }
  return all;
}

}  // namespace tailors::internal::inner
