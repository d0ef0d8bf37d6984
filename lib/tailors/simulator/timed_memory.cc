#include "tailors/simulator/timed_memory.h"

namespace tailors::internal {

TimedMemory::TimedMemory(Clock& clock, const Architecture& architecture, const Buffers& buffers,
                         NestCounts& counts)
    : clock_(clock),
      machine_(architecture),
      dram_(clock, architecture.dram_bytes_per_cycle),
      port_(clock, architecture.glb_bytes_per_cycle),
      a_{counts.dram_a, buffers.glb_a.GlbRefill(), {clock, buffers.glb_a.Window()}},
      b_{counts.dram_b, buffers.glb_b.GlbRefill(), {clock, buffers.glb_b.Window()}},
      output_room_(clock, architecture.OutputCapacity()),
      ledger_(clock, architecture.pes) {}

Process TimedMemory::Load(Side side, Count nonzeros, double bytes_per_nonzero, Latch& done) {
  if (nonzeros == 0) co_return;
  done.Expect();
  PartOf(side).fills += nonzeros;
  co_await dram_.Carry(static_cast<double>(nonzeros) * bytes_per_nonzero,
                       Link::Priority::kWhenIdle);
  co_await clock_.After(machine_.dram_latency_cycles);
  done.Done();
}

void TimedMemory::Read(Side side, const Parcel& parcel, Latch& done) {
  Part& part = PartOf(side);
  const Count resident = parcel.nonzeros - parcel.bumped;
  if (resident > 0) ReadResident(resident, parcel.Part(0, resident).bytes, done);
  for (Count first = resident; first < parcel.nonzeros; first += part.refill) {
    const Parcel refill = parcel.Part(first, std::min(parcel.nonzeros, first + part.refill));
    ReadBumped(part, refill.nonzeros, refill.bytes, done);
  }
}

Process TimedMemory::ReadResident(Count nonzeros, double bytes, Latch& done) {
  done.Expect();
  ledger_.Begin(PeLedger::kInGlb, nonzeros);
  co_await port_.Carry(bytes, Link::Priority::kUsual);
  co_await clock_.After(machine_.glb_latency_cycles);
  ledger_.End(PeLedger::kInGlb, nonzeros);
  done.Done();
}

Process TimedMemory::ReadBumped(Part& part, Count nonzeros, double bytes, Latch& done) {
  done.Expect();
  co_await part.window.Take(nonzeros);
  ledger_.Begin(PeLedger::kInDram, nonzeros);
  part.fills += nonzeros;
  co_await dram_.Carry(static_cast<double>(nonzeros) * part.bytes_per_nonzero);
  co_await clock_.After(machine_.dram_latency_cycles);
  ledger_.End(PeLedger::kInDram, nonzeros);
  ledger_.Begin(PeLedger::kInGlb, nonzeros);
  co_await port_.Carry(bytes);
  part.window.Give(nonzeros);
  co_await clock_.After(machine_.glb_latency_cycles);
  ledger_.End(PeLedger::kInGlb, nonzeros);
  done.Done();
}

Process TimedMemory::Write(Count room, double bytes, Latch& done) {
  done.Expect();
  ledger_.Begin(PeLedger::kWrites);
  co_await dram_.Carry(bytes, Link::Priority::kUsual);
  ledger_.End(PeLedger::kWrites);
  output_room_.Give(room);
  done.Done();
}

}  // namespace tailors::internal
