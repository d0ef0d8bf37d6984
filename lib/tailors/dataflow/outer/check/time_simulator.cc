// The outer product's time simulator. The count simulator, WalkPhases(), reports the inputs and
// outputs of each row in each phase. That work is cut into chunks, except in the phase that only
// merges, where rows stay whole. Each phase is then run on a RowEngine of its own, and the phases'
// cycles are added up.
#include "tailors/dataflow/outer/check/time_simulator.h"

#include "tailors/dataflow/gathering/check/row_engine.h"
#include "tailors/dataflow/outer/check/walker.h"

namespace tailors::internal::outer {
namespace {

Count DistinctOf(const Operand& elements, Index Element::*coordinate, Index extent) {
  std::vector<bool> seen(extent);
  for (const Element& element : elements) seen[element.*coordinate] = true;
  return static_cast<Count>(std::count(seen.begin(), seen.end(), true));
}

class TimedPhases : public PhaseWatcher {
 public:
  TimedPhases(const Operand& a, const Operand& b, Extents whole, const Architecture& machine)
      : machine_(machine),
        whole_(whole),
        storage_(StorageOf(machine)),
        rows_of_b_(RowFetches::On(AsItGathers(machine), whole.n)),
        is_cached_(AsItGathers(machine).buffer == Idiom::kCache) {
    const Count fibers = machine.merge_ways == 1 ? DistinctOf(a, &Element::k, whole.k)
                                                 : DistinctOf(a, &Element::row, whole.m);
    a_bytes_ = Ratio(BytesOfA(a.size(), fibers, whole, machine), a.size());
    b_bytes_ = Ratio(storage_.b.OfTile(b.size(), DistinctOf(b, &Element::k, whole.k),
                                       Frame::Of(whole.k, whole.n)),
                     b.size());
  }

  const TimedRun& run() const { return run_; }

  // A cache loads no nonzeros ahead, but only the pointers that CSR has for all of B's rows.
  void Begin(Count loaded) override {
    ahead_bytes_ = is_cached_ ? storage_.b.OfTile(0, 0, {.rows = static_cast<double>(whole_.k)})
                              : b_bytes_ * static_cast<double>(loaded);
  }

  void BeginPhase(PhaseKind kind, bool writes_z) override {
    kind_ = kind;
    writes_z_ = writes_z;
    rows_.clear();
    fetched_ = {};
  }

  void Add(const WalkedRow& row) override {
    Count steps = 0;
    for (const WalkedRow::Input& input : row.inputs) steps += input.nonzeros;
    const double output_bytes =
        writes_z_ ? storage_.z.OfOutputs(row.outputs)
                  : storage_.z.OfPartials(row.outputs) +
                        BytesOfPointers(kind_ == PhaseKind::kMultiply ? 1 : 0, storage_.z);
    const Count most_steps = kind_ == PhaseKind::kMerge ? kSaturated : StepsOfAChunk(machine_);
    if (kind_ == PhaseKind::kMerge || rows_.empty()) rows_.emplace_back();
    Count done = 0;
    for (const WalkedRow::Input& input : row.inputs) {
      if (rows_.back().gathered.nonzeros == most_steps) rows_.emplace_back();
      rows_.back().nonzeros += !input.is_partial || kind_ == PhaseKind::kMerge ? 1U : 0U;
      fetched_ += {input.missed, input.missed, BytesInDram(input)};
      const Parcel all{input.nonzeros, input.missed, BytesAtThePort(input)};
      for (Count first = 0; first < input.nonzeros;) {
        PlannedRow& planned =
            rows_.back().gathered.nonzeros == most_steps ? rows_.emplace_back() : rows_.back();
        const Count size = std::min(input.nonzeros - first, most_steps - planned.gathered.nonzeros);
        const Count outputs = SpreadOver(row.outputs, done, done + size, steps);
        planned.gathered += all.Part(first, first + size);
        planned.outputs += outputs;
        planned.output_bytes += output_bytes * Ratio(outputs, row.outputs);
        first += size;
        done += size;
      }
    }
  }

  absl::Status EndPhase() override {
    const Architecture part = MachineOf(kind_, machine_);
    RowEngine engine(part);
    RunPhase(engine);
    TAILORS_ASSIGN_OR_RETURN(const TimedRun phase, engine.Run());
    // The PEs that cannot merge wait for those that do.
    const double working = phase.working * Ratio(part.pes, machine_.pes);
    run_.cycles += phase.cycles;
    run_.working += working;
    run_.waits += phase.waits;
    run_.waits.other_pes += phase.working - working;
    return absl::OkStatus();
  }

 private:
  double BytesInDram(const WalkedRow::Input& input) const {
    if (input.is_partial)
      return storage_.z.OfPartials(input.nonzeros) +
             PaddingOfPartialRow(input.nonzeros, storage_.z, machine_);
    const bool by_rows = is_cached_ && input.missed > 0;
    return (by_rows ? rows_of_b_.BytesOf(input.missed, 1)
                    : b_bytes_ * static_cast<double>(input.missed)) +
           rows_of_b_.PaddingOf(input.missed);
  }

  double BytesAtThePort(const WalkedRow::Input& input) const {
    if (input.is_partial) return storage_.z.OfPartials(input.nonzeros);
    return static_cast<double>(WordsOfGather(input.nonzeros, storage_.b, whole_.n)) *
           EnergyTable::kGlbWordBytes;
  }

  Process RunPhase(RowEngine& engine) {
    TimedMemory& memory = engine.memory();
    Latch moved(engine.clock());
    if (ahead_bytes_ > 0) memory.Load(Side::kB, 1, std::exchange(ahead_bytes_, 0), moved);
    if (!is_cached_) co_await moved.Opened();
    const double a_bytes = kind_ == PhaseKind::kMerge ? BytesOfPointers(1, storage_.z) : a_bytes_;
    memory.SetBytesPerNonzero(Side::kA, a_bytes);
    memory.SetBytesPerNonzero(Side::kB, Ratio(fetched_.bytes, fetched_.nonzeros));
    for (const PlannedRow& row : rows_) {
      co_await engine.RoomFor(row);
      engine.Start(row, a_bytes);
    }
    co_await engine.RowsEnded();
    if (writes_z_) memory.Write(0, storage_.z.AfterTheOutputs(whole_.m, whole_.n), moved);
    co_await moved.Opened();
    engine.Finish();
  }

  const Architecture& machine_;
  Extents whole_;
  StorageFormats storage_;
  RowFetches rows_of_b_;
  bool is_cached_;
  // The bytes of one nonzero of A and of B, with its share of the operand's pointers or masks.
  double a_bytes_ = 0;
  double b_bytes_ = 0;
  double ahead_bytes_ = 0;  // The bytes of B that the first phase must load.
  TimedRun run_;
  // The phase in hand.
  PhaseKind kind_ = PhaseKind::kRound;
  bool writes_z_ = false;
  std::vector<PlannedRow> rows_;
  Parcel fetched_;  // All that the phase's rows fetch from DRAM, besides A.
};

}  // namespace

absl::StatusOr<TimedRun> SimulateTime(const Operand& a, const Operand& b, Extents whole,
                                      const Architecture& machine) {
  TimedPhases phases(a, b, whole, machine);
  TAILORS_ASSIGN_OR_RETURN(const Simulation walked, WalkPhases(a, b, whole, machine, phases));
  TimedRun run = phases.run();
  run.counts = walked.counts;
  return run;
}

}  // namespace tailors::internal::outer
