// Works out the transfers of a measured gang on buffers of given capacities.
//
// Each holding is split into a head, which stays in the PE, and a tail, which does not. Each column
// is split into the pieces that fit in a PE. Where these are stored in their GLB tile shows how
// much of them is bumped from the GLB, and so must come from DRAM. For a column of several slabs,
// and under keep=most-read, means over the GLB tile are used instead. A user's own keep policy is
// asked what it keeps.
#include "tailors/dataflow/inner/time/gang_loads.h"

#include "tailors/dataflow/inner/gangs/rules.h"

namespace tailors::internal::inner {
namespace {

// The pieces of B's tiles are timed one by one, up to this many blocks for each PE of the machine.
// Beyond that, some stand for the rest (see ColumnLoad::weight).
constexpr double kPiecesPerPe = 256;
constexpr double kFewestPieces = 512;
// The pieces of one tile go to different PEs side by side, so each PE must still get several.
constexpr double kPiecesOfATilePerPe = 8;

double Real(Count count) { return static_cast<double>(count); }

}  // namespace

GangLoader::GangLoader(const TilingTrace& trace, const Frames& frames, bool strips,
                       const Architecture& architecture)
    : trace_(trace),
      frames_(frames),
      several_tiles_(strips && trace.tiling.pe.k < trace.tiling.glb.k),
      machine_(architecture),
      buffers_(architecture),
      storage_(StorageOf(architecture)),
      keep_(KeepPolicyOf(architecture)) {}

double GangLoader::BytesPerNonzero(Side side, GlbTile tile) const {
  const bool is_a = side == Side::kA;
  const OperandFrames& frames = is_a ? frames_.a : frames_.b;
  const Frame frame = (is_a ? trace_.a : trace_.b)->has_glb_tiles()
                          ? frames.glb().OfTile(tile.place)
                          : frames.Estimate(tile.load.fibers, true);
  return (is_a ? storage_.a : storage_.b).OfFills(1, tile.load.occupancy, tile.load.fibers, frame);
}

Transfer GangLoader::TransferOf(Side side, GlbTile glb_tile, double nonzeros, double bumped,
                                double bytes, double at_a_time) const {
  const double glb = bytes / machine_.glb_bytes_per_cycle;
  if (bumped == 0) return {nonzeros, 0, glb};
  const BufferSpec& buffer = side == Side::kA ? buffers_.glb_a : buffers_.glb_b;
  const double each = BytesPerNonzero(side, glb_tile) / machine_.dram_bytes_per_cycle;
  // A refill holds its room in the GLB's FIFO region until it has come from DRAM and gone on to the
  // PEs. That time, over the nonzeros that can be on their way at once, gives the time per nonzero.
  const double refill = std::clamp(std::min(at_a_time, bumped), 1.0, Real(buffer.GlbRefill()));
  const double paced = (machine_.dram_latency_cycles / refill + each + Ratio(glb, nonzeros)) /
                       std::floor(Real(buffer.Window()) / refill);
  return {nonzeros,
          bumped,
          glb,
          bumped * each,
          bumped * std::max(each, paced),
          bumped / (refill * std::floor(Real(buffer.Window()) / refill))};
}

Count GangLoader::TailsIn(Count a_tile) {
  const auto [known, fresh] = tails_.try_emplace(a_tile);
  Count& tails = known->second;
  if (!fresh || trace_.a->pe.occupancies.max() <= buffers_.pe_a.capacity) return tails;
  VisitChildrenBackwards(*trace_.a, a_tile, [&](const Child& child) {
    tails += child.occupancy - buffers_.pe_a.Resident(child.occupancy);
    return true;
  });
  return tails;
}

std::pair<double, double> GangLoader::BumpedOf(const GangWork& gang, const Holding& holding,
                                               double head, double tail) {
  const GlbTile a_tile = gang.a_tile;
  const double occupancy = a_tile.load.occupancy;
  const double resident = Real(buffers_.glb_a.Resident(a_tile.load.occupancy));
  if (machine_.levels != Levels::kCoupled || resident >= occupancy) return {0, 0};
  if (keep_.SeesGroups()) {
    if (!coupled_) coupled_.emplace(trace_, machine_);
    const auto before = [&](double offset) {
      return Real(coupled_->BumpedOfABefore(a_tile.place, gang.b_tile.place,
                                            holding.position + static_cast<Count>(offset)));
    };
    return {std::min(head, before(head) - before(0)),
            std::min(tail, before(head + tail) - before(head))};
  }
  // A head is read once in a stay, and a tail once for each scan.
  if (const double tails = keep_.PrefersMoreReads() ? Real(TailsIn(a_tile.place)) : 0; tails > 0) {
    return {head * std::min(1.0, Ratio(occupancy - resident, occupancy - tails)),
            tail * std::max(0.0, 1 - resident / tails)};
  }
  // All nonzeros have the same priority, so the end of the GLB tile is bumped.
  const double bumped =
      std::clamp(Real(holding.position) + head + tail - resident, 0.0, head + tail);
  return {bumped - std::min(tail, bumped), std::min(tail, bumped)};
}

HoldingLoad GangLoader::LoadOfHolding(const GangWork& gang, const Holding& holding) {
  const double head = Real(buffers_.pe_a.Resident(holding.nonzeros));
  const double tail = Real(holding.nonzeros) - head;
  const auto [bumped_head, bumped_tail] = BumpedOf(gang, holding, head, tail);
  const Frame frame = frames_.a.Estimate(holding.fibers, several_tiles_);
  const auto transfer = [&](double nonzeros, double bumped, double at_a_time) {
    return TransferOf(Side::kA, gang.a_tile, nonzeros, bumped,
                      storage_.a.OfFills(nonzeros, holding.nonzeros, holding.fibers, frame),
                      at_a_time);
  };
  return {holding.nonzeros, std::max(1.0, Real(holding.fibers) - 1),
          transfer(head, bumped_head, head),
          transfer(tail, bumped_tail, Real(buffers_.pe_a.PeRefill()))};
}

double GangLoader::BumpedOf(GlbTile b_tile, const GangColumn& column) {
  const Count occupancy = b_tile.load.occupancy;
  const Count resident = buffers_.glb_b.Resident(occupancy);
  if (machine_.levels != Levels::kCoupled || resident == occupancy) return 0;
  const double nonzeros = Real(column.nonzeros);
  if (column.slab == GangColumn::kManySlabs)
    return nonzeros * Ratio(occupancy - resident, occupancy);
  if (!coupled_) coupled_.emplace(trace_, machine_);
  const double in_slab = Real(coupled_->BumpedInSlabOfB(b_tile.place, column.slab));
  return std::clamp(in_slab - Real(column.nonzeros_after), 0.0, nonzeros);
}

void GangLoader::AddColumn(GlbTile b_tile, const GangColumn& stored, ColumnLoad column,
                           double thinning, Count at_the_end, GangLoad& load) {
  const double nonzeros = Real(stored.nonzeros);
  const double bumped = BumpedOf(b_tile, stored);
  const double capacity = Real(buffers_.pe_b.capacity);
  const Frame frame = frames_.b.Estimate(stored.fibers, several_tiles_);
  const auto transfer = [&](double part, double bumped_part, double at_a_time) {
    return TransferOf(Side::kB, b_tile, part, bumped_part,
                      storage_.b.OfFills(part, stored.nonzeros, stored.fibers, frame), at_a_time);
  };
  if (at_the_end == 1 && (nonzeros <= capacity || machine_.moving == Moving::kRescan)) {
    // Without multicast, each holding reads only the tiles that it matches.
    const double matched =
        machine_.glb_multicast ? 1 : Ratio(stored.received, nonzeros * Real(stored.holdings));
    const double tail = nonzeros - Real(buffers_.pe_b.Resident(stored.nonzeros));
    if (tail > 0)
      column.tail = transfer(tail, std::min(tail, bumped), Real(buffers_.pe_b.PeRefill()));
    column.room = std::min(nonzeros, capacity);
    column.fill = TransferOf(Side::kB, b_tile, nonzeros, bumped,
                             storage_.b.Of(stored.nonzeros, stored.fibers, frame), nonzeros) *
                  matched;
    return load.columns.push_back(column);
  }

  // One tile that is sent in several pieces. Its bumped nonzeros are its last.
  const double most = at_the_end > 1 ? Real(CeilDiv(stored.nonzeros, at_the_end)) : capacity;
  const double pieces = std::ceil(nonzeros / most);
  const double fewest = kPiecesOfATilePerPe * Ratio(machine_.pes, load.holdings.size());
  const double listed =
      std::min(pieces, std::ceil(std::max(fewest, pieces * column.weight / thinning)));
  const double together = listed < pieces ? nonzeros / listed : most;
  for (Count i = 0; Real(i) < listed; ++i) {
    const double end = std::min(nonzeros, Real(i + 1) * together);
    const double size = end - Real(i) * together;
    const double each = listed / pieces;
    ColumnLoad& piece = load.columns.emplace_back(column);
    piece.weight /= each;
    piece.room = std::min(most, size);
    piece.share_of_steps = each * size / nonzeros;
    piece.output_cycles *= piece.share_of_steps;
    piece.output_noise *= piece.share_of_steps;
    piece.fill = transfer(each * size, each * std::clamp(end + bumped - nonzeros, 0.0, size), most);
  }
}

GangLoad GangLoader::LoadOf(const GangWork& gang, Span part, Half half) {
  GangLoad load{.half = half,
                .first_holding = part.begin,
                .holdings = {},
                .columns = {},
                .a_window = Real(buffers_.pe_a.Window()),
                .b_window = Real(buffers_.pe_b.Window()),
                .prefetch = PrefetchDuring(gang).needed};
  load.holdings.reserve(part.size());
  for (Index i = part.begin; i < part.end; ++i)
    load.holdings.push_back(LoadOfHolding(gang, gang.holdings[i]));

  const double outputs_per_spill = storage_.z.OutputsPerSpill();
  double further_pieces = 0;
  double moved = 0;
  double outputs = 0;
  double columns_after = 0;
  for (const GangColumn& stored : gang.columns) {
    columns_after += stored.weight;
    if (stored.nonzeros > buffers_.pe_b.capacity)
      further_pieces += stored.weight * Ratio(stored.nonzeros, buffers_.pe_b.capacity);
    moved += stored.weight * (Real(stored.new_outputs) + outputs_per_spill * Real(stored.spilled));
    outputs += stored.weight * Real(stored.new_outputs + stored.spilled);
  }
  const double thinning =
      further_pieces / std::max(kFewestPieces, kPiecesPerPe * Ratio(machine_.pes, part.size()));
  const double per_output = storage_.z.OfOutputs(1) / machine_.dram_bytes_per_cycle;
  load.output_room_cycles = Real(machine_.OutputCapacity()) * Ratio(moved, outputs) * per_output;

  const bool has_tails = std::ranges::any_of(
      load.holdings, [](const HoldingLoad& holding) { return holding.tail.nonzeros > 0; });
  load.columns.reserve(gang.columns.size());
  std::span<const GangBlock> blocks = gang.blocks;
  for (const GangColumn& stored : gang.columns) {
    columns_after -= stored.weight;
    ColumnLoad column;
    column.blocks = blocks.first(stored.blocks);
    blocks = blocks.subspan(stored.blocks);
    const bool halved = half != Half::kBoth && stored.half != Half::kBoth;
    const auto first = static_cast<Index>(std::max<Count>(stored.first_holding, part.begin));
    const auto last =
        static_cast<Index>(std::min<Count>(stored.first_holding + stored.holdings, part.end));
    if (first >= last || (halved && stored.half != half)) continue;
    column.holdings = {first - part.begin, last - part.begin};
    if (last - first < stored.holdings) {
      column.blocks = {std::ranges::lower_bound(column.blocks, first, {}, &GangBlock::holding),
                       std::ranges::lower_bound(column.blocks, last, {}, &GangBlock::holding)};
    }
    column.weight = halved ? 2 * stored.weight : stored.weight;
    const double each = last - first == stored.holdings
                            ? per_output
                            : per_output * Ratio(last - first, stored.holdings);
    column.output_cycles =
        (Real(stored.new_outputs) + outputs_per_spill * Real(stored.spilled)) * each;
    column.output_noise = static_cast<double>(stored.output_noise) * each;
    const Count at_the_end =
        has_tails || stored.weight > 1
            ? 1
            : PiecesAtTheEnd(stored.nonzeros, std::round(columns_after), part.size(), machine_);
    AddColumn(gang.b_tile, stored, column, thinning, at_the_end, load);
  }
  return load;
}

Prefetch GangLoader::PrefetchDuring(const GangWork& gang) const {
  Prefetch prefetch;
  const auto add = [&](Side side, GlbTile tile, std::optional<GlbTile> next) {
    if (!next) return;
    const BufferSpec& buffer = side == Side::kA ? buffers_.glb_a : buffers_.glb_b;
    const double each = BytesPerNonzero(side, *next) / machine_.dram_bytes_per_cycle;
    const Count resident = buffer.Resident(next->load.occupancy);
    const Count room = buffer.capacity - std::min<Count>(buffer.capacity, tile.load.occupancy);
    prefetch.needed += Real(resident) * each;
    prefetch.with_room += Real(std::min(resident, room)) * each;
  };
  add(Side::kA, gang.a_tile, gang.next_a_tile);
  add(Side::kB, gang.b_tile, gang.next_b_tile);
  return prefetch;
}

}  // namespace tailors::internal::inner
