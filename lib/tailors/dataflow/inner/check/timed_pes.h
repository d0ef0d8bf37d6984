#ifndef TAILORS_DATAFLOW_INNER_CHECK_TIMED_PES_H_
#define TAILORS_DATAFLOW_INNER_CHECK_TIMED_PES_H_

#include <deque>
#include <memory>

#include "tailors/dataflow/inner/check/planner.h"
#include "tailors/simulator/timed_memory.h"

namespace tailors::internal::inner {

// The PEs of the time simulator, and the sequencer that feeds them.
class TimedPes {
 public:
  // All the arguments must outlive this object.
  TimedPes(Clock& clock, TimedMemory& memory, const Architecture& architecture, NestCounts& counts);

  // `done` opens when the gang's last output has been written. Only then may the next one start.
  Process Run(const PlannedGang& gang, Latch& done);

 private:
  // One PE's work on a block, or on the part of a block that one piece of the column gives.
  struct Job {
    size_t holding = 0;
    const PlannedColumn* column = nullptr;
    double steps = 0;
    Count outputs = 0;
    double output_bytes = 0;
    Count room = 0;  // The room in the PE's buffer that is freed when the job ends.
    std::shared_ptr<Latch> arrived;
  };

  struct Pe {
    std::deque<Job> jobs;  // The first is the one that it works on.
    Count taken = 0;       // The room in use in its buffer for B.
    double backlog = 0;    // The steps that it has yet to take, plus the nonzeros to stream.
    // When the PE will finish the steps that it has begun. `backlog` leaves those out.
    double working_until = 0;
    Count last_piece = 0;  // The number of the last piece that it was sent.
  };

  // One of the three phases of a job: the work on the heads, on A's tail, or on B's tail. A tail
  // streams through a FIFO region.
  struct Stretch {
    double steps = 0;
    Side side = Side::kA;
    Parcel tail{};
    Count streamed = 0;  // The nonzeros to stream, with repeats of the tail.
    Count refill = 1;    // The nonzeros in each refill.
    Count ahead = 0;     // How many refills fit in the FIFO region.
  };

  void SendHoldings(const PlannedGang& gang, Latch& done);
  static Process Await(Latch& arrived, Latch& done, std::shared_ptr<Latch> owner = nullptr);
  Count PiecesOf(const PlannedColumn& column) const;
  Pe* LeastBusy(size_t holding, Count room);
  Job JobOf(const PlannedColumn& column, size_t block, Count first, Count last);
  Process MoveSpills(Job job, std::shared_ptr<Latch> arrived, Latch& done);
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
  bool has_tails_ = false;
  std::vector<Span> dealt_;
  std::deque<Pe> pes_;
  std::vector<Latch> heads_;  // For each holding, opens when its head has arrived.
  Latch room_freed_;
  Count pieces_sent_ = 0;
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_CHECK_TIMED_PES_H_
