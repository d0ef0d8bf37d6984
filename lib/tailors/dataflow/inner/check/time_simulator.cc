// The time simulator: a check of the equations for time.
//
// This file runs the outer loops of the nest, as a coroutine on a simulated clock. For each pair of
// GLB tiles it waits until their resident parts have arrived, starts to fetch the next pair's into
// the room that is left, and runs the pair's gangs in turn. planner.h works out each gang, and
// timed_pes.h runs it.
#include "tailors/dataflow/inner/check/time_simulator.h"

#include "tailors/dataflow/inner/check/timed_pes.h"

namespace tailors::internal::inner {
namespace {

// The whole simulated machine, and the loops over GLB tiles that drive it.
class TimedNest {
 public:
  TimedNest(const Operand& a, const Operand& b, Extents whole, const Cutters& cutters,
            const Architecture& architecture)
      : machine_(architecture),
        buffers_(architecture),
        last_bytes_of_z_(StorageOf(architecture).z.AfterTheOutputs(whole.m, whole.n)),
        planner_(whole, cutters, architecture),
        memory_(clock_, architecture, buffers_, run_.counts),
        pes_(clock_, memory_, architecture, run_.counts) {
    const GlbTiles glb = cutters.CutForTheGlb(a, b);
    std::map<Count, Span> ks;
    for (const GlbTiles::Stay& stay : glb.stays) ks[stay.k1] = stay.k;
    for (const auto& [k1, tiles] : glb.a) {
      for (const auto& [m1, tile] : tiles)
        a_[k1].push_back(
            {m1, {tile, cutters.pe_a, ks[k1], StoredTile::Order::kByRow, buffers_.pe_a}});
    }
    // A tile that passes in pieces has no tail.
    const BufferSpec pe_b =
        architecture.moving == Moving::kPieces ? buffers_.pe_b.Unbounded() : buffers_.pe_b;
    for (const auto& [n1, k1, tile, k] : glb.stays)
      stays_.push_back({n1, k1, {tile, cutters.pe_b, k, StoredTile::Order::kBySlab, pe_b}});
    if (!architecture.skip_empty) in_vain_ = cutters.PassesInVain(glb);
  }

  absl::StatusOr<TimedRun> Run() {
    Nest();
    clock_.Run();
    if (!finished_) return Failure("the simulated machine came to a standstill");
    run_.counts.multiplies = planner_.multiplies();
    return run_;
  }

 private:
  struct TileOfA {
    Count m1 = 0;
    TimedTile tile;
  };
  struct StayOfB {
    Count n1 = 0;
    Count k1 = 0;
    TimedTile tile;
  };

  // The fill of one of the GLB's buffers with the resident part of its next tile.
  struct Fill {
    Side side = Side::kA;
    const TimedTile* tile = nullptr;
    Count left = 0;  // The nonzeros that have yet to be asked for.
  };

  const BufferSpec& GlbOf(Side side) const {
    return side == Side::kA ? buffers_.glb_a : buffers_.glb_b;
  }

  Fill FillOf(Side side, const TimedTile* tile) const {
    return {side, tile, tile == nullptr ? 0 : GlbOf(side).Resident(tile->nonzeros())};
  }

  // Asks DRAM for more of the next tile: as much as fits beside the `held` nonzeros of the current
  // one.
  void Advance(Fill& fill, Count held, Latch& loaded) {
    const Count capacity = GlbOf(fill.side).capacity;
    const Count nonzeros = std::min(fill.left, capacity - std::min(capacity, held));
    if (nonzeros > 0) memory_.Load(fill.side, nonzeros, fill.tile->bytes_per_nonzero(), loaded);
    fill.left -= nonzeros;
  }

  // These two begin a tile's stay in the GLB. They return how many of its nonzeros are bumped and
  // never read by a PE. Those must still be fetched once.
  Count BeginStayOfB(StayOfB& stay) {
    planner_.BeginStayOfB(stay.n1, stay.tile);
    memory_.SetBytesPerNonzero(Side::kB, stay.tile.bytes_per_nonzero());
    if (stay.tile.nonzeros() <= buffers_.glb_b.capacity) return 0;
    for (TileOfA& a : a_[stay.k1]) AddReads(a.tile, stay.tile, machine_);
    return stay.tile.BeginStay(buffers_.glb_b, KeepPolicyOf(machine_));
  }
  Count BeginStayOfA(TimedTile& a, TimedTile& b) {
    memory_.SetBytesPerNonzero(Side::kA, a.bytes_per_nonzero());
    if (a.nonzeros() <= buffers_.glb_a.capacity) return 0;
    a.ForgetReads();
    AddReads(a, b, machine_);
    return a.BeginStay(buffers_.glb_a, KeepPolicyOf(machine_));
  }

  // The fills for the pair of a stay's tile of B and its `i`-th tile of A. If `i` is past the last,
  // they are for the first pair of the next stay.
  std::array<Fill, 2> FillsFor(size_t stay, size_t i) {
    if (stay < stays_.size() && i == a_[stays_[stay].k1].size()) return FillsFor(stay + 1, 0);
    if (stay == stays_.size()) return {};
    return {FillOf(Side::kA, &a_[stays_[stay].k1][i].tile),
            FillOf(Side::kB, i == 0 ? &stays_[stay].tile : nullptr)};
  }

  Process Nest() {
    Latch loaded(clock_);
    Latch ended(clock_);
    std::array<Fill, 2> fills = FillsFor(0, 0);
    for (size_t stay = 0; stay < stays_.size(); ++stay) {
      TimedTile& b = stays_[stay].tile;
      std::vector<TileOfA>& a_tiles = a_[stays_[stay].k1];
      const Count unread_of_b = BeginStayOfB(stays_[stay]);
      for (size_t i = 0; i < a_tiles.size(); ++i) {
        TimedTile& a = a_tiles[i].tile;
        for (Fill& fill : fills) Advance(fill, 0, loaded);
        co_await loaded.Opened();

        const Count unread_of_a = BeginStayOfA(a, b);
        fills = FillsFor(stay, i + 1);
        Advance(fills[0], a.nonzeros(), loaded);
        Advance(fills[1], b.nonzeros(), loaded);
        for (Count band = 0; band < planner_.Bands(a); ++band) {
          const std::vector<PlannedGang> gangs = planner_.PlanBand(a_tiles[i].m1, a, band);
          for (const PlannedGang& gang : gangs) {
            pes_.Run(gang, ended);
            co_await ended.Opened();
          }
        }
        memory_.Load(Side::kA, unread_of_a, a.bytes_per_nonzero(), loaded);
      }
      memory_.Load(Side::kB, unread_of_b, b.bytes_per_nonzero(), loaded);
    }
    for (const auto& [k1, passes] : in_vain_) {
      for (const TileOfA& a : a_[k1])
        memory_.Load(Side::kA, passes * a.tile.nonzeros(), a.tile.bytes_per_nonzero(), loaded);
    }
    if (last_bytes_of_z_ > 0) memory_.Write(0, last_bytes_of_z_, loaded);
    co_await loaded.Opened();
    run_.cycles = clock_.now();
    run_.working = memory_.ledger().Working();
    run_.waits = memory_.ledger().Waiting();
    finished_ = true;
  }

  const Architecture& machine_;
  Buffers buffers_;
  double last_bytes_of_z_;
  std::map<Count, std::vector<TileOfA>> a_;  // By k1.
  std::vector<StayOfB> stays_;
  std::map<Count, Count> in_vain_;  // See Cutters::PassesInVain().
  Planner planner_;
  Clock clock_;
  TimedRun run_;
  TimedMemory memory_;
  TimedPes pes_;
  bool finished_ = false;
};

}  // namespace

double TimeSimulatorEvents(const TilingTrace& trace, const Traffic& traffic,
                           const Architecture& machine) {
  const Buffers buffers(machine);
  double events = 0;
  for (size_t k = 0; k < trace.a->pe.slabs.size(); ++k) {
    const Slab& b = trace.b->pe.slabs[k];
    events += static_cast<double>(trace.a->pe.slabs[k].tiles) *
              (static_cast<double>(b.tiles) + Ratio(b.nonzeros, buffers.pe_b.capacity));
  }
  for (const auto& [fetches, buffer] : {std::pair(&traffic.dram_a, buffers.glb_a),
                                        {&traffic.dram_b, buffers.glb_b},
                                        {&traffic.glb_a, buffers.pe_a},
                                        {&traffic.glb_b, buffers.pe_b}})
    events += 2 * Ratio(fetches->refetched, buffer.Window());
  return events;
}

absl::StatusOr<TimedRun> SimulateTime(const Operand& a, const Operand& b, Extents whole,
                                      const Layout& layout, const Architecture& architecture) {
  return TimedNest(a, b, whole, Cutters(a, b, whole, layout, architecture), architecture).Run();
}

}  // namespace tailors::internal::inner
