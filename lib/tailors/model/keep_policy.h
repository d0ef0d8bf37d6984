#ifndef TAILORS_MODEL_KEEP_POLICY_H_
#define TAILORS_MODEL_KEEP_POLICY_H_

#include <span>
#include <string>
#include <vector>

#include "tailors/base/registry.h"
#include "tailors/config/architecture.h"

namespace tailors::internal {

// Decides which nonzeros of an overbooked GLB tile are resident during a stay. The setting `keep`
// chooses one. The equations and the simulators of every dataflow ask it, so a further policy is a
// class with a name and a Priority(), and a line in KeepPolicies().
class KeepPolicy {
 public:
  virtual ~KeepPolicy() = default;

  virtual std::string name() const = 0;

  // For a nonzero that the PEs read so often in the stay. The nonzeros of the highest priority are
  // resident, and among equals those that are stored first.
  virtual Count Priority(Count reads) const = 0;

  // Two promises that allow shortcuts. For a policy that makes neither, the counts are still exact,
  // and the equations for time take the bumped nonzeros to be spread evenly over the tile.

  // All priorities are equal, so the front of the tile is resident and no reads need be counted.
  virtual bool KeepsTheFront() const { return false; }
  // A nonzero that is read more often always has a higher priority.
  virtual bool PrefersMoreReads() const { return false; }

  // Given the reads of each part of a tile, in the order in which the parts are stored: their
  // places, from the first to be kept to the last.
  std::vector<size_t> Order(std::span<const Count> reads) const;

  // Puts `parts`, which are in the order in which they are stored, into that of Order().
  template <typename Part, typename ReadsOf>
  void Rank(std::vector<Part>& parts, ReadsOf reads_of) const {
    if (KeepsTheFront()) return;
    std::vector<Count> reads;
    reads.reserve(parts.size());
    for (const Part& part : parts) reads.push_back(reads_of(part));
    std::vector<Part> ranked;
    ranked.reserve(parts.size());
    for (const size_t place : Order(reads)) ranked.push_back(parts[place]);
    parts = std::move(ranked);
  }
};

Registry<KeepPolicy, Keep>& KeepPolicies();

inline const KeepPolicy& KeepPolicyOf(const Architecture& machine) {
  return KeepPolicies()[machine.keep];
}

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_KEEP_POLICY_H_
