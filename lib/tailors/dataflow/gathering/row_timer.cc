// By the rules of rules.h, each row of A in turn takes room in the PEs' buffers, reads its nonzeros
// and then the first piece of what it gathers. Rows take the PEs in the order in which their data
// comes, and give back both the PE and the room when they end. A small buffer therefore limits how
// many rows can be on their way at once.
//
// Two things keep this quick. Consecutive rows are read together, as a *lot*, as long as that is a
// small part of every buffer. And where rows have very many pieces, one piece stands for several,
// and is timed in slow motion (read_queues.h).
#include "tailors/dataflow/gathering/row_timer.h"

#include <numeric>

#include "tailors/base/job.h"
#include "tailors/dataflow/gathering/read_queues.h"
#include "tailors/dataflow/gathering/rules.h"
#include "tailors/dataflow/gathering/timed_pool.h"

namespace tailors::internal {
namespace {

constexpr Count kLotsInABuffer = 16;
constexpr Count kLotsInAStay = 256;
// Slow motion limits the pieces and refills that are timed in a stay to about this many, plus one
// for each row.
constexpr Count kMostReads = 16'384;
constexpr Count kFewestPiecesInARow = 4;

double Real(Count count) { return static_cast<double>(static_cast<int64_t>(count)); }

// A Timeline adds the waits for room for outputs afterwards, by slowing all rows alike. That is
// wrong for pieces that are shorter than a round trip, since they wait for their next data
// meanwhile. So with short pieces, RowTimer adds those waits itself.
bool HasShortPieces(const Architecture& machine) {
  return Real(GatherPiece(machine)) < machine.dram_latency_cycles + machine.glb_latency_cycles;
}

struct RowTotals {
  explicit RowTotals(const RowLoad& load) : nonzeros(load.last_nonzeros) {
    for (const StreamedRow& row : load.rows) {
      steps += row.steps;
      nonzeros += row.nonzeros;
    }
  }

  Count nonzeros;
  Count steps = 0;
};

// The most pieces or refills that one may stand for.
double SlowMotionOf(const RowLoad& load, RowTotals totals, const Architecture& machine) {
  const Buffers buffers = GatheringBuffers(machine);
  const double reads = Ratio(totals.steps, GatherPiece(machine)) +
                       Ratio(totals.nonzeros, buffers.glb_a.GlbRefill()) +
                       Ratio(std::reduce(load.missed.begin(), load.missed.end(), Count{0}),
                             buffers.glb_b.GlbRefill());
  return std::max(1.0, Ratio(reads, kMostReads + load.rows.size()));
}

class RowTimer {
 public:
  RowTimer(const RowLoad& load, RowTotals totals, const Architecture& machine, Timeline& timeline)
      : load_(load),
        machine_(machine),
        timeline_(timeline),
        piece_(GatherPiece(machine)),
        most_weight_(SlowMotionOf(load, totals, machine)),
        long_row_(1 + totals.steps / machine.pes / kLotsInAStay),
        most_in_a_lot_{std::min(GatheringBuffers(machine).glb_a.Window() / kLotsInABuffer,
                                totals.nonzeros / kLotsInAStay),
                       std::min(GatherRoom(machine) / kLotsInABuffer, totals.steps / kLotsInAStay),
                       GatheringBuffers(machine).glb_b.Window() / kLotsInABuffer},
        a_bytes_(load.a_bytes),
        b_cycles_(load.b_bytes / machine.dram_bytes_per_cycle),
        queues_(machine, timeline, most_weight_),
        room_(GatherRoom(machine)),
        pes_(machine.pes) {}

  // Returns when the last row ends.
  double Run() && {
    NextLot();
    for (Count turn = 0;; ++turn) {
      if (turn % 65'536 == 0) StopIfAsked();
      const double next = queues_.next();
      if (!ready_.empty() && pes_.WaitFor(1, RoundedDown(next))) {
        StartRows(RoundedDown(next));
      } else if (lot_.size.nonzeros + lot_.size.room > 0 &&
                 room_.WaitFor(lot_.size.room, RoundedDown(next))) {
        AdmitLot();
      } else if (next >= ReadQueues::kNever) {
        return std::max(now_, end_);
      } else if (const std::optional<Index> owner = queues_.Step(now_ = next);
                 owner && --tasks_[*owner].awaited == 0) {
        Continue(*owner);
      }
    }
  }

 private:
  struct LotSize {
    Count nonzeros = 0;  // Of A.
    Count room = 0;
    Count missed = 0;
  };

  struct Lot {
    Span rows;
    Index batch = 0;
    LotSize size;
  };

  // Some rows that are waiting for reads.
  struct Task {
    enum Kind { kRowsOfA, kHits, kMisses, kPieces };

    // A lot awaits its rows of A. Its rows that miss the GLB, and those that do not, then await
    // their first pieces apart. One row on a PE awaits each of its further pieces.
    Kind kind = kRowsOfA;
    Span rows;
    Index batch = 0;
    Index awaited = 0;  // The reads that have yet to arrive.
    Count waiting = 0;  // How many of `rows` belong to it.
    double since = 0;
    double share_of_dram = 0;  // The share of its wait that is charged to DRAM.
    // For kPieces: the multiplies that have been begun, and the missed nonzeros that are carried
    // over to the next piece.
    Count begun = 0;
    double owed = 0.5;
  };

  Count MissedOf(Index row) const { return load_.missed.empty() ? 0 : load_.missed[row]; }
  // A row's misses are spread evenly over its pieces.
  Count MissedFirst(Index row) const {
    const Count multiplies = load_.rows[row].steps;
    return multiplies <= piece_ ? MissedOf(row) : MissedOf(row) * piece_ / multiplies;
  }

  Index NewTask(const Task& task) {
    if (unused_.empty()) {
      tasks_.push_back(task);
      return static_cast<Index>(tasks_.size() - 1);
    }
    const Index place = unused_.back();
    unused_.pop_back();
    tasks_[place] = task;
    return place;
  }

  // Moves `lot_` on. The last lot has no rows, but only the nonzeros of A that gather nothing.
  void NextLot() {
    const Index first = lot_.rows.end;
    if (first == load_.rows.size()) {
      lot_ = {{first, first}, 0, {std::exchange(sent_the_last_, true) ? 0 : load_.last_nonzeros}};
      return;
    }
    lot_ = {{first, first}, lot_.batch + (first == load_.batches[lot_.batch].end ? 1U : 0U), {}};
    for (Index& i = lot_.rows.end; i < load_.batches[lot_.batch].end; ++i) {
      const LotSize size{lot_.size.nonzeros + load_.rows[i].nonzeros,
                         lot_.size.room + RoomOfRow(load_.rows[i].steps, machine_),
                         lot_.size.missed + MissedOf(i)};
      // A row that fetches no nonzeros of A must not wait with one that does.
      if (i > first && (load_.rows[i].nonzeros == 0) != (lot_.size.nonzeros == 0)) return;
      if (i > first && (size.nonzeros > most_in_a_lot_.nonzeros ||
                        size.room > most_in_a_lot_.room || size.missed > most_in_a_lot_.missed))
        return;
      lot_.size = size;
    }
  }

  double ShareOfDram() const {
    return Ratio(machine_.dram_latency_cycles,
                 machine_.dram_latency_cycles + machine_.glb_latency_cycles, 1);
  }

  void AdmitLot() {
    now_ = std::max(now_, Real(room_.Take(lot_.size.room)));
    const Index task = NewTask({Task::kRowsOfA, lot_.rows, lot_.batch, 1,
                                std::max<Count>(1, lot_.rows.size()), now_, ShareOfDram()});
    if (lot_.size.nonzeros == 0) {
      queues_.Wake(now_, task);
    } else {
      queues_.FromDram(now_, Side::kA,
                       {task, lot_.size.nonzeros, a_bytes_ / machine_.glb_bytes_per_cycle,
                        a_bytes_ / machine_.dram_bytes_per_cycle});
    }
    NextLot();
  }

  void Gather(Index id, Count nonzeros, Count missed, double weight) {
    Task& task = tasks_[id];
    const double port = load_.batches[task.batch].port;
    task.share_of_dram = missed > 0 ? ShareOfDram() : 0;
    task.awaited += (nonzeros > missed ? 1U : 0U) + (missed > 0 ? 1U : 0U);
    if (nonzeros > missed) queues_.FromGlb(now_, {id, nonzeros - missed, port, 0, weight});
    if (missed > 0) queues_.FromDram(now_, Side::kB, {id, missed, port, b_cycles_, weight});
  }

  void GatherFirstPieces(const Task& lot) {
    if (lot.rows.size() == 0)
      timeline_.Add(now_, now_,
                    {.outputs = load_.last_outputs, .output_noise = load_.last_output_noise});
    std::array<Count, 2> rows{};
    std::array<Count, 2> nonzeros{};
    Count missed = 0;
    for (Index i = lot.rows.begin; i < lot.rows.end; ++i) {
      const Count own = MissedFirst(i);
      missed += own;
      ++rows[own > 0 ? 1 : 0];
      nonzeros[own > 0 ? 1 : 0] += std::min<Count>(load_.rows[i].steps, piece_);
    }
    if (rows[0] > 0)
      Gather(NewTask({Task::kHits, lot.rows, lot.batch, 0, rows[0], now_}), nonzeros[0], 0, 1);
    if (rows[1] > 0)
      Gather(NewTask({Task::kMisses, lot.rows, lot.batch, 0, rows[1], now_}), nonzeros[1], missed,
             1);
  }

  // All that a task was waiting for has come.
  void Continue(Index id) {
    const Task task = tasks_[id];
    if (const double waited = (now_ - task.since) * Real(task.waiting); waited > 0) {
      timeline_.Add<&Demand::awaiting_dram, &Demand::awaiting_glb>(
          task.since, now_,
          {.awaiting_dram = waited * task.share_of_dram,
           .awaiting_glb = waited * (1 - task.share_of_dram)});
    }
    if (task.kind == Task::kPieces) return BeginPiece(id);
    unused_.push_back(id);
    if (task.kind == Task::kRowsOfA) return GatherFirstPieces(task);
    ready_.emplace_back(task).since = now_;
  }

  void AddWork(double start, double end, Count multiplies, Index batch) {
    const double steps = Real(multiplies);
    timeline_.Add<&Demand::outputs, &Demand::output_noise, &Demand::working>(
        start, end,
        {.outputs = steps * load_.batches[batch].outputs,
         .output_noise = steps * load_.batches[batch].output_noise,
         .working = steps});
    end_ = std::max(end_, end);
  }

  // How long `multiplies` wait for room for their outputs, if they could begin at `start`.
  double WaitForRoom(double start, Count multiplies, Index batch) {
    if (!HasShortPieces(machine_)) return 0;
    const double each = load_.batches[batch].outputs;
    const double wait = queues_.Write(start, each * Real(multiplies)) - load_.output_room_cycles -
                        start - Real(multiplies) / 2;
    if (wait <= 0) return 0;
    timeline_.Add(start, start + wait, {.awaiting_room = wait});
    return wait;
  }

  void GiveRoom(Count room, Count cycle) { room_.Give(room, std::max(cycle, room_.now() + 1)); }

  // Gives PEs to the rows of the first task that is ready, as far as PEs are free by the cycle
  // `limit`. Short rows are recorded together, and give back their room together.
  void StartRows(Count limit) {
    Task& task = ready_.front();
    const Count ready = RoundedToNearest(task.since);
    Count first_start = kSaturated;
    Count last_end = 0;
    Count multiplies = 0;
    for (bool more = true; more && task.waiting > 0 && pes_.WaitFor(1, limit); ++task.rows.begin) {
      const Index i = task.rows.begin;
      if ((MissedFirst(i) > 0) != (task.kind == Task::kMisses)) continue;
      --task.waiting;
      const Count steps = load_.rows[i].steps;
      Count start = std::max(ready, pes_.Take(1));
      if (steps > piece_) {
        queues_.Wake(std::max(now_, Real(start)),
                     NewTask({Task::kPieces, {i, i + 1}, task.batch, 1}));
        more = false;
        continue;
      }
      start += RoundedToNearest(WaitForRoom(Real(start), steps, task.batch));
      pes_.Give(1, start + steps);
      if (steps > long_row_) {
        AddWork(Real(start), Real(start + steps), steps, task.batch);
        GiveRoom(steps, start + steps);
        continue;
      }
      first_start = std::min(first_start, start);
      last_end = std::max(last_end, start + steps);
      multiplies += steps;
    }
    if (multiplies > 0) {
      AddWork(Real(first_start), Real(last_end), multiplies, task.batch);
      GiveRoom(multiplies, last_end);
    }
    if (task.waiting == 0) ready_.pop_front();
  }

  // A PE asks for each piece of a row as it begins the one before.
  void BeginPiece(Index id) {
    Task& task = tasks_[id];
    const StreamedRow& row = load_.rows[task.rows.begin];
    const Count left = row.steps - task.begun;
    const Count weight = std::max<Count>(
        1, std::min({RoundedDown(most_weight_), row.steps / piece_ / kFewestPiecesInARow,
                     (left - 1) / piece_}));
    const Count steps = std::min(left, weight * piece_);
    const double start = now_ + WaitForRoom(now_, steps, task.batch);
    const double end = start + Real(steps);
    AddWork(start, end, steps, task.batch);
    if (steps == left) {
      pes_.Give(1, std::max(RoundedToNearest(end), pes_.now() + 1));
      GiveRoom(RoomOfRow(row.steps, machine_), RoundedToNearest(end));
      return unused_.push_back(id);
    }
    task.begun += steps;
    task.since = end;
    task.waiting = task.awaited = 1;
    queues_.Wake(end, id);
    const Count nonzeros = weight > 1 ? piece_ : std::min(piece_, left - steps);
    task.owed += Real(nonzeros) * Ratio(MissedOf(task.rows.begin), row.steps);
    const Count missed = std::min(nonzeros, RoundedDown(task.owed));
    task.owed -= Real(missed);
    Gather(id, nonzeros, missed, Real(weight));
  }

  const RowLoad& load_;
  const Architecture& machine_;
  Timeline& timeline_;
  Count piece_;
  double most_weight_;
  Count long_row_;  // A row with more steps than this is put on the timeline by itself.
  LotSize most_in_a_lot_;
  double a_bytes_;   // Of each nonzero of A.
  double b_cycles_;  // DRAM's time for each nonzero of B.
  ReadQueues queues_;
  TimedPool room_;
  TimedPool pes_;
  Lot lot_;  // The next to get room. It is empty once all have had theirs.
  bool sent_the_last_ = false;
  std::vector<Task> tasks_;
  std::vector<Index> unused_;  // Free places in `tasks_`.
  std::deque<Task> ready_;     // The tasks whose rows have their data, and no PE yet.
  double now_ = 0;
  double end_ = 0;
};

double WithoutTransfers(std::span<const StreamedRow> rows, Count pe_count) {
  TimedPool pes(pe_count);
  Count last_end = 0;
  for (const StreamedRow& row : rows) {
    const Count end = pes.Take(1) + row.steps;
    pes.Give(1, end);
    last_end = std::max(last_end, end);
  }
  return Real(last_end);
}

}  // namespace

TimedRows TimeRows(const RowLoad& load, const Architecture& machine) {
  const double compute = WithoutTransfers(load.rows, machine.pes);
  TimedRows timed{Timeline(compute + machine.dram_latency_cycles), compute,
                  HasShortPieces(machine) ? ReadQueues::kNever : load.output_room_cycles};
  timed.timeline.End(RowTimer(load, RowTotals(load), machine, timed.timeline).Run());
  return timed;
}

}  // namespace tailors::internal
