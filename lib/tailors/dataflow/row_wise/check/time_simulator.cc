// The row-wise time simulator. RowPlanner lists what each row of A has to do in a stay. One
// process, Nest(), loads B's tiles and starts those rows on a RowEngine.

#include "tailors/dataflow/row_wise/check/time_simulator.h"

#include "tailors/dataflow/gathering/rules.h"
#include "tailors/dataflow/row_wise/check/row_planner.h"

namespace tailors::internal::row_wise {
namespace {

class TimedStays {
 public:
  TimedStays(Extents whole, const Architecture& machine)
      : machine_(machine),
        whole_(whole),
        buffers_(GatheringBuffers(machine)),
        storage_(StorageOf(machine)),
        planner_(whole, machine),
        engine_(machine) {}

  absl::StatusOr<TimedRun> Run(std::span<const SimulatedStays::Stay> stays) {
    Nest(stays);
    absl::StatusOr<TimedRun> run = engine_.Run();
    TAILORS_RETURN_IF_ERROR(planned_);
    if (!run.ok()) return run;
    const NestCounts fetched = std::exchange(run->counts, planner_.counts());
    run->counts.dram_a = fetched.dram_a;
    run->counts.dram_b = fetched.dram_b;
    return run;
  }

 private:
  double BytesPerNonzeroOfB(const SimulatedStays::Stay& stay) const {
    Count rows = 1;
    for (size_t i = 1; i < stay.b.size(); ++i) rows += stay.b[i].k != stay.b[i - 1].k ? 1U : 0U;
    // A cache fetches the masks of single rows, so never those of empty ones.
    Frame frame = Frame::Of(stay.k_extent, stay.n_extent);
    if (machine_.buffer == Idiom::kCache)
      frame.positions = Frame::Of(rows, stay.n_extent).positions;
    return Ratio(storage_.b.OfTile(stay.b.size(), rows, frame), stay.b.size());
  }

  Process Nest(std::span<const SimulatedStays::Stay> stays) {
    co_await engine_.clock().Running();
    TimedMemory& memory = engine_.memory();
    Latch loaded(engine_.clock());
    Count early = 0;  // The nonzeros of this stay's tile that were requested during the last stay.
    for (size_t i = 0; i < stays.size(); ++i) {
      const Count occupancy = stays[i].b.size();
      const double b_bytes = BytesPerNonzeroOfB(stays[i]);
      memory.Load(Side::kB, LoadedAhead(occupancy, buffers_.glb_b) - early, b_bytes, loaded);
      co_await loaded.Opened();
      if (i + 1 < stays.size()) {
        early = std::min(LoadedAhead(stays[i + 1].b.size(), buffers_.glb_b),
                         buffers_.glb_b.capacity - std::min(buffers_.glb_b.capacity, occupancy));
        memory.Load(Side::kB, early, BytesPerNonzeroOfB(stays[i + 1]), loaded);
      }
      const absl::StatusOr<PlannedStay> plan = planner_.Plan(stays[i]);
      planned_ = plan.status();
      if (!plan.ok()) break;
      memory.SetBytesPerNonzero(Side::kA, plan->a_bytes_per_nonzero);
      memory.SetBytesPerNonzero(Side::kB, b_bytes + plan->padding_per_miss);
      for (const PlannedRow& row : plan->rows) {
        co_await engine_.RoomFor(row);
        engine_.Start(row, plan->a_bytes_per_nonzero);
      }
      co_await engine_.RowsEnded();
      memory.Load(Side::kB, plan->unread, b_bytes, loaded);
    }
    memory.Write(0, storage_.z.AfterTheOutputs(whole_.m, whole_.n), loaded);
    co_await loaded.Opened();
    engine_.Finish();
  }

  const Architecture& machine_;
  Extents whole_;
  Buffers buffers_;
  StorageFormats storage_;
  RowPlanner planner_;
  absl::Status planned_;
  RowEngine engine_;
};

}  // namespace

absl::StatusOr<TimedRun> SimulateTime(const Operand& a, const Operand& b, Extents whole,
                                      Extents tile, const Architecture& machine) {
  const SimulatedStays cut(a, b, whole, tile);
  return TimedStays(whole, machine).Run(cut.stays());
}

}  // namespace tailors::internal::row_wise
