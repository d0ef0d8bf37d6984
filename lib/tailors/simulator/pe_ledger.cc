#include "tailors/simulator/pe_ledger.h"

#include <algorithm>
#include <utility>

namespace tailors::internal {

void PeLedger::Charge() {
  const double cycles = clock_.now() - std::exchange(since_, clock_.now());
  const auto working = static_cast<double>(counts_[kWorking]);
  auto for_room = static_cast<double>(counts_[kAwaitingOutputRoom]);
  // Work that awaits data may not have been given a PE yet, so there can be more of it than PEs.
  double for_data =
      std::min(static_cast<double>(counts_[kAwaitingData]), pes_ - working - for_room);
  const Count on_the_way = counts_[kInDram] + counts_[kInGlb];
  // Data that has not been sent is held up by a PE that has no room for it.
  if (on_the_way == 0) for_data = 0;
  if (working + for_room + for_data == 0)
    (on_the_way == 0 && counts_[kWrites] > 0 ? for_room : for_data) = 1;

  const double each = cycles / (working + for_room + for_data);
  const double share_of_dram = Ratio(counts_[kInDram], on_the_way, 1);
  working_ += cycles * working / pes_;
  waits_ += {.dram = each * for_data * share_of_dram,
             .glb = each * for_data * (1 - share_of_dram),
             .other_pes = each * working - cycles * working / pes_,
             .output_room = each * for_room};
}

}  // namespace tailors::internal
