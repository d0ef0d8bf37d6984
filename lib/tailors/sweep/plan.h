#ifndef TAILORS_SWEEP_PLAN_H_
#define TAILORS_SWEEP_PLAN_H_

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tailors/config/point_list.h"
#include "tailors/study/designs/lineup.h"
#include "tailors/study/network/outline.h"
#include "tailors/sweep/find_matrices.h"
#include "tailors/sweep/grid.h"

namespace tailors::internal {

// What a sweep makes of its rows, beyond listing them.
enum class SweepKind { kPlain, kComparison, kNetwork };

inline SweepKind KindOfSweep(const std::optional<Lineup>& lineup,
                             const std::optional<NetworkOutline>& network) {
  return network ? SweepKind::kNetwork : lineup ? SweepKind::kComparison : SweepKind::kPlain;
}

// The rows that a sweep must end with, and which shard makes each. It is what `merge` needs, and
// is stored as plan.json.
struct Plan {
  static constexpr Count kMaxShards = 100'000;

  struct Input {
    MatrixPath matrix;
    Count shard = 1;    // From 1.
    std::string own{};  // For a network's layer: a hash of its own settings, and of its file B.
  };

  // Shards get about the same bytes: each file, largest first, goes to the lightest shard.
  //
  // `revisions` is for variants and policies whose code may change between sweeps, such as those
  // written in Python. It maps a variant's name, or a policy's "KEY=NAME", to a string that
  // identifies its code. Rows that were computed under another revision are not reused.
  static absl::StatusOr<Plan> Make(const std::vector<MatrixPath>& matrices, const PointList& points,
                                   Count shards,
                                   const std::map<std::string, std::string>& revisions = {},
                                   std::optional<Lineup> lineup = {},
                                   std::optional<NetworkOutline> network = {});
  static absl::StatusOr<Plan> Read(const std::string& folder);
  absl::Status Write(const std::string& folder) const;

  // A row's key in its journal: a hash of everything that the row depends on. The second form is
  // for a matrix that had another `name` when the row was computed.
  std::string RowKey(size_t input, absl::string_view input_hash, size_t point) const;
  std::string RowKeyUnderName(size_t input, absl::string_view name, absl::string_view input_hash,
                              size_t point) const;

  // What tells an input's journal from the others.
  std::string JournalKey(size_t input) const;

  // The settings that one input runs under at a point.
  absl::StatusOr<Settings> SettingsFor(size_t input, const Settings& point) const {
    return network ? network->layers[input].SettingsAt(point) : point;
  }

  SweepKind kind() const { return KindOfSweep(lineup, network); }

  std::string id;  // Equal for sweeps whose shards belong together.
  Count model_version = 0;
  Count shards = 1;
  std::vector<Input> inputs;
  std::vector<std::string> points;  // A hash of each point's settings and of the file B, if any.
  std::optional<Lineup> lineup{};   // If the sweep compares designs.
  std::optional<NetworkOutline> network{};  // If the inputs are a network's layers, in order.
};

// Why rows of one matrix are missing.
struct Fault {
  std::string message;
  Count points = 0;
};

// What a shard found for one matrix.
struct Outcome {
  size_t input = 0;
  std::string hash;  // Empty if the file could not be read.
  std::vector<Fault> faults;
};

// A finished shard's record, stored in parts/.
struct Part {
  // Nothing if the shard has not finished this plan in this folder.
  static std::optional<Part> Read(const std::string& folder, const Plan& plan, Count shard);
  static void Remove(const std::string& folder, const Plan& plan, Count shard);
  absl::Status Write(const std::string& folder, const Plan& plan, Count shard) const;

  std::vector<Outcome> outcomes;
};

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_PLAN_H_
