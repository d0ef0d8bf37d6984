// Works out the transfers of a measured gang on buffers of given capacities.
//
// Each holding is split into a head, which stays in the PE, and a tail, which does not. Each column
// is split into the pieces that fit in a PE. Where these are stored in their GLB tile shows how
// much of them is bumped from the GLB, and so must come from DRAM. For merged columns, and where
// the keep policy depends on reads, means over the slab or the GLB tile are used instead.
#include "tailors/dataflow/inner/time/gang_loads.h"

namespace tailors::internal::inner {
namespace {

// A tile's pieces are timed one by one, as long as that gives the gang no more than about
// kMostBlocks blocks. Beyond that they are timed in groups, but each tile may always have kFewParts
// groups.
constexpr double kMostBlocks = 16'384;
constexpr double kFewParts = 4;

double Real(Count count) { return static_cast<double>(count); }

double BytesPerNonzero(const BufferSpec& buffer, Load load) {
  return buffer.storage.OfFills(1, load.occupancy, load.fibers);
}

}  // namespace

GangLoader::GangLoader(const TilingTrace& trace, const Architecture& architecture,
                       double output_scale)
    : trace_(trace),
      machine_(architecture),
      buffers_(architecture),
      storage_(StorageOf(architecture)),
      keep_(KeepPolicyOf(architecture)),
      output_scale_(output_scale) {}

Transfer GangLoader::TransferOf(Side side, GlbTile glb_tile, double nonzeros, double bumped,
                                double bytes, double at_a_time) const {
  const BufferSpec& buffer = side == Side::kA ? buffers_.glb_a : buffers_.glb_b;
  const double each = BytesPerNonzero(buffer, glb_tile.load) / machine_.dram_bytes_per_cycle;
  // A refill holds its room in the GLB's FIFO region until it has come from DRAM and gone on to the
  // PEs. That time, over the nonzeros that can be on their way at once, gives the time per nonzero.
  const double refill = std::clamp(std::min(at_a_time, bumped), 1.0, Real(buffer.GlbRefill()));
  const double glb = bytes / machine_.glb_bytes_per_cycle;
  const double paced = (machine_.dram_latency_cycles / refill + each + Ratio(glb, nonzeros)) /
                       std::floor(Real(buffer.Window()) / refill);
  return {nonzeros, bumped, glb, bumped * each, bumped * std::max(each, paced)};
}

const GangLoader::Overbooking& GangLoader::OverbookingIn(Side side, Count glb_tile) {
  const auto [known, fresh] = overbooking_.try_emplace({side, glb_tile});
  Overbooking& sums = known->second;
  const OperandTrace& operand = side == Side::kA ? *trace_.a : *trace_.b;
  const BufferSpec& pe = side == Side::kA ? buffers_.pe_a : buffers_.pe_b;
  if (!fresh || operand.pe.occupancies.max() <= pe.capacity) return sums;
  VisitChildrenBackwards(operand, glb_tile, [&](const Child& child) {
    sums.tails += child.occupancy - pe.Resident(child.occupancy);
    sums.further_pieces += (child.occupancy - 1) / pe.capacity;
    return true;
  });
  return sums;
}

std::pair<double, double> GangLoader::BumpedOf(GlbTile a_tile, const Holding& holding, double head,
                                               double tail) {
  const double occupancy = a_tile.load.occupancy;
  const double resident = Real(buffers_.glb_a.Resident(a_tile.load.occupancy));
  if (machine_.levels != Levels::kCoupled || resident >= occupancy) return {0, 0};
  if (!keep_.KeepsTheFront()) {
    // A head is read once in a stay, and a tail once for each scan.
    const double tails = Real(OverbookingIn(Side::kA, a_tile.place).tails);
    if (tails > 0 && keep_.PrefersMoreReads()) {
      return {head * std::min(1.0, Ratio(occupancy - resident, occupancy - tails)),
              tail * std::max(0.0, 1 - resident / tails)};
    }
    if (tails > 0) return {head * (1 - resident / occupancy), tail * (1 - resident / occupancy)};
  }
  // All nonzeros have the same priority, so the end of the GLB tile is bumped.
  const double bumped =
      std::clamp(Real(holding.position) + head + tail - resident, 0.0, head + tail);
  return {bumped - std::min(tail, bumped), std::min(tail, bumped)};
}

HoldingLoad GangLoader::LoadOfHolding(GlbTile a_tile, const Holding& holding) {
  const double head = Real(buffers_.pe_a.Resident(holding.nonzeros));
  const double tail = Real(holding.nonzeros) - head;
  const auto [bumped_head, bumped_tail] = BumpedOf(a_tile, holding, head, tail);
  const auto transfer = [&](double nonzeros, double bumped, double at_a_time) {
    return TransferOf(Side::kA, a_tile, nonzeros, bumped,
                      storage_.a.OfFills(nonzeros, holding.nonzeros, holding.fibers), at_a_time);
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
  if (column.merged > 1) return nonzeros * std::min(1.0, Ratio(in_slab, column.slab_nonzeros));
  return std::clamp(in_slab - Real(column.nonzeros_after), 0.0, nonzeros);
}

void GangLoader::AddColumn(GlbTile b_tile, const GangColumn& stored, ColumnLoad column,
                           double most_parts, GangLoad& load) {
  const double nonzeros = Real(stored.nonzeros);
  const double bumped = BumpedOf(b_tile, stored);
  const double capacity = Real(buffers_.pe_b.capacity);
  const auto transfer = [&](double part, double bumped_part, double at_a_time) {
    return TransferOf(Side::kB, b_tile, part, bumped_part,
                      storage_.b.OfFills(part, stored.nonzeros, stored.fibers), at_a_time);
  };
  // Without multicast, each holding reads only the tiles that it matches.
  const double matched =
      machine_.glb_multicast ? 1 : Ratio(stored.received, nonzeros * Real(stored.holdings));
  double tail = nonzeros - Real(buffers_.pe_b.Resident(stored.nonzeros));
  column.pieces = std::ceil(nonzeros / capacity);
  // The sizes of merged tiles are not stored. They are taken to overbook as much as the average PE
  // tile of their GLB tile.
  if (stored.merged > 1) {
    column.one_tile = false;
    const Overbooking& all = OverbookingIn(Side::kB, b_tile.place);
    const double share = nonzeros / b_tile.load.occupancy;
    tail = share * Real(all.tails);
    column.pieces =
        std::max(nonzeros / capacity, Real(stored.merged) + share * Real(all.further_pieces));
  }
  if (machine_.moving == Moving::kRescan) {
    column.pieces = Real(stored.merged);
    column.tail = transfer(tail, std::min(tail, bumped), Real(buffers_.pe_b.PeRefill()));
  }
  column.room = std::min(nonzeros, column.pieces * capacity);
  column.fill = transfer(nonzeros, bumped, nonzeros / column.pieces) * matched;
  if (stored.merged > 1 || column.pieces == 1) return load.columns.push_back(column);

  // One tile that is sent in several pieces. Its bumped nonzeros are its last.
  const double together = capacity * std::ceil(column.pieces / most_parts);
  for (Count first = 0; first < stored.nonzeros; first += static_cast<Count>(together)) {
    ColumnLoad& part = load.columns.emplace_back(column);
    part.room = std::min(together, nonzeros - Real(first));
    part.pieces = std::ceil(part.room / capacity);
    part.share_of_steps = part.room / nonzeros;
    part.output_cycles *= part.share_of_steps;
    const double bumped_part =
        std::clamp(Real(first) + part.room + bumped - nonzeros, 0.0, part.room);
    part.fill = transfer(part.room, bumped_part, capacity);
  }
}

GangLoad GangLoader::LoadOf(const GangWork& gang, Span part) {
  GangLoad load{.holdings = {},
                .columns = {},
                .a_window = Real(buffers_.pe_a.Window()),
                .b_window = Real(buffers_.pe_b.Window())};
  load.holdings.reserve(part.size());
  for (Index i = part.begin; i < part.end; ++i)
    load.holdings.push_back(LoadOfHolding(gang.a_tile, gang.holdings[i]));

  load.columns.reserve(gang.columns.size());
  const double most_parts = std::max(kFewParts, Ratio(kMostBlocks, gang.steps.size()));
  double outputs = 0;
  double output_bytes = 0;
  std::span<const Count> steps = gang.steps;
  for (const GangColumn& stored : gang.columns) {
    const double bytes = storage_.z.OfOutputsAndSpills(stored.new_outputs, stored.spilled);
    const Count first = std::max<Count>(stored.first_holding, part.begin);
    const Count last = std::min<Count>(stored.first_holding + stored.holdings, part.end);
    if (first < last) {
      ColumnLoad column;
      column.first_holding = first - part.begin;
      column.steps = steps.subspan(first - stored.first_holding, last - first);
      column.output_cycles = bytes * output_scale_ * Ratio(last - first, stored.holdings) /
                             machine_.dram_bytes_per_cycle;
      AddColumn(gang.b_tile, stored, column, most_parts, load);
    }
    steps = steps.subspan(stored.holdings);
    outputs += Real(stored.new_outputs) + Real(stored.spilled);
    output_bytes += bytes;
  }
  load.output_room_cycles = Real(machine_.OutputCapacity()) * Ratio(output_bytes, outputs) /
                            machine_.dram_bytes_per_cycle;
  return load;
}

GangLoader::Prefetch GangLoader::PrefetchDuring(const GangWork& gang) const {
  Prefetch prefetch;
  const auto add = [&](const BufferSpec& buffer, GlbTile tile, std::optional<GlbTile> next) {
    if (!next) return;
    const double each = BytesPerNonzero(buffer, next->load) / machine_.dram_bytes_per_cycle;
    const Count resident = buffer.Resident(next->load.occupancy);
    const Count room = buffer.capacity - std::min<Count>(buffer.capacity, tile.load.occupancy);
    prefetch.needed += Real(resident) * each;
    prefetch.with_room += Real(std::min(resident, room)) * each;
  };
  add(buffers_.glb_a, gang.a_tile, gang.next_a_tile);
  add(buffers_.glb_b, gang.b_tile, gang.next_b_tile);
  return prefetch;
}

}  // namespace tailors::internal::inner
