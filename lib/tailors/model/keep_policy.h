// Which nonzeros of an overbooked GLB tile are resident during a stay. The setting `keep` chooses
// the policy, and the equations and the simulators of every dataflow ask it.
#ifndef TAILORS_MODEL_KEEP_POLICY_H_
#define TAILORS_MODEL_KEEP_POLICY_H_

#include "tailors/config/architecture.h"
#include "tailors/model/policy_list.h"

namespace tailors::internal {

// One stay of a tile that does not fit. Both arrays have a place for each nonzero of the tile, in
// the order in which it is stored.
struct KeepRequest {
  std::span<const Count> reads;  // How often the PEs read the nonzero during the stay.
  // The number, from 0, of the nonempty PE tile that the nonzero is in. Where B's rows are
  // gathered, it is that of the nonempty row.
  std::span<const Index> groups;
  Count room = 0;  // How many nonzeros stay.
};

// Gives a priority for each nonzero. Those of the highest priority stay, and among equals those
// that are stored first.
using KeepFunction = PolicyFunction<KeepRequest>;

// Makes `name` a value of the setting `keep`. False if the name is taken.
bool RegisterKeepPolicy(const std::string& name, KeepFunction function);

PolicyList<KeepRequest, Keep>& KeepPolicies();

// Consecutive nonzeros of a tile that the PEs read equally often.
struct KeepPart {
  Count nonzeros = 0;
  Count reads = 0;
  Index group = 0;  // See KeepRequest::groups. A change of this number begins a new group.
};

class KeepPolicy {
 public:
  explicit KeepPolicy(Keep keep) : keep_(keep) {}

  // The next three methods let a caller skip work that the policy does not need.

  // The paper's Tailor: the front of the tile is resident, so no reads need be counted.
  bool KeepsTheFront() const { return keep_ == Keep::kFirst; }
  // The most-read nonzeros are resident, which the paper leaves as future work. No other choice of
  // resident nonzeros fetches fewer.
  bool PrefersMoreReads() const { return keep_ == Keep::kMostRead; }
  // Whether the policy is a user's, and so is shown the groups. If not, a KeepPart may span several
  // groups.
  bool SeesGroups() const { return !KeepsTheFront() && !PrefersMoreReads(); }

  // How many nonzeros of each part are resident, if `room` of them are. The parts are in the order
  // in which they are stored.
  std::vector<Count> Kept(std::span<const KeepPart> parts, Count room) const;

 private:
  Keep keep_;
};

inline KeepPolicy KeepPolicyOf(const Architecture& machine) { return KeepPolicy(machine.keep); }

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_KEEP_POLICY_H_
