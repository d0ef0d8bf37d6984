// The time of one gang, by the recurrence of docs/schedule.md.
//
// The holdings are dealt to the PEs and sent. Then each column in turn goes to the least busy PE of
// every holding that needs it: it waits until those PEs have room, is sent, and is worked on. That
// gives each block's start and end, on the assumption that tails never compete for the GLB's port
// or DRAM and that outputs never wait. A Timeline then adds the time for both.
#include "tailors/dataflow/inner/time/gang_time.h"

#include <algorithm>
#include <array>

#include "tailors/dataflow/inner/gangs/rules.h"
#include "tailors/model/timeline.h"

namespace tailors::internal::inner {
namespace {

// A time, and what it would be if transfers took none.
struct Moment {
  double real = 0;
  double ideal = 0;
};

Moment Later(Moment x, Moment y) { return {std::max(x.real, y.real), std::max(x.ideal, y.ideal)}; }

// When some data reaches the PEs, and whether DRAM or the GLB's port was the last to carry it.
struct Arrival {
  double time = 0;
  bool late_from_dram = false;
};

// Calls visit(holding, steps) for each block of a column that needs a PE, in order. `tailed` lists
// the holdings that have a tail.
template <typename Visit>
void ForEachJob(const GangLoad& load, std::span<const Index> tailed, const ColumnLoad& column,
                Visit visit) {
  const double sign = NoiseIn(load.half, 1);
  auto block = column.blocks.begin();
  const auto visit_block = [&] {
    const double steps =
        static_cast<double>(static_cast<int64_t>(block->steps)) + sign * block->noise;
    visit(block->holding - load.first_holding, std::max(0.0, steps) * column.share_of_steps);
    ++block;
  };
  // Visits the blocks up to a holding that streams a tail, and that holding even if it has no
  // steps.
  const auto visit_up_to = [&](Index holding) {
    bool found = false;
    while (block != column.blocks.end() && block->holding - load.first_holding <= holding) {
      found = block->holding - load.first_holding == holding;
      visit_block();
    }
    if (!found) visit(holding, 0.0);
  };
  if (column.tail.nonzeros > 0) {
    for (Index i = column.holdings.begin; i < column.holdings.end; ++i) {
      if (load.holdings[i].tail.nonzeros > 0 || load.holdings[i].rows > 1) visit_up_to(i);
    }
  } else if (!tailed.empty()) {
    for (auto i = std::ranges::lower_bound(tailed, column.holdings.begin);
         i != tailed.end() && *i < column.holdings.end; ++i)
      visit_up_to(*i);
  }
  while (block != column.blocks.end()) visit_block();
}

class GangRecurrence {
 public:
  GangRecurrence(const GangLoad& load, const Architecture& architecture)
      : load_(load),
        machine_(architecture),
        capacity_(static_cast<double>(architecture.capacities.pe_b)),
        timeline_(DealHoldings()) {}

  GangTime Run() && {
    SendHoldings();
    for (const ColumnLoad& column : load_.columns) {
      jobs_.clear();
      double all_steps = 0;
      ForEachJob(load_, tailed_, column, [&](Index holding, double steps) {
        Deal(column, holding, steps);
        all_steps += steps;
      });
      SendColumn(column, all_steps);
    }
    Moment end{last_arrival_, 0};
    for (const Pe& pe : pes_) end = Later(end, pe.free);
    timeline_.End(end.real);
    for (const Half half : {Half::kBoth, Half::kFirst, Half::kSecond}) {
      GangTime::WithOutputs& own = time_.by_half[static_cast<size_t>(half)];
      own = time_.by_half[static_cast<size_t>(Half::kBoth)];
      if (half != Half::kBoth && !has_output_noise_) continue;
      const auto [cycles, total, waits, prefetched] = timeline_.Stretch(
          load_.output_room_cycles, static_cast<double>(machine_.pes), half, load_.prefetch);
      own = {cycles, total.reads + total.outputs, total.outputs, prefetched};
      if (half != Half::kBoth) continue;
      time_.glb = total.glb;
      time_.waits = waits;
    }
    time_.compute = end.ideal;
    return time_;
  }

 private:
  struct Pe {
    Moment free;
    double received = 0;  // The room that all its columns so far have taken, times their weights.
    // The columns that are not yet known to have left form a linked list in `queued_`.
    Index oldest = kMaxIndex;
    Index newest = kMaxIndex;
    const ColumnLoad* last_column = nullptr;
  };

  // A column in one PE's buffer.
  struct Queued {
    Moment leaves;
    double most_received = 0;  // Pe::received cannot pass this until the column has left.
    Index next = kMaxIndex;
  };

  struct Job {
    Index pe = 0;
    Index holding = 0;
    double steps = 0;
  };

  // Divides the PEs among the holdings. Returns a time that the gang is sure to last.
  double DealHoldings() {
    std::vector<Claim> claims;
    claims.reserve(load_.holdings.size());
    for (const HoldingLoad& holding : load_.holdings) {
      if (holding.tail.nonzeros > 0) tailed_.push_back(static_cast<Index>(claims.size()));
      claims.push_back({0, 0, holding.nonzeros});
    }
    double sending = 0;
    for (const ColumnLoad& column : load_.columns) {
      const auto blocks = static_cast<Count>(std::llround(column.weight));
      ForEachJob(load_, tailed_, column, [&](Index holding, double steps) {
        time_.steps += steps * column.weight;
        claims[holding].work += (steps + load_.holdings[holding].tail.nonzeros) * column.weight;
        claims[holding].blocks += blocks;
      });
      sending += column.fill.glb * column.weight;
    }
    // The pieces of a column have parts of whole steps, whose sum may have been rounded.
    for (Claim& claim : claims) claim.work = std::round(claim.work);
    dealt_ = DealPes(claims, machine_);
    pes_.resize(dealt_.empty() ? 0 : dealt_.back().end);
    promised_.resize(pes_.size());
    return std::max(Ratio(time_.steps, pes_.size()), sending + machine_.glb_latency_cycles);
  }

  // Sends a transfer that is asked for at time `asked`, `weight` times as slowly as it really goes.
  // `operand` is Demand::paced_a or Demand::paced_b.
  Arrival Send(double asked, const Transfer& transfer, double weight, double Demand::*operand) {
    const double start = std::max(port_free_, asked);
    port_free_ = start + transfer.glb * weight;
    timeline_.Add<&Demand::glb>(start, port_free_, {.glb = transfer.glb * weight});
    double from_dram = 0;
    if (transfer.bumped > 0) {
      const double latency = machine_.dram_latency_cycles * weight;
      Demand demand{.reads = transfer.dram * weight};
      demand.*operand = transfer.paced * weight;
      const double read = std::max(window_free_.*operand, asked);
      window_free_.*operand = read + demand.*operand;
      dram_free_ = std::max(dram_free_, asked) + demand.reads;
      // Refills that fill the FIFO region are asked for at once, so on average the last one is
      // asked for half a round trip before the region has caught up. The exact lead is known if all
      // transfers since the region was last empty were asked for at the same time.
      double before = latency / 2;
      if (read == asked) {
        together_since_.*operand = asked;
        rounds_.*operand = 0;
      }
      rounds_.*operand += transfer.rounds;
      if (together_since_.*operand == asked && weight == 1) {
        constexpr double kRounding = 1e-6;
        before = (rounds_.*operand - std::floor(rounds_.*operand - kRounding)) * transfer.paced /
                 transfer.rounds;
      }
      const double last_asked = std::max(dram_free_, window_free_.*operand - before);
      timeline_.Add(read, std::max(dram_free_, window_free_.*operand), demand);
      const double through_port =
          asked + transfer.glb * weight * transfer.bumped / transfer.nonzeros;
      from_dram = std::max(last_asked, through_port) + latency;
    }
    const double carried = std::max(port_free_, from_dram);
    last_arrival_ = std::max(last_arrival_, carried + machine_.glb_latency_cycles);
    return {carried + machine_.glb_latency_cycles * weight, from_dram > port_free_};
  }

  void SendHoldings() {
    for (size_t i = 0; i < dealt_.size(); ++i) {
      const Transfer& head = load_.holdings[i].head;
      heads_.push_back(head.nonzeros > 0 ? Send(0, head, 1, &Demand::paced_a) : Arrival());
      tails_.emplace_back(load_.holdings[i].tail, load_.a_window, machine_);
      time_.refetched -= load_.holdings[i].tail.nonzeros;
      time_.copied_nonzeros += head.nonzeros * (dealt_[i].size() - 1);
    }
  }

  // The first of the PEs in `holders` that are free soonest. The loop keeps four independent
  // minima, so that the host can overlap the comparisons.
  Index LeastBusy(Span holders) const {
    const double* const promised = promised_.data();
    std::array<double, 4> soonest{};
    Index pe = holders.begin;
    if (holders.size() <= 2 * soonest.size()) {
      for (Index other = pe + 1; other < holders.end; ++other)
        pe = promised[other] < promised[pe] ? other : pe;
      return pe;
    }
    soonest.fill(promised[pe]);
    for (; pe + soonest.size() <= holders.end; pe += 4) {
      for (size_t i = 0; i < soonest.size(); ++i)
        soonest[i] = std::min(soonest[i], promised[pe + i]);
    }
    for (; pe < holders.end; ++pe) soonest[0] = std::min(soonest[0], promised[pe]);
    const double least = std::ranges::min(soonest);
    for (pe = holders.begin; promised[pe] > least;) ++pe;
    return pe;
  }

  // When a PE will have room for the column, and no sooner than the last column was asked for.
  double RoomTime(Index pe_index, const ColumnLoad& column) const {
    const Pe& pe = pes_[pe_index];
    double time = issued_.real;
    if (pe.last_column == &column) return time;
    const double received = pe.received + column.room * column.weight;
    for (Index i = pe.oldest; i != kMaxIndex && received > queued_[i].most_received;
         i = queued_[i].next)
      time = std::max(time, queued_[i].leaves.real);
    return time;
  }

  // Of the PEs in `holders` that are within a round trip of the least busy, the first to have room.
  Index ChoosePe(Span holders, const ColumnLoad& column) const {
    Index chosen = LeastBusy(holders);
    if (holders.size() == 1) return chosen;
    std::pair best(RoomTime(chosen, column), promised_[chosen]);
    if (best.first == issued_.real) return chosen;
    const double latest = best.second + machine_.glb_latency_cycles * column.weight;
    for (Index pe = holders.begin; pe < holders.end; ++pe) {
      if (promised_[pe] > latest) continue;
      if (const std::pair own(RoomTime(pe, column), promised_[pe]); own < best)
        std::tie(best, chosen) = std::pair(own, pe);
    }
    return chosen;
  }

  // Chooses the PE for one block, and advances `issued_` until it has room for the column. A PE
  // that has two jobs needs the room only once.
  void Deal(const ColumnLoad& column, Index holding, double steps) {
    constexpr double kRounding = 1e-3;
    const Index chosen = ChoosePe(dealt_[holding], column);
    jobs_.push_back({chosen, holding, steps});
    promised_[chosen] = std::max(issued_.real, promised_[chosen]) +
                        (steps + load_.holdings[holding].tail.nonzeros) * column.weight;
    Pe& pe = pes_[chosen];
    if (std::exchange(pe.last_column, &column) == &column) return;
    const double most_received = pe.received + capacity_ * column.weight + kRounding;
    pe.received += column.room * column.weight;
    while (pe.oldest != kMaxIndex && pe.received > queued_[pe.oldest].most_received) {
      issued_ = Later(issued_, queued_[pe.oldest].leaves);
      unused_.push_back(std::exchange(pe.oldest, queued_[pe.oldest].next));
    }
    if (unused_.empty()) {
      unused_.push_back(static_cast<Index>(queued_.size()));
      queued_.emplace_back();
    }
    const Index place = unused_.back();
    unused_.pop_back();
    (pe.oldest == kMaxIndex ? pe.oldest : queued_[pe.newest].next) = place;
    pe.newest = place;
    queued_[place] = {{}, most_received};
  }

  // Adds to `demand` what a job streams of both tails. Returns the job's time.
  double StreamTails(const ColumnLoad& column, const Job& job, Demand& demand) {
    const HoldingLoad& holding = load_.holdings[job.holding];
    const Transfer b_tail = column.tail * (holding.rows - 1);
    const double on_a = job.steps * Ratio(holding.tail.nonzeros, holding.nonzeros);
    const double on_b =
        b_tail.nonzeros > 0 ? (job.steps - on_a) * column.tail.nonzeros / column.fill.nonzeros : 0;
    time_.refetched += (holding.tail.nonzeros + b_tail.nonzeros) * column.weight;
    // First the heads, then A's tail, and then B's.
    const double time = tails_[job.holding].TimeWith(job.steps - on_a - on_b, on_a) +
                        TailStream(b_tail, load_.b_window, machine_).TimeWith(0, on_b);
    const double bumped =
        Ratio(holding.tail.bumped + b_tail.bumped, holding.tail.nonzeros + b_tail.nonzeros);
    const double in_dram = bumped * machine_.dram_latency_cycles;
    const double share_of_dram = Ratio(in_dram, in_dram + machine_.glb_latency_cycles, bumped);
    demand.Add({.glb = holding.tail.glb + b_tail.glb,
                .reads = holding.tail.dram + b_tail.dram,
                .paced_a = holding.tail.paced,
                .paced_b = b_tail.paced,
                .awaiting_dram = (time - job.steps) * share_of_dram,
                .awaiting_glb = (time - job.steps) * (1 - share_of_dram)},
               column.weight);
    return time;
  }

  // Sends the column, and works out when each job's PE finishes it.
  void SendColumn(const ColumnLoad& column, double all_steps) {
    const double weight = column.weight;
    const double reads = machine_.glb_multicast ? 1 : column.holdings.size();
    const Transfer all = column.fill * reads;
    const Arrival last = Send(issued_.real, all, weight, &Demand::paced_b);
    const double between_reads =
        machine_.glb_multicast ? 0 : weight * std::max(all.glb, all.paced) / reads;
    const double per_step = Ratio(weight, all_steps);
    has_output_noise_ = has_output_noise_ || column.output_noise != 0;
    if (all_steps == 0 && column.output_cycles > 0)
      timeline_.Add(
          last.time, last.time,
          {.outputs = column.output_cycles * weight, .output_noise = column.output_noise * weight});

    for (const Job& job : jobs_) {
      Demand demand{.outputs = job.steps * per_step * column.output_cycles,
                    .output_noise = job.steps * per_step * column.output_noise,
                    .working = job.steps * weight};
      const bool streams =
          load_.holdings[job.holding].tail.nonzeros > 0 || column.tail.nonzeros > 0;
      const double time = weight * (streams ? StreamTails(column, job, demand) : job.steps);

      Pe& pe = pes_[job.pe];
      Arrival data{last.time - between_reads * (column.holdings.end - 1 - job.holding),
                   last.late_from_dram};
      if (heads_[job.holding].time > data.time) data = heads_[job.holding];
      const double ready = std::max(pe.free.real, issued_.real);
      const double start = std::max(ready, data.time);
      if (start > ready && data.late_from_dram) {
        timeline_.Add<&Demand::awaiting_dram>(ready, start, {.awaiting_dram = start - ready});
      } else if (start > ready) {
        timeline_.Add<&Demand::awaiting_glb>(ready, start, {.awaiting_glb = start - ready});
      }
      pe.free = {start + time, std::max(pe.free.ideal, issued_.ideal) + job.steps * weight};
      promised_[job.pe] = pe.free.real;
      queued_[pe.newest].leaves = pe.free;
      if (streams) {
        timeline_.Add(start, pe.free.real, demand);
      } else {
        timeline_.Add<&Demand::outputs, &Demand::output_noise, &Demand::working>(
            start, pe.free.real, demand);
      }
    }
  }

  const GangLoad& load_;
  const Architecture& machine_;
  double capacity_;  // A PE's capacity for B.
  GangTime time_;
  std::vector<Index> tailed_;  // The holdings that have a tail.
  std::vector<Span> dealt_;    // The PEs of each holding.
  std::vector<Pe> pes_;
  std::vector<double> promised_;  // When each PE is expected to finish all that it has been dealt.
  Timeline timeline_;             // DealHoldings() sets the members above before this is made.
  std::vector<Arrival> heads_;
  std::vector<TailStream> tails_;
  std::vector<Queued> queued_;
  std::vector<Index> unused_;  // Free places in `queued_`.
  std::vector<Job> jobs_;      // Of the current column.
  Moment issued_;              // When the last column was asked for.
  double port_free_ = 0;
  double dram_free_ = 0;
  double last_arrival_ = 0;
  bool has_output_noise_ = false;
  Demand window_free_;  // When each operand's FIFO region in the GLB is next free.
  // When each of those regions was last empty, and how many times it has been filled since.
  Demand together_since_;
  Demand rounds_;
};

}  // namespace

void GangTime::operator+=(const GangTime& more) {
  for (size_t half = 0; half < by_half.size(); ++half) {
    for (const auto field : {&WithOutputs::cycles, &WithOutputs::dram, &WithOutputs::outputs})
      by_half[half].*field += more.by_half[half].*field;
    by_half[half].prefetched = more.by_half[half].prefetched;
  }
  for (const auto field : {&GangTime::glb, &GangTime::compute, &GangTime::steps,
                           &GangTime::copied_nonzeros, &GangTime::refetched})
    this->*field += more.*field;
  waits += more.waits;
}

GangTime TimeOfGang(const GangLoad& load, const Architecture& architecture) {
  return GangRecurrence(load, architecture).Run();
}

}  // namespace tailors::internal::inner
