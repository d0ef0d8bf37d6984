// The time of one gang, by the recurrence of docs/schedule.md.
//
// The holdings are dealt to the PEs and sent. Then each column in turn goes to the least busy PE of
// every holding that it meets: it waits until those PEs have room, is sent, and is worked on. That
// gives each block's start and end, on the assumption that tails never compete for the GLB's port
// or DRAM and that outputs never wait. A Timeline then adds the time for both.
#include "tailors/dataflow/inner/time/gang_time.h"

#include <algorithm>
#include <array>

#include "tailors/dataflow/inner/gangs/rules.h"
#include "tailors/dataflow/inner/time/timeline.h"

namespace tailors::internal::inner {
namespace {

// A time, and what it would be if transfers took none.
struct Moment {
  double real = 0;
  double ideal = 0;
};

Moment Later(Moment x, Moment y) { return {std::max(x.real, y.real), std::max(x.ideal, y.ideal)}; }

class GangRecurrence {
 public:
  GangRecurrence(const GangLoad& load, const Architecture& architecture)
      : load_(load),
        machine_(architecture),
        capacity_(static_cast<double>(architecture.capacities.pe_b)) {}

  GangTime Run() {
    size_t blocks = 0;
    for (const ColumnLoad& column : load_.columns) blocks += column.steps.size();
    queued_.reserve(blocks);
    timeline_.Reserve(blocks + 2 * (load_.columns.size() + load_.holdings.size()));
    SendHoldings();
    for (const ColumnLoad& column : load_.columns) {
      jobs_.clear();
      double all_steps = 0;
      for (size_t i = 0; i < column.steps.size(); ++i) {
        const auto steps = static_cast<double>(column.steps[i]);
        Deal(column, static_cast<Index>(column.first_holding + i), steps * column.share_of_steps);
        all_steps += steps;
      }
      WaitForRoom(column);
      SendColumn(column, all_steps);
    }
    Moment end;
    for (const Pe& pe : pes_) end = Later(end, pe.free);
    const Demand total = timeline_.Total();
    time_.cycles = timeline_.Stretched(end.real, load_.output_room_cycles);
    time_.dram = total.reads + total.outputs;
    time_.glb = total.glb;
    time_.compute = end.ideal;
    return time_;
  }

 private:
  struct Pe {
    Moment free;
    // The room in its buffer for B that is taken by columns not yet known to have left.
    double taken = 0;
    Index oldest = kMaxIndex;  // Those columns form a linked list in `queued_`.
    Index newest = kMaxIndex;
    const ColumnLoad* last_column = nullptr;
  };

  // A column in one PE's buffer.
  struct Queued {
    Moment leaves;
    double room = 0;
    Index next = kMaxIndex;
  };

  // The share of a block that one PE gets. It is below 1 only if the column has several pieces or
  // merged tiles.
  struct Job {
    Index pe = 0;
    Index holding = 0;
    double share = 1;
  };

  // Sends a transfer that is asked for at time `asked`, and returns when all of it has reached the
  // PEs. `operand` is Demand::paced_a or Demand::paced_b.
  double Send(double asked, const Transfer& transfer, double Demand::*operand) {
    const double start = std::max(port_free_, asked);
    port_free_ = start + transfer.glb;
    timeline_.Add(start, port_free_, {.glb = transfer.glb});
    if (transfer.bumped == 0) return port_free_ + machine_.glb_latency_cycles;
    Demand demand{.reads = transfer.dram};
    demand.*operand = transfer.paced;
    const double read = std::max(window_free_.*operand, asked);
    window_free_.*operand = read + transfer.paced;
    dram_free_ = std::max(dram_free_, asked) + transfer.dram;
    // Refills that fill the FIFO region are asked for at once, so on average the last one is asked
    // for half a round trip before the region has caught up.
    const double last_asked =
        std::max(dram_free_, window_free_.*operand - machine_.dram_latency_cycles / 2);
    timeline_.Add(read, std::max(dram_free_, window_free_.*operand), demand);
    const double through_port = asked + transfer.glb * transfer.bumped / transfer.nonzeros;
    return std::max(port_free_, std::max(last_asked, through_port) + machine_.dram_latency_cycles) +
           machine_.glb_latency_cycles;
  }

  void SendHoldings() {
    std::vector<Claim> claims;
    claims.reserve(load_.holdings.size());
    for (const HoldingLoad& holding : load_.holdings) claims.push_back({0, 0, holding.nonzeros});
    for (const ColumnLoad& column : load_.columns) {
      for (size_t i = 0; i < column.steps.size(); ++i) {
        Claim& claim = claims[column.first_holding + i];
        claim.steps += static_cast<double>(column.steps[i]) * column.share_of_steps;
        claim.blocks += static_cast<Count>(column.pieces);
      }
    }
    dealt_ = DealPes(claims, machine_);
    pes_.resize(dealt_.empty() ? 0 : dealt_.back().end);
    for (size_t i = 0; i < claims.size(); ++i) {
      const Transfer& head = load_.holdings[i].head;
      const double arrival = head.nonzeros > 0 ? Send(0, head, &Demand::paced_a) : 0;
      for (Index pe = dealt_[i].begin; pe < dealt_[i].end; ++pe) pes_[pe].free.real = arrival;
      time_.steps += claims[i].steps;
      time_.copied_nonzeros += head.nonzeros * (dealt_[i].size() - 1);
    }
    for (const Pe& pe : pes_) promised_.push_back(pe.free.real);
  }

  // The first of the PEs in `holders` that are free soonest. The loop keeps four independent
  // minima, so that the host can overlap the comparisons.
  Index LeastBusy(Span holders) const {
    if (holders.size() == 1) return holders.begin;
    const double* const promised = promised_.data();
    std::array<double, 4> soonest{};
    soonest.fill(promised[holders.begin]);
    Index pe = holders.begin;
    for (; pe + soonest.size() <= holders.end; pe += 4) {
      for (size_t i = 0; i < soonest.size(); ++i)
        soonest[i] = std::min(soonest[i], promised[pe + i]);
    }
    for (; pe < holders.end; ++pe) soonest[0] = std::min(soonest[0], promised[pe]);
    const double least = std::ranges::min(soonest);
    for (pe = holders.begin; promised[pe] > least;) ++pe;
    return pe;
  }

  // Chooses the PEs for the block of one holding and one column. If the column has many pieces,
  // they are dealt in a few equal lots, and not one by one.
  void Deal(const ColumnLoad& column, Index holding, double steps) {
    constexpr Index kFewHolders = 8;
    constexpr double kLotsPerHolder = 3;
    const Span holders = dealt_[holding];
    const double work = steps + load_.holdings[holding].tail.nonzeros * column.pieces;
    const auto promise = [&](Index pe, double part) {
      promised_[pe] = std::max(issued_.real, promised_[pe]) + work * part + 1;
    };
    if (column.pieces < 2 || holders.size() == 1) {
      jobs_.push_back({LeastBusy(holders), holding, 1});
      return promise(jobs_.back().pe, 1);
    }
    const bool few = holders.size() <= kFewHolders;
    const auto lots =
        static_cast<Index>(std::min(column.pieces, holders.size() * (few ? kLotsPerHolder : 1)));
    const double share = 1.0 / lots;
    const auto first_job = static_cast<ptrdiff_t>(jobs_.size());
    for (Index lot = 0, pe = 0; lot < lots; ++lot) {
      pe = lot == 0 || few ? LeastBusy(holders) : pe + 1 < holders.end ? pe + 1 : holders.begin;
      promise(pe, share);
      auto job = few ? std::ranges::find(jobs_.begin() + first_job, jobs_.end(), pe, &Job::pe)
                     : jobs_.end();
      if (job == jobs_.end()) job = jobs_.insert(job, {pe, holding, 0});
      job->share += share;
    }
  }

  // Advances `issued_` until all the jobs' PEs have room for the column. A PE that has two jobs
  // needs the room only once.
  void WaitForRoom(const ColumnLoad& column) {
    constexpr double kRounding = 1e-3;
    for (const Job& job : jobs_) {
      Pe& pe = pes_[job.pe];
      if (std::exchange(pe.last_column, &column) == &column) continue;
      const double room = std::min(capacity_, column.room * job.share);
      pe.taken += room;
      // Merged columns are sent as soon as the first has room. The others follow as room is freed.
      const double later =
          column.one_tile ? 0 : room - room / std::max(1.0, column.pieces * job.share);
      for (; pe.taken - later > capacity_ + kRounding && pe.oldest != kMaxIndex;
           pe.oldest = queued_[pe.oldest].next) {
        issued_ = Later(issued_, queued_[pe.oldest].leaves);
        pe.taken -= queued_[pe.oldest].room;
      }
      const auto place = static_cast<Index>(queued_.size());
      (pe.oldest == kMaxIndex ? pe.oldest : queued_[pe.newest].next) = place;
      pe.newest = place;
      queued_.push_back({{}, room});
    }
  }

  // Sends the column, and works out when each job's PE finishes it.
  void SendColumn(const ColumnLoad& column, double all_steps) {
    const Moment issued = issued_;
    const auto reads = static_cast<double>(machine_.glb_multicast ? 1 : column.steps.size());
    const Transfer all = column.fill * reads;
    const double last_arrival = Send(issued.real, all, &Demand::paced_b);
    const double sending = std::max(all.glb, all.paced) / column.pieces;  // For each piece.
    const double between_reads = machine_.glb_multicast ? 0 : sending / reads;
    // A buffer that holds only one piece waits for each in turn.
    const double fitting = capacity_ / column.room * column.pieces;
    const double refill = fitting < 2 ? sending + MeanLatency(all, machine_) : 0;
    const double work_per_step = column.share_of_steps / column.pieces;
    const double outputs_per_step = Ratio(column.output_cycles, all_steps);
    const double outputs_per_block =
        all_steps > 0 ? 0 : Ratio(column.output_cycles, column.steps.size());

    for (const Job& job : jobs_) {
      const HoldingLoad& holding = load_.holdings[job.holding];
      const size_t place = job.holding - column.first_holding;
      const auto steps = static_cast<double>(column.steps[place]);
      const double pieces = column.pieces * job.share;
      const double work = steps * work_per_step;
      double one = work;  // The time for one piece, with the waits for tails.
      Demand demand{.outputs = (steps * outputs_per_step + outputs_per_block) * job.share};
      if (holding.tail.nonzeros > 0 || column.tail.nonzeros > 0) {
        const Transfer b_tail = column.tail * ((holding.rows - 1) / column.pieces);
        const double on_a = work * Ratio(holding.tail.nonzeros, holding.nonzeros);
        const double on_b =
            b_tail.nonzeros > 0 ? (work - on_a) * column.tail.nonzeros / column.fill.nonzeros : 0;
        // First the heads, then A's tail, and then B's.
        one = TimeWithTail(work - on_a - on_b, on_a, holding.tail, load_.a_window, machine_) +
              TimeWithTail(0, on_b, b_tail, load_.b_window, machine_);
        demand = {pieces * (holding.tail.glb + b_tail.glb),
                  pieces * (holding.tail.dram + b_tail.dram), demand.outputs,
                  pieces * holding.tail.paced, pieces * b_tail.paced};
      }

      Pe& pe = pes_[job.pe];
      const double arrival =
          last_arrival - between_reads * (reads - 1 - static_cast<double>(place));
      const double start = std::max(pe.free.real, arrival - sending * (column.pieces - 1));
      pe.free = {std::max(start + pieces * one + (pieces - 1) * refill, arrival + one),
                 std::max(pe.free.ideal, issued.ideal) + pieces * work};
      promised_[job.pe] = pe.free.real;
      queued_[pe.newest].leaves = pe.free;
      timeline_.Add(start, pe.free.real, demand);
      // The next column follows a tile's last piece, which is sent when the one before it has left.
      if (column.one_tile && pieces > 1)
        issued_ = Later(issued_, {pe.free.real - one - refill, pe.free.ideal - work});
    }
  }

  const GangLoad& load_;
  const Architecture& machine_;
  double capacity_;          // A PE's capacity for B.
  std::vector<Span> dealt_;  // The PEs of each holding.
  std::vector<Pe> pes_;
  std::vector<double> promised_;  // When each PE is expected to finish all that it has been dealt.
  std::vector<Queued> queued_;
  std::vector<Job> jobs_;  // Of the current column.
  Timeline timeline_;
  Moment issued_;  // When the last column was asked for.
  double port_free_ = 0;
  double dram_free_ = 0;
  Demand window_free_;  // When each operand's FIFO region in the GLB is next free.
  GangTime time_;
};

}  // namespace

GangTime TimeOfGang(const GangLoad& load, const Architecture& architecture) {
  return GangRecurrence(load, architecture).Run();
}

}  // namespace tailors::internal::inner
