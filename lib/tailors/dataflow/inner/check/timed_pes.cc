// Runs one gang in the time simulator, with a coroutine for the sequencer and one for each busy PE.
//
// The sequencer, Run(), sends the holdings, and then each piece of each column to the least busy PE
// of every holding that it meets, once those PEs have room. Each PE, in Work(), takes its jobs in
// order. It waits for their data, streams any tails in refills, and writes outputs as it makes
// them.
#include "tailors/dataflow/inner/check/timed_pes.h"

#include "tailors/dataflow/inner/gangs/rules.h"

namespace tailors::internal::inner {
namespace {

// Outputs leave a PE in bursts of one GLB word. A job with many outputs uses about this many larger
// bursts instead, only so that there are fewer events to simulate.
constexpr Count kBurstsPerJob = 32;

// The outputs that fill one word of the GLB.
Count LeastBurst(const Architecture& machine) {
  return 8 * EnergyTable::kGlbWordBytes / StorageOf(machine).z.buffered_bits();
}

// Whether a block has any steps to take, or a tail to stream.
bool NeedsAPe(const PlannedGang& gang, const PlannedColumn& column, size_t block) {
  const PlannedHolding& holding = gang.holdings[column.first_holding + block];
  return column.blocks[block].steps > 0 || holding.tail.nonzeros > 0 ||
         (column.tail.nonzeros > 0 && holding.rows > 1);
}

}  // namespace

TimedPes::TimedPes(Clock& clock, TimedMemory& memory, const Architecture& architecture,
                   NestCounts& counts)
    : clock_(clock),
      memory_(memory),
      machine_(architecture),
      buffers_(architecture),
      counts_(counts),
      room_freed_(clock) {}

Count TimedPes::PiecesOf(const PlannedColumn& column) const {
  const auto after = static_cast<double>(&gang_->columns.back() - &column);
  if (const Count pieces =
          PiecesAtTheEnd(column.whole.nonzeros, after, gang_->holdings.size(), machine_);
      pieces > 1 && !has_tails_)
    return pieces;
  return machine_.moving == Moving::kPieces ? CeilDiv(column.whole.nonzeros, buffers_.pe_b.capacity)
                                            : 1;
}

void TimedPes::SendHoldings(const PlannedGang& gang, Latch& done) {
  gang_ = &gang;
  has_tails_ = std::ranges::any_of(
      gang.holdings, [](const PlannedHolding& holding) { return holding.tail.nonzeros > 0; });
  std::vector<Claim> claims;
  claims.reserve(gang.holdings.size());
  for (const PlannedHolding& holding : gang.holdings)
    claims.push_back({0, 0, holding.head.nonzeros + holding.tail.nonzeros});
  for (const PlannedColumn& column : gang.columns) {
    for (size_t i = 0; i < column.blocks.size(); ++i) {
      const Count tails = PiecesOf(column) * gang.holdings[column.first_holding + i].tail.nonzeros;
      claims[column.first_holding + i].work += static_cast<double>(column.blocks[i].steps + tails);
      if (NeedsAPe(gang, column, i)) claims[column.first_holding + i].blocks += PiecesOf(column);
    }
  }
  dealt_ = DealPes(claims, machine_);
  if (!dealt_.empty() && pes_.size() < dealt_.back().end) pes_.resize(dealt_.back().end);
  heads_.assign(claims.size(), Latch(clock_));
  for (size_t i = 0; i < claims.size(); ++i) {
    counts_.glb_a += gang.holdings[i].head.nonzeros;
    memory_.Read(Side::kA, gang.holdings[i].head, heads_[i]);
    Await(heads_[i], done);
  }
}

// Keeps `done` closed until a transfer has arrived, even if no PE waits for it.
Process TimedPes::Await(Latch& arrived, Latch& done, std::shared_ptr<Latch> /*owner*/) {
  done.Expect();
  co_await arrived.Opened();
  done.Done();
}

// The least busy of a holding's PEs that have `room` for the piece that is being sent. A PE is
// passed over if its work exceeds that of the holding's least busy PE by more than the GLB's
// latency. Null if no PE is left, so that the sequencer must wait.
TimedPes::Pe* TimedPes::LeastBusy(size_t holding, Count room) {
  const auto load_of = [&](const Pe& pe) {
    return std::pair(pe.backlog + std::max(0.0, pe.working_until - clock_.now()), pe.taken);
  };
  const auto first = pes_.begin() + dealt_[holding].begin;
  const auto last = pes_.begin() + dealt_[holding].end;
  const double least = load_of(*std::ranges::min_element(first, last, {}, load_of)).first;
  Pe* best = nullptr;
  for (auto at = first; at != last; ++at) {
    Pe& pe = *at;
    if (load_of(pe).first > least + machine_.glb_latency_cycles) continue;
    if (pe.last_piece != pieces_sent_ && pe.taken + room > buffers_.pe_b.capacity) continue;
    if (best == nullptr || load_of(pe) < load_of(*best)) best = &pe;
  }
  return best;
}

// The job of one block for the column's nonzeros from `first` to `last`. A block's work is taken to
// be spread evenly over the column's nonzeros.
TimedPes::Job TimedPes::JobOf(const PlannedColumn& column, size_t block, Count first, Count last) {
  const PlannedBlock& planned = column.blocks[block];
  const auto part = [&](Count all) {
    return static_cast<Count>(Wide{all} * last / column.whole.nonzeros -
                              Wide{all} * first / column.whole.nonzeros);
  };
  const PlannedOutputs outputs{part(planned.outputs.fresh), part(planned.outputs.spilled)};
  counts_.spilled += outputs.spilled;
  counts_.glb_b += part(planned.received.nonzeros);
  return {column.first_holding + block,
          &column,
          static_cast<double>(planned.steps) * Ratio(last - first, column.whole.nonzeros),
          outputs.fresh + outputs.spilled,
          BytesOf(outputs, machine_),
          0,
          nullptr};
}

Process TimedPes::Run(const PlannedGang& gang, Latch& done) {
  done.Expect();
  Latch finished(clock_);
  SendHoldings(gang, finished);
  const Count capacity = buffers_.pe_b.capacity;
  for (const PlannedColumn& column : gang.columns) {
    const Count pieces = PiecesOf(column);
    for (Count piece = 0; piece < pieces; ++piece) {
      const Count size =
          column.whole.nonzeros > capacity ? capacity : CeilDiv(column.whole.nonzeros, pieces);
      const Count first = piece * size;
      const Count last = piece + 1 < pieces ? first + size : column.whole.nonzeros;
      const Count room = std::min(capacity, last - first);
      ++pieces_sent_;
      // No job may start before the piece is sent, and that waits until all its PEs have room.
      std::vector<std::shared_ptr<Latch>> arrivals;
      Job unused;  // The spills of the blocks that need no PE.
      for (size_t block = 0; block < column.blocks.size(); ++block) {
        Job job = JobOf(column, block, first, last);
        if (arrivals.empty() || !machine_.glb_multicast)
          arrivals.emplace_back(std::make_shared<Latch>(clock_))->Expect();
        if (!NeedsAPe(gang, column, block)) {
          unused.outputs += job.outputs;
          unused.output_bytes += job.output_bytes;
          continue;
        }
        Pe* pe = LeastBusy(job.holding, room);
        while (pe == nullptr) {
          room_freed_.Expect();
          co_await room_freed_.Opened();
          pe = LeastBusy(job.holding, room);
        }
        job.arrived = arrivals.back();
        Enqueue(std::move(job), room, *pe, finished);
      }
      for (size_t i = 0; i < arrivals.size(); ++i) {
        const bool whole = machine_.glb_multicast || pieces > 1;
        memory_.Read(Side::kB, whole ? column.whole.Part(first, last) : column.blocks[i].received,
                     *arrivals[i]);
        arrivals[i]->Done();
        Await(*arrivals[i], finished, arrivals[i]);
      }
      if (unused.outputs > 0) MoveSpills(unused, arrivals.back(), finished);
    }
  }
  co_await finished.Opened();
  counts_.spilled += gang.at_the_end.spilled;
  memory_.Write(0, BytesOf(gang.at_the_end, machine_), done);
  done.Done();
}

// Moves the spills of the blocks that need no PE, once their column has passed.
Process TimedPes::MoveSpills(Job job, std::shared_ptr<Latch> arrived, Latch& done) {
  done.Expect();
  co_await arrived->Opened();
  for (Count left = job.outputs; left > 0;) {
    const Count burst = std::min(left, CeilDiv(machine_.OutputCapacity(), machine_.pes));
    co_await memory_.RoomFor(burst);
    memory_.Write(burst, job.output_bytes * Ratio(burst, job.outputs), done);
    left -= burst;
  }
  done.Done();
}

void TimedPes::Enqueue(Job job, Count room, Pe& pe, Latch& done) {
  // A PE that has two holdings gets a piece once, and keeps it until the second job ends.
  if (std::exchange(pe.last_piece, pieces_sent_) == pieces_sent_) {
    pe.jobs.back().room = 0;
  } else {
    pe.taken += room;
  }
  job.room = room;
  for (const Stretch& stretch : StretchesOf(job))
    pe.backlog += stretch.steps + static_cast<double>(stretch.streamed);
  pe.jobs.push_back(std::move(job));
  if (pe.jobs.size() == 1) Work(pe, done);
}

std::array<TimedPes::Stretch, 3> TimedPes::StretchesOf(const Job& job) const {
  const PlannedHolding& holding = gang_->holdings[job.holding];
  const Parcel& b_tail = job.column->tail;
  const Count b_streamed = b_tail.nonzeros * (holding.rows - 1);
  const double on_a =
      job.steps * Ratio(holding.tail.nonzeros, holding.head.nonzeros + holding.tail.nonzeros);
  const double on_b =
      (job.steps - on_a) * Ratio(b_streamed > 0 ? b_tail.nonzeros : 0, job.column->whole.nonzeros);
  const auto ahead = [](const BufferSpec& buffer) { return std::min<Count>(2, buffer.Window()); };
  return {{{job.steps - on_a - on_b},
           {on_a, Side::kA, holding.tail, holding.tail.nonzeros, buffers_.pe_a.PeRefill(),
            ahead(buffers_.pe_a)},
           {on_b, Side::kB, b_tail, b_streamed, buffers_.pe_b.PeRefill(), ahead(buffers_.pe_b)}}};
}

// Asks for the refill of a tail that has this `number`, unless the tail has ended before it.
void TimedPes::Refill(const Stretch& stretch, Count number, std::span<Latch> halves) {
  const Count first = number * stretch.refill;
  if (first >= stretch.streamed) return;
  const Parcel parcel =
      stretch.tail.Part(first, std::min(stretch.streamed, first + stretch.refill));
  (stretch.side == Side::kA ? counts_.glb_a : counts_.glb_b) += parcel.nonzeros;
  memory_.Read(stretch.side, parcel, halves[number % stretch.ahead]);
}

Process TimedPes::Work(Pe& pe, Latch& done) {
  done.Expect();
  PeLedger& ledger = memory_.ledger();
  std::vector<Latch> halves(2, Latch(clock_));
  for (; !pe.jobs.empty(); pe.jobs.pop_front()) {
    const Job& job = pe.jobs.front();
    co_await ledger.While(PeLedger::kAwaitingData, heads_[job.holding].Opened());
    co_await ledger.While(PeLedger::kAwaitingData, job.arrived->Opened());
    const std::array<Stretch, 3> stretches = StretchesOf(job);
    const Count burst = std::min(std::max(LeastBurst(machine_), job.outputs / kBurstsPerJob),
                                 CeilDiv(machine_.OutputCapacity(), machine_.pes));
    double steps_taken = 0;
    Count written = 0;
    for (const Stretch& stretch : stretches) {
      // A's first refills are on their way while the PE works on the heads.
      const bool heads = &stretch == stretches.data();
      const Stretch& next = heads ? stretches[1] : stretch;
      for (Count i = 0; i < next.ahead && &stretch != &stretches[1]; ++i) Refill(next, i, halves);

      const Count parts =
          heads ? 1 + job.outputs / burst : CeilDiv(stretch.streamed, stretch.refill);
      for (Count part = 0; part < parts; ++part) {
        if (!heads)
          co_await ledger.While(PeLedger::kAwaitingData, halves[part % stretch.ahead].Opened());
        pe.backlog -=
            (stretch.steps + static_cast<double>(stretch.streamed)) / static_cast<double>(parts);
        pe.working_until = clock_.now() + Ratio(stretch.steps, parts);
        co_await ledger.While(PeLedger::kWorking, clock_.After(Ratio(stretch.steps, parts)));
        if (!heads) Refill(stretch, part + stretch.ahead, halves);
        steps_taken += Ratio(stretch.steps, parts);

        const double made = static_cast<double>(job.outputs) * Ratio(steps_taken, job.steps, 1);
        for (; written + burst <= job.outputs && static_cast<double>(written + burst) <= made;
             written += burst) {
          co_await ledger.While(PeLedger::kAwaitingOutputRoom, memory_.RoomFor(burst));
          memory_.Write(burst, job.output_bytes * Ratio(burst, job.outputs), done);
        }
      }
    }
    while (written < job.outputs) {
      const Count rest = std::min(burst, job.outputs - written);
      co_await ledger.While(PeLedger::kAwaitingOutputRoom, memory_.RoomFor(rest));
      memory_.Write(rest, job.output_bytes * Ratio(rest, job.outputs), done);
      written += rest;
    }
    pe.taken -= job.room;
    if (!room_freed_.open()) room_freed_.Done();
  }
  pe.backlog = 0;
  done.Done();
}

}  // namespace tailors::internal::inner
