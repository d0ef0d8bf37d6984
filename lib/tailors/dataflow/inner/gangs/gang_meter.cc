// Measures one gang with one GLB tile of B: the steps of each block, and the outputs of each
// column.
//
// - Under ideal intersection, the steps are multiplies. Each sampled nonzero of A picks evenly
//   spaced nonzeros from its row of B, and each pick adds its weight to the block that it falls in.
// - Under skip-ahead, pairs of fibers are sampled for each pair of PE tiles, and the noise of that
//   sample is then removed (block_noise.h).
// - With strips, the outputs and spills are estimated by multiplying out a sample of the rows of Z.
#include "tailors/dataflow/inner/gangs/gang_meter.h"

#include "tailors/dataflow/inner/gangs/block_noise.h"
#include "tailors/tiling/occupancy.h"
#include "tailors/tiling/slab_sums.h"

namespace tailors::internal::inner {
namespace {

constexpr Count kLeastColumns = 96;  // Columns are not merged in a gang that has at most so many.

// Fewer draws make blocks seem uneven, and so the waits between them seem long.
constexpr double kLeastDrawsPerBlock = 32;

// Calls visit(place, stride) for about `count` evenly spaced places below `size`, from a random
// start. If `size` is at most `count`, it visits every place, with a stride of 1.
template <typename Visit>
void VisitEvenly(Count size, double count, Random& random, Visit visit) {
  if (static_cast<double>(size) <= count) {
    for (Count place = 0; place < size; ++place) visit(place, 1.0);
    return;
  }
  const double stride = static_cast<double>(size) / count;
  const auto end = static_cast<double>(size);
  double at = random.Unit() * stride;
  while (at < end)
    visit(static_cast<Count>(static_cast<int64_t>(std::exchange(at, at + stride))), stride);
}

// Weighted multiplies are summed in fixed point, in which this value stands for one multiply.
constexpr Count kOneMultiply = 256;
// A holding's sums go in a plain array, which is then swept, if B has at most so many rows of tiles
// for each sampled nonzero. Otherwise a sparse accumulator is quicker.
constexpr size_t kRowsSweptPerNonzero = 16;

// Picks `most` evenly spaced columns of B among those that a sampled nonzero multiplies, or all of
// them if they are no more than that. Calls add(column, multiplies) for each, with the multiplies
// that the pick stands for in fixed point.
template <typename Add>
void SpreadMultiplies(const KeptNonzero& nonzero, Count most, Random& random, Add add) {
  const RowsOfB::Columns met = nonzero.met;
  const auto parts = [&](double multiplies) {
    return static_cast<Count>(static_cast<int64_t>(multiplies * nonzero.weight * kOneMultiply));
  };
  if (met.size <= most) {
    for (Count i = 0, each = parts(1); i < met.size; ++i) add(met[i], each);
    return;
  }
  const double share = Ratio(static_cast<Index>(met.size), static_cast<Index>(most));
  const auto stride = static_cast<Count>(static_cast<int64_t>(share * 0x1p16));
  Count at = random.Below(stride);
  for (Count i = 0, each = parts(share); i < most; ++i, at += stride) add(met[at >> 16], each);
}

Count KeptBy(const Meeting::Holder& holder) {
  Count kept = 0;
  for (const GangTile* tile : holder.tiles) kept += tile->kept.size();
  return kept;
}

// The range of rows of PE tiles that the meeting's tiles of B span.
Span TileRowsOfB(Meeting& meeting) {
  return {meeting.b_tiles().front().row, meeting.b_tiles().back().row + 1};
}

// Whether a row of A's tiles and a row of B's both have a tile in one of `slabs`. `a` and `b` list
// the slabs of their tiles.
bool ShareASlab(std::span<const Index> a, std::span<const Index> b, Span slabs) {
  auto x = std::ranges::lower_bound(a, slabs.begin);
  auto y = std::ranges::lower_bound(b, slabs.begin);
  while (x != a.end() && y != b.end() && *x < slabs.end) {
    if (*x == *y) return true;
    *x < *y ? ++x : ++y;
  }
  return false;
}

}  // namespace

GangMeter::GangMeter(const OutputCounter& counter, const TilingTrace& trace, const GangKind& kind,
                     const GangEffort& effort)
    : workload_(counter.workload()),
      trace_(trace),
      kind_(kind),
      effort_(effort),
      a_(workload_.a(), trace.a->cut),
      b_(workload_.b(), trace.b->cut),
      b_parts_(workload_) {
  if (kind.strips) reach_.emplace(counter);
}

GangWork GangMeter::Measure(const Gang& gang, std::span<const GangTile> a_tiles, Index n1,
                            Random random) {
  Meeting meeting(gang.slabs, kind_.strips, a_tiles,
                  TilesOfB({workload_.b(), *trace_.b}, n1, gang.slabs),
                  trace_.b->rows.ChildrenOf(n1).begin);
  if (meeting.b_tiles().empty()) return {};
  WalksRowPairs(workload_, kind_) ? CountSkipAheadSteps(meeting, random)
                                  : CountMultiplies(meeting, random);
  if (kind_.strips) EstimateOutputs(meeting, random);
  const Count most_columns = MostColumns(meeting);
  return std::move(meeting).Finish(most_columns);
}

Count GangMeter::MostColumns(const Meeting& meeting) const {
  return std::max(kLeastColumns, effort_.blocks / meeting.holders().size());
}

// How many multiplies to sample for each sampled nonzero of a holding. Its nonzeros were sampled
// once for all the GLB tiles of B, so they may be more than this tile's columns call for. Each then
// gets fewer draws.
Count GangMeter::DrawsPerNonzero(const Meeting::Holder& holder) const {
  constexpr double kLeastShare = 0.25;
  const double share = Ratio(effort_.NonzerosFor(holder.columns.size()), KeptBy(holder), 1);
  return static_cast<Count>(
      std::ceil(effort_.multiplies_per_nonzero * std::clamp(share, kLeastShare, 1.0)));
}

void GangMeter::CountMultiplies(Meeting& meeting, Random& random) {
  const Span tile_rows = TileRowsOfB(meeting);
  const Span n = b_.RowsOf(tile_rows);
  if (const Nest* const nest = std::get_if<Nest>(&trace_.b->cut)) {
    const Divider by_width(nest->rows.inner());
    return CountMultiplies(meeting, random, [n, by_width](Index column, Index /*k*/) {
      return by_width(column - n.begin);
    });
  }
  const TileLocator b_tiles = b_.Among(tile_rows);
  CountMultiplies(meeting, random, [&](Index column, Index k) {
    // The first and last columns of B in a run may continue in other runs.
    return std::min(b_tiles.TileRowOf(column, k) - tile_rows.begin, tile_rows.size());
  });
}

template <typename RowOf>
void GangMeter::CountMultiplies(Meeting& meeting, Random& random, RowOf row_of) {
  const Span tile_rows = TileRowsOfB(meeting);
  Count all_kept = 0;
  for (const Meeting::Holder& holder : meeting.holders()) all_kept += KeptBy(holder);
  b_parts_.MoveTo(b_.RowsOf(tile_rows), all_kept);
  const auto spread = [&](const Meeting::Holder& holder, auto add) {
    const Count most = DrawsPerNonzero(holder);
    for (const GangTile* tile : holder.tiles) {
      for (const KeptNonzero& nonzero : b_parts_.Within(tile->kept)) {
        SpreadMultiplies(nonzero, most, random, [&, k = nonzero.k](Index column, Count multiplies) {
          add(row_of(column, k), multiplies);
        });
      }
    }
  };

  std::vector<Count> by_row(size_t{tile_rows.size()} + 1);
  SlabSums<Count> by_few_rows(tile_rows.size() + 1);
  for (size_t holding = 0; holding < meeting.holders().size(); ++holding) {
    const Meeting::Holder& holder = meeting.holders()[holding];
    const auto set = [&](Index row, Count multiplies) {
      if (multiplies == 0 || row == tile_rows.size()) return;
      meeting.SetSteps(holding, meeting.Find(holder.columns, tile_rows.begin + row),
                       (multiplies + kOneMultiply / 2) / kOneMultiply);
    };
    if (KeptBy(holder) * kRowsSweptPerNonzero < tile_rows.size()) {
      by_few_rows.Add([&](auto add) { spread(holder, add); });
      by_few_rows.Drain(set);
    } else {
      spread(holder,
             [sums = by_row.data()](Index row, Count multiplies) { sums[row] += multiplies; });
      for (Index row = 0; row < by_row.size(); ++row) set(row, std::exchange(by_row[row], 0));
    }
  }
}

void GangMeter::CountSkipAheadSteps(Meeting& meeting, Random& random) const {
  const Span slabs = meeting.slabs();
  ReadPieces(b_, slabs, true, meeting.b_tiles());
  struct Met {
    Index row = 0;
    FiberList fibers;
  };
  std::vector<std::vector<Met>> b_by_slab(slabs.size());
  std::vector<double> b_weight(slabs.size());
  for (GangTile& tile : meeting.b_tiles()) {
    std::vector<Met>& in_slab = b_by_slab[tile.slab - slabs.begin];
    in_slab.push_back({tile.row, FiberList(std::move(tile.pieces))});
    b_weight[tile.slab - slabs.begin] += static_cast<double>(in_slab.back().fibers.All().weight());
  }
  std::vector<FiberList> a_fibers;
  double weight = 0;
  double blocks = 0;
  for (const Meeting::Holder& holder : meeting.holders()) {
    blocks += static_cast<double>(std::min<Count>(holder.columns.size(), MostColumns(meeting)));
    for (const GangTile* tile : holder.tiles) {
      weight += static_cast<double>(a_fibers.emplace_back(tile->pieces).All().weight()) *
                b_weight[tile->slab - slabs.begin];
    }
  }
  const double draws_per_weight =
      effort_.row_pairs ? std::max(*effort_.row_pairs, kLeastDrawsPerBlock * blocks) / weight
                        : std::numeric_limits<double>::infinity();

  const Span tile_rows = TileRowsOfB(meeting);
  SlabSums<Count> by_row(tile_rows.size());
  // The variance and weight of each block of the current holding. Its steps are summed in `by_row`.
  std::vector<NoisyBlock> drawn(tile_rows.size());
  std::vector<NoisyBlock> noisy;
  auto fibers = a_fibers.begin();
  for (Index holding = 0; holding < meeting.holders().size(); ++holding) {
    const Meeting::Holder& holder = meeting.holders()[holding];
    by_row.Add([&](auto add) {
      for (const GangTile* tile : holder.tiles) {
        for (const Met& met : b_by_slab[tile->slab - slabs.begin]) {
          const auto [steps, variance] =
              NoisyStepsOfFiberPairs(fibers->All(), met.fibers.All(), draws_per_weight, random);
          const Index row = met.row - tile_rows.begin;
          add(row, std::max<Count>(steps, 1));
          drawn[row].variance += variance;
          drawn[row].weight += WeightOfPairs(fibers->All(), met.fibers.All());
        }
        ++fibers;
      }
    });
    by_row.Drain([&](Index row, Count steps) {
      const Index column = meeting.Find(holder.columns, tile_rows.begin + row);
      const NoisyBlock block = std::exchange(drawn[row], {});
      if (block.variance == 0) return meeting.SetSteps(holding, column, steps);
      noisy.push_back({holding, column, static_cast<double>(steps), block.variance, block.weight});
    });
  }
  RemoveNoise(noisy, meeting.holders().size(), meeting.columns().size());
  for (const NoisyBlock& block : noisy)
    meeting.SetSteps(block.holding, block.column,
                     std::max<Count>(1, static_cast<Count>(block.steps + random.Unit())));
}

// Estimates each column's new outputs and spills from a sample of the gang's rows, which are drawn
// in proportion to their nonzeros in A. Outputs that earlier GLB slabs reached are spills, if their
// block has a pair of PE tiles in this GLB slab. Outputs that this slab is the first to reach are
// new.
void GangMeter::EstimateOutputs(Meeting& meeting, Random& random) {
  const Pattern& a = workload_.a();
  const Span held{meeting.holders().front().tiles[0]->row,
                  meeting.holders().back().tiles[0]->row + 1};
  const Span rows = a_.RowsOf(held);
  const Span tile_rows = TileRowsOfB(meeting);
  const TileLocator a_tiles = a_.Among(held);
  const TileLocator b_tiles = b_.Among(tile_rows);
  const Span n = b_.RowsOf(tile_rows);
  const Span k = a_.KOf(meeting.slabs());
  const Span columns = meeting.holders()[0].columns;
  SlabSums<double> reached(tile_rows.size());
  const auto reach = [&](Index row, Span ks, double weight) {
    reached.Add([&](auto add) {
      reach_->Add(
          RowWithin(a, row, ks), n,
          [&](Index column) { return b_tiles.TileRowOf(column, kMaxIndex); },
          [&](Index tile_row, Count outputs) {
            if (tile_row < tile_rows.end)
              add(tile_row - tile_rows.begin, weight * static_cast<double>(outputs));
          });
    });
  };

  const Count first = a.Offset(rows.begin);
  Index last_drawn = kMaxIndex;
  VisitEvenly(a.Offset(rows.end) - first, effort_.rows, random, [&](Count i, double stride) {
    const Index row = a.RowAt(first + i);
    if (std::exchange(last_drawn, row) == row) return;
    const double weight = std::max(1.0, Ratio(stride, a.Row(row).size()));
    reach(row, {0, k.begin}, weight);
    reached.Drain([&](Index tile_row, double outputs) {
      if (ShareASlab(trace_.a->pe.tiles.grid.Row(a_tiles.TileRowOf(row, 0)),
                     trace_.b->pe.tiles.grid.Row(tile_rows.begin + tile_row), meeting.slabs()))
        meeting.columns()[meeting.Find(columns, tile_rows.begin + tile_row)].spilled += outputs;
    });
    reach(row, k, weight);
    reached.Drain([&](Index tile_row, double outputs) {
      meeting.columns()[meeting.Find(columns, tile_rows.begin + tile_row)].new_outputs += outputs;
    });
    reach_->Clear();
  });
}

}  // namespace tailors::internal::inner
