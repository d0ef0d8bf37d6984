// By the rules of rules.h, each row in turn takes room in the PEs' buffers, and waits for its data.
// Rows then take the PEs in the order in which their data comes, and give back both the PE and the
// room when they end. A small buffer therefore limits how many rows can be on their way at once.
#include "tailors/dataflow/row_wise/row_timer.h"

#include "tailors/dataflow/row_wise/rules.h"

namespace tailors::internal::row_wise {
namespace {

// Short rows give their room back together, in about so many lots for the whole room.
constexpr Count kReturnsPerRoom = 256;

Count Rounded(double cycles) {
  return static_cast<Count>(static_cast<int64_t>(std::min(cycles, 0x1p61) + 0.5));  // NOLINT(bugprone-incorrect-roundings)
}

}  // namespace

RowTimer::RowTimer(const Architecture& machine, double mean_row)
    : machine_(machine),
      mean_row_(mean_row),
      piece_(static_cast<double>(GatherPiece(machine))),
      least_return_(GatherRoom(machine) / kReturnsPerRoom),
      room_(GatherRoom(machine)),
      pes_(machine.pes),
      ideal_pes_(machine.pes) {}

void RowTimer::AddBatch(std::span<const GatheringRow> rows, const Prices& prices) {
  batches_.emplace_back();
  for (const GatheringRow& row : rows) {
    Admit(row, prices);
    const Count ideal_end = ideal_pes_.Take(1) + row.multiplies;
    ideal_pes_.Give(1, ideal_end);
    ideal_end_ = std::max(ideal_end_, ideal_end);
  }
  batches_.back().ideal_last_start = ideal_pes_.now();
}

std::vector<BatchTimes> RowTimer::Finish() {
  while (NextReady() != kSaturated) StartNext();
  return std::move(batches_);
}

void RowTimer::Admit(const GatheringRow& row, const Prices& prices) {
  const auto room = static_cast<Index>(std::min<Count>(row.multiplies, machine_.capacities.pe_b));
  while (room_.free() < room) {
    // A row that is ready before the room comes may be the one that gives it back.
    if (room_.WaitFor(room, std::min(NextReady(), returning_ > 0 ? returns_at_ : kSaturated))) break;
    returning_ > 0 && returns_at_ <= NextReady() ? ReturnRoom() : StartNext();
  }
  batches_.back().room += room;
  // The rows before this one that gather nothing take no time here. They only load DRAM and the port.
  const double own = std::min<double>(row.nonzeros, row.gathers + mean_row_) * prices.per_nonzero;
  const auto admitted = static_cast<double>(static_cast<int64_t>(room_.Take(room)));
  a_asked_ = std::max(a_asked_, admitted) + own;
  const double has_a = a_asked_ + machine_.dram_latency_cycles + machine_.glb_latency_cycles;

  // The round trip for one piece of its gathers. A PE asks for each as it begins the one before.
  const double multiplies = row.multiplies;
  const double piece = std::min(multiplies, piece_);
  double trip = machine_.glb_latency_cycles + piece * prices.per_multiply;
  bool misses = false;
  if (prices.miss_rate > 0) {
    // The chance that any of its gathers misses, which is close to 1 − e^(−expected).
    const double expected = prices.miss_rate * row.gathers;
    const double exponent = expected * (1 + prices.miss_rate / (1.001 - prices.miss_rate));
    const double chance = 1 - 1 / (1 + exponent * (1 + exponent / 2 * (row.gathers > 1 ? 1 : 0)));
    misses = (miss_due_ += chance) >= 1;
    if (misses) {
      miss_due_ -= 1;
      const double missed = std::min(multiplies, prices.nonzeros_per_miss * expected / chance) * piece / multiplies;
      trip += std::min(1.0, missed) * machine_.dram_latency_cycles + missed * prices.per_missed_nonzero;
    }
  }
  const double stalls = multiplies > piece_ && trip > piece_ ? (std::ceil(multiplies / piece_) - 1) * (trip - piece_) : 0;
  waiting_[misses ? 1 : 0].push_back({Rounded(has_a + trip), row.multiplies + Rounded(stalls), room,
                                      static_cast<Index>(batches_.size() - 1)});
  // No later row can be ready before these.
  for (const Count safe = Rounded(has_a + machine_.glb_latency_cycles); NextReady() <= safe;) StartNext();
}

Count RowTimer::NextReady() const {
  return std::min(waiting_[0].empty() ? kSaturated : waiting_[0].front().ready,
                  waiting_[1].empty() ? kSaturated : waiting_[1].front().ready);
}

void RowTimer::StartNext() {
  std::deque<Waiting>& queue = waiting_[!waiting_[0].empty() && waiting_[0].front().ready == NextReady() ? 0 : 1];
  const Waiting row = queue.front();
  queue.pop_front();
  const Count start = std::max(row.ready, pes_.Take(1));
  const Count end = std::min(start + row.on_the_pe, Count{1} << 62);
  pes_.Give(1, std::max(end, pes_.now() + 1));
  BatchTimes& batch = batches_[row.batch];
  batch.first_start = std::min(batch.first_start, start);
  batch.last_start = std::max(batch.last_start, start);
  batch.last_end = std::max(batch.last_end, end);
  if (row.on_the_pe >= least_return_) return room_.Give(row.room, std::max(end, room_.now() + 1));
  returning_ += row.room;
  returns_at_ = std::max(returns_at_, end);
  if (returning_ >= least_return_) ReturnRoom();
}

void RowTimer::ReturnRoom() {
  room_.Give(std::exchange(returning_, 0), std::max(room_.now() + 1, std::exchange(returns_at_, 0)));
}

}  // namespace tailors::internal::row_wise
