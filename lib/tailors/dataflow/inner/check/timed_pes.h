#ifndef TAILORS_DATAFLOW_INNER_CHECK_TIMED_PES_H_
#define TAILORS_DATAFLOW_INNER_CHECK_TIMED_PES_H_

#include <deque>
#include <memory>

#include "tailors/dataflow/inner/check/planner.h"
#include "tailors/simulator/timed_memory.h"

namespace tailors::internal::inner {

// The PEs, and the sequencer that feeds them, in time.
class TimedPes {
 public:
  // All must outlive it.
  TimedPes(Clock& clock, TimedMemory& memory, const Architecture& architecture, NestCounts& counts);

  // `done` opens when the gang's last output has been written. Only then may the next one start.
  Process Run(const PlannedGang& gang, Latch& done);

 private:
  // A block, or its part of one piece of the column.
  struct Job {
    size_t holding = 0;
    const PlannedColumn* column = nullptr;
    double steps = 0;
    Count outputs = 0;
    double output_bytes = 0;
    Count room = 0;  // What its end frees of the PE's buffer.
    std::shared_ptr<Latch> arrived;
  };

  struct Pe {
    std::deque<Job> jobs;  // The first is the one that it works on.
    Count taken = 0;       // Of its buffer for B.
    double backlog = 0;    // Steps to take, and nonzeros to stream.
    Count last_piece = 0;
  };

  // A stretch of a job: the heads, or a tail that streams through a FIFO region.
  struct Stretch {
    double steps = 0;
    Side side = Side::kA;
    Parcel tail{};
    Count streamed = 0;
    Count refill = 1;
    Count ahead = 0;  // The refills that fit in the region.
  };

  void SendHoldings(const PlannedGang& gang);
  Count PiecesOf(const PlannedColumn& column) const;
  Pe& LeastBusy(size_t holding);
  Job JobOf(const PlannedColumn& column, size_t block, Count first, Count last);
  void Enqueue(Job job, Count room, Pe& pe, Latch& done);
  std::array<Stretch, 3> StretchesOf(const Job& job) const;
  void Refill(const Stretch& stretch, Count number, std::span<Latch> halves);
  Process Work(Pe& pe, Latch& done);

  Clock& clock_;
  TimedMemory& memory_;
  const Architecture& machine_;
  Buffers buffers_;
  NestCounts& counts_;

  const PlannedGang* gang_ = nullptr;
  std::vector<Span> dealt_;
  std::deque<Pe> pes_;
  std::vector<Latch> heads_;  // For each holding.
  Latch room_freed_;
  Count pieces_sent_ = 0;
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_CHECK_TIMED_PES_H_
