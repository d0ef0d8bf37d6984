// A recurrence over the columns finds when each block begins and ends if no two transfers to single
// PEs get in each other's way and the outputs never wait. The Timeline then pays for both.
#include "tailors/dataflow/inner/gangs/gang_time.h"

#include <algorithm>
#include <cmath>

#include "tailors/dataflow/inner/gangs/rules.h"
#include "tailors/dataflow/inner/gangs/timeline.h"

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
      : load_(load), machine_(architecture) {}

  GangTime Run() {
    SendHoldings();
    for (const ColumnLoad& column : load_.columns) {
      WaitForRoom(column);
      SendColumn(column);
    }
    const Demand total = timeline_.Total();
    time_.cycles = timeline_.Stretched(end_.real, load_.output_room_cycles);
    time_.dram = total.reads + total.outputs;
    time_.glb = total.glb;
    time_.compute = end_.ideal;
    return time_;
  }

 private:
  struct Pe {
    Moment free;
    double taken = 0;  // Of its buffer for B, by the columns that are not known to have left.
    Index oldest = kMaxIndex;  // Those columns, as a list in `queued_`.
    Index newest = kMaxIndex;
    const ColumnLoad* last_column = nullptr;
    double promised = 0;  // When it will be free, once it has the column that is being dealt.
  };

  struct Queued {
    Moment leaves;
    double room = 0;
    Index next = kMaxIndex;
  };

  // A block, or some of a merged column's blocks, and the PE that gets it.
  struct Job {
    Index pe = 0;
    Index holding = 0;
    double share = 1;
  };

  // When a transfer that is asked for at `asked` has reached the PEs.
  double Send(double asked, const Transfer& transfer) {
    const double start = std::max(port_free_, asked);
    port_free_ = start + transfer.glb;
    timeline_.Add(start, port_free_, {.glb = transfer.glb});
    if (transfer.bumped == 0) return port_free_ + machine_.glb_latency_cycles;
    const double read = std::max(dram_free_, asked);
    dram_free_ = read + transfer.paced;
    timeline_.Add(read, dram_free_, {.reads = transfer.dram, .paced_reads = transfer.paced});
    return std::max(port_free_, dram_free_ + machine_.dram_latency_cycles) +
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
      const double arrival = head.nonzeros > 0 ? Send(0, head) : 0;
      for (Index pe = dealt_[i].begin; pe < dealt_[i].end; ++pe) pes_[pe].free.real = arrival;
      time_.steps += claims[i].steps;
      time_.copied_nonzeros += head.nonzeros * (dealt_[i].size() - 1);
    }
  }

  // Deals the column's blocks, and moves `issued_` on to when all their PEs have room.
  void WaitForRoom(const ColumnLoad& column) {
    jobs_.clear();
    const auto capacity = static_cast<double>(machine_.capacities.pe_b);
    const double asked = issued_.real;
    for (size_t i = 0; i < column.steps.size(); ++i) {
      const auto holding = static_cast<Index>(column.first_holding + i);
      const Span holders = dealt_[holding];
      const auto free_at = [&](Index pe) {
        return pes_[pe].last_column == &column ? pes_[pe].promised : pes_[pe].free.real;
      };
      Index chosen = holders.begin;
      for (Index pe = chosen + 1; pe < holders.end; ++pe)
        chosen = free_at(pe) < free_at(chosen) ? pe : chosen;

      const auto parts = static_cast<Index>(std::min<double>(column.pieces, holders.size()));
      const double share = 1.0 / parts;
      for (Index part = 0; part < parts; ++part) {
        jobs_.push_back({chosen, holding, share});
        Pe& pe = pes_[chosen];
        pe.promised = std::max(asked, free_at(chosen)) +
                      static_cast<double>(column.steps[i]) * column.share_of_steps * share;
        if (std::exchange(pe.last_column, &column) != &column)
          Reserve(std::min(capacity, column.room * share), capacity, pe);
        chosen = chosen + 1 < holders.end ? chosen + 1 : holders.begin;
      }
    }
  }

  void Reserve(double room, double capacity, Pe& pe) {
    constexpr double kRounding = 1e-3;
    pe.taken += room;
    for (; pe.taken > capacity + kRounding && pe.oldest != kMaxIndex;
         pe.oldest = queued_[pe.oldest].next) {
      issued_ = Later(issued_, queued_[pe.oldest].leaves);
      pe.taken -= queued_[pe.oldest].room;
    }
    const auto place = static_cast<Index>(queued_.size());
    (pe.oldest == kMaxIndex ? pe.oldest : queued_[pe.newest].next) = place;
    pe.newest = place;
    queued_.push_back({{}, room});
  }

  void SendColumn(const ColumnLoad& column) {
    const auto reads = static_cast<double>(machine_.glb_multicast ? 1 : column.steps.size());
    const Transfer all = column.fill * reads;
    const double last_arrival = Send(issued_.real, all);
    const double sending = std::max(all.glb, all.paced) / column.pieces;  // For each piece.
    // A buffer that holds only one piece waits for each in turn.
    const bool one_at_a_time =
        2 * column.room > column.pieces * static_cast<double>(machine_.capacities.pe_b);
    const double refill = one_at_a_time ? sending + Trip(all) : 0;
    double steps = 0;
    for (const Count block : column.steps) steps += static_cast<double>(block);

    for (const Job& job : jobs_) {
      const HoldingLoad& holding = load_.holdings[job.holding];
      const size_t place = job.holding - column.first_holding;
      const auto block = static_cast<double>(column.steps[place]);
      const double pieces = column.pieces * job.share;
      const double work = block * column.share_of_steps / column.pieces;
      const Transfer b_tail = column.tail * ((holding.rows - 1) / column.pieces);
      const double one =
          PieceTime(work, holding, b_tail, Ratio(column.tail.nonzeros, column.fill.nonzeros));
      const double arrival =
          last_arrival - sending * std::max(0.0, 1 - static_cast<double>(place + 1) / reads);

      Pe& pe = pes_[job.pe];
      const double start = std::max(pe.free.real, arrival - sending * (column.pieces - 1));
      pe.free = {std::max(start + pieces * one + (pieces - 1) * refill, arrival + one),
                 std::max(pe.free.ideal, issued_.ideal) + pieces * work};
      queued_[pe.newest].leaves = pe.free;
      end_ = Later(end_, pe.free);
      const double share = Ratio(block, steps, Ratio(1, column.steps.size())) * job.share;
      timeline_.Add(
          start, pe.free.real,
          {pieces * (holding.tail.glb + b_tail.glb), pieces * (holding.tail.dram + b_tail.dram),
           pieces * (holding.tail.paced + b_tail.paced), column.output_cycles * share});
    }
  }

  // The latencies of a transfer, as a mean over its nonzeros.
  double Trip(const Transfer& transfer) const {
    return machine_.glb_latency_cycles +
           machine_.dram_latency_cycles * Ratio(transfer.bumped, transfer.nonzeros);
  }

  // One piece of B against one holding: first the heads, then A's tail, and then B's.
  double PieceTime(double work, const HoldingLoad& holding, const Transfer& b_tail,
                   double b_tail_share) const {
    if (holding.tail.nonzeros == 0 && b_tail.nonzeros == 0) return work;
    const double on_a_tail = work * Ratio(holding.tail.nonzeros, holding.nonzeros);
    const double on_b_tail = b_tail.nonzeros > 0 ? (work - on_a_tail) * b_tail_share : 0;
    return TimeWithTail(work - on_a_tail - on_b_tail, on_a_tail, holding.tail, load_.a_window) +
           TimeWithTail(0, on_b_tail, b_tail, load_.b_window);
  }

  // A tail comes half a window at a time. Each half is asked for again once it has been used, and
  // the first two while the PE works on the head.
  double TimeWithTail(double on_head, double on_tail, const Transfer& tail, double window) const {
    if (tail.nonzeros <= 0) return on_head + on_tail;
    const double halves = std::min(2.0, window);
    const double refills = std::ceil(tail.nonzeros / std::floor(window / halves));
    const double trip = Trip(tail) + (tail.glb + tail.dram) / refills;
    const double use = on_tail / refills;
    const double period =
        std::max({use, (trip + use) / halves, tail.glb / refills, tail.paced / refills});
    return std::max(on_head, trip) + std::min(refills, halves) * use +
           std::max(0.0, refills - halves) * period;
  }

  const GangLoad& load_;
  const Architecture& machine_;
  std::vector<Span> dealt_;
  std::vector<Pe> pes_;
  std::vector<Queued> queued_;
  std::vector<Job> jobs_;
  Timeline timeline_;
  Moment issued_;  // When the last column was asked for.
  Moment end_;
  double port_free_ = 0;
  double dram_free_ = 0;
  GangTime time_;
};

}  // namespace

GangTime TimeOfGang(const GangLoad& load, const Architecture& architecture) {
  return GangRecurrence(load, architecture).Run();
}

}  // namespace tailors::internal::inner
