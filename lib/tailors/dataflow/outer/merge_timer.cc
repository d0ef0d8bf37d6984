// A short phase is followed through the machine's queues (gathering/row_timer.h). That takes about
// a microsecond for a row that has several pieces, which is too slow for a long phase. In a long
// phase, each row takes its room and its PE as if DRAM and the GLB's port were always free, which
// still shows a hub that holds up the end. A Timeline then lengthens the phase where the transfers
// compete.
#include "tailors/dataflow/outer/merge_timer.h"

#include "tailors/base/job.h"
#include "tailors/dataflow/gathering/rules.h"
#include "tailors/dataflow/gathering/timed_pool.h"
#include "tailors/dataflow/outer/paced.h"

namespace tailors::internal::outer {
namespace {

constexpr Count kMostPiecesFollowed = 32'768;
// A row that lasts over 1 / kSlices of the phase is put on the timeline by itself.
constexpr Count kSlices = 256;

// Some rows, from when the first begins until the last ends. The sums are over all of them.
struct RowGroup {
  Count start = kSaturated;
  Count end = 0;
  Count rows = 0;
  Count pointers = 0;
  Count steps = 0;
  Count pieces = 0;
  double waiting = 0;  // For round trips: on a PE, or while a PE stood free.
};

// Times a long phase, as if no transfer had to queue for DRAM or the GLB's port.
class UnloadedMachine {
 public:
  UnloadedMachine(const RowLoad& load, const Architecture& machine, const RowGroup& all)
      : load_(load),
        machine_(machine),
        buffers_(GatheringBuffers(machine)),
        all_(all),
        piece_(GatherPiece(machine)),
        trip_(machine.dram_latency_cycles + machine.glb_latency_cycles),
        transfer_(load.b_bytes *
                  (1 / machine.dram_bytes_per_cycle + 1 / machine.glb_bytes_per_cycle)),
        room_(GatherRoom(machine)),
        pes_(machine.pes) {}

  TimedRows Time(std::span<const StreamedRow> rows) && {
    const Count even = all_.steps / machine_.pes;
    TimedRows timed{Timeline(static_cast<double>(even)), static_cast<double>(even),
                    load_.output_room_cycles};
    Count last_end = 0;
    Count steps_before = 0;
    size_t next = 0;
    for (const BatchLoad& batch : load_.batches) {
      StopIfAsked();
      RowGroup short_rows;
      for (; next < batch.end; ++next) {
        const StreamedRow row = rows[next];
        const bool is_long = row.steps > even / kSlices + piece_;
        RowGroup alone;
        last_end = std::max(last_end, Run(row, is_long ? alone : short_rows));
        if (!is_long) {
          steps_before += row.steps;
          continue;
        }
        Add(alone, batch, timed.timeline);
        timed.compute = std::max(timed.compute, Ratio(steps_before, machine_.pes) + row.steps);
        steps_before += row.steps;
      }
      if (short_rows.rows > 0) Add(short_rows, batch, timed.timeline);
    }
    timed.timeline.End(static_cast<double>(last_end));
    return timed;
  }

 private:
  // Adds the row to `group`, and returns when it ends. It fetches its pointers, and then its first
  // piece. A PE asks for each further piece as it begins the one before.
  Count Run(StreamedRow row, RowGroup& group) {
    const Count room = RoomOfRow(row.steps, machine_);
    const auto first_piece = static_cast<Index>(std::min<Count>(row.steps, piece_));
    const Index further = (row.steps - 1) / static_cast<Index>(piece_);
    const double fetch = trip_ + transfer_ * first_piece;
    const Count ready = room_.Take(room) + RoundedToNearest(trip_ + fetch);
    const Count free = pes_.Take(1);
    const Count start = std::max(ready, free);
    const double stalls = further * std::max(0.0, fetch - first_piece);
    const Count end = start + row.steps + RoundedDown(stalls);
    pes_.Give(1, end);
    room_.Give(room, end);
    group = {std::min(group.start, start),
             std::max(group.end, end),
             group.rows + 1,
             group.pointers + row.nonzeros,
             group.steps + row.steps,
             group.pieces + 1 + further,
             group.waiting + stalls + static_cast<double>(static_cast<int64_t>(start - free))};
    return end;
  }

  void Add(const RowGroup& group, const BatchLoad& batch, Timeline& timeline) const {
    const auto real = [](Count count) { return static_cast<double>(count); };
    const double steps = real(group.steps);
    const double pointer_bytes = load_.a_bytes * real(group.pointers);
    const double for_dram = group.waiting * Ratio(machine_.dram_latency_cycles, trip_, 1);
    timeline.Add(real(group.start), real(group.end),
                 {.glb = batch.port * steps + pointer_bytes / machine_.glb_bytes_per_cycle,
                  .reads = (load_.b_bytes * steps + pointer_bytes) / machine_.dram_bytes_per_cycle,
                  .outputs = batch.outputs * steps,
                  .output_noise = batch.output_noise * steps,
                  .paced_a = PacedBy(buffers_.glb_a, real(group.pointers), pointer_bytes,
                                     real(group.rows), real(all_.pointers), machine_),
                  .paced_b = PacedBy(buffers_.glb_b, steps, load_.b_bytes * steps,
                                     real(group.pieces), real(all_.steps), machine_),
                  .working = steps,
                  .awaiting_dram = for_dram,
                  .awaiting_glb = group.waiting - for_dram});
  }

  const RowLoad& load_;
  const Architecture& machine_;
  Buffers buffers_;
  RowGroup all_;
  Count piece_;
  double trip_;      // To DRAM, through the GLB.
  double transfer_;  // Of one partial output.
  TimedPool room_;
  TimedPool pes_;
};

}  // namespace

TimedRows TimeMerging(std::span<const StreamedRow> rows, RowLoad load,
                      const Architecture& machine) {
  RowGroup all;
  for (const StreamedRow& row : rows) {
    all.pointers += row.nonzeros;
    all.steps += row.steps;
  }
  if (rows.size() + all.steps / GatherPiece(machine) > kMostPiecesFollowed)
    return UnloadedMachine(load, machine, all).Time(rows);
  load.rows.assign(rows.begin(), rows.end());
  for (const StreamedRow& row : rows) load.missed.push_back(row.steps);
  return TimeRows(load, machine);
}

}  // namespace tailors::internal::outer
