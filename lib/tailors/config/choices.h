// The settings `dataflow`, `keep`, `cache.policy` and `variants` name implementations that lie in
// folders which config/ may not depend on. So that a misspelt name is still refused as soon as it
// is set, the functions below are declared here and defined by the registries in those folders.
// They are the only calls that go against the order of the folders.
#ifndef TAILORS_CONFIG_CHOICES_H_
#define TAILORS_CONFIG_CHOICES_H_

#include <map>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "tailors/config/architecture.h"

namespace tailors::internal {

// When a dataflow's result needs only the outlines of the operands (trace/operand_trace.h).
enum class Outlines {
  kNever,
  kIfNoTileOverbooks,  // And intersection is ideal.
  // It must also do without the grid of A's tiles, if they are one row high.
  kAlways,
};

// What a dataflow says of itself. Code outside its folder asks these questions, and never which
// dataflow it is. By default a dataflow has none of the optional hardware, so the settings for that
// hardware are refused, or reported as having no effect.
struct DataflowTraits {
  std::string name;  // The value of the setting `dataflow`.

  // The PEs hold tiles of both operands and scan them, so `pe.fifo`, `moving`, `levels` and
  // `glb.multicast` apply.
  bool scans_pe_tiles = false;
  // Rows of B are read from the GLB by their numbers, so `buffer=cache` applies.
  bool gathers_rows = false;
  // Rows of A are intersected with columns of B, so `intersection=skip-ahead` applies.
  bool intersects = false;
  // It asks a KeepPolicy which nonzeros of an overbooked tile stay in the GLB, so `keep` applies.
  bool uses_keep_policy = false;
  // Its time follows `schedule`, and under schedule=gangs comes with ScheduleFigures
  // (model/timing.h).
  bool follows_schedule = false;
  // It runs the tiles that the variant `drt` grows, so `drt.charges` applies.
  bool takes_grown_tiles = false;
  Outlines outlines = Outlines::kNever;
  // If false, it takes each operand whole, so only the variant `untiled` runs.
  bool cuts_tiles = true;
  // Its PEs merge sorted rows, so `merge.ways` applies.
  bool merges = false;
  // Partial matrices are merged in phases of their own, so `merge.share` and merge.ways=1 apply.
  bool merges_in_phases = false;

  std::string note{};  // If not empty, it is shown with each result of this dataflow.
  std::map<std::string, std::string> caveat_texts{};  // What to show for a caveat, by its name.
};

// Defined in dataflow/registry.cc. The names are in the order of LoopNest.
std::vector<std::string> DataflowNames(bool only_built_in = false);
const DataflowTraits& TraitsOf(LoopNest dataflow);
// The dataflows that have a trait, for a message. Such as "dataflow=inner or row-wise".
std::string DataflowsThat(bool DataflowTraits::*trait);

// Whether the machine keeps rows of B for later reads. Under merge.ways=1, all the reads of a row
// come together, so no row is kept.
inline bool KeepsRowsOfB(const Architecture& machine) {
  return !TraitsOf(machine.dataflow).merges_in_phases || machine.merge_ways > 1;
}

// Whether the GLB is a cache that keeps rows of B, and so needs tags.
inline bool CachesRowsOfB(const Architecture& machine) {
  return machine.buffer == Idiom::kCache && machine.eviction != Eviction::kEveryRow &&
         KeepsRowsOfB(machine);
}

// Defined in model/keep_policy.cc and model/cache_policy.cc. The names are in the order of Keep,
// and of Eviction.
std::vector<std::string> KeepPolicyNames(bool only_built_in = false);
std::vector<std::string> CachePolicyNames(bool only_built_in = false);
// A stored result may name a policy that only the program which made it had. These let the setting
// take that name, although nothing can be run with it.
void AllowKeepPolicyName(const std::string& name);
void AllowCachePolicyName(const std::string& name);

// Defined in variants/registry.cc. The built-in variants, then the registered tilers.
std::vector<std::string> VariantNames();
// The full name of the variant that `name` stands for. `name` may be in any letter case, and may be
// the name of the variant's tiler or the paper's name for it, such as OB.
absl::StatusOr<std::string> VariantCalled(absl::string_view name);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_CHOICES_H_
