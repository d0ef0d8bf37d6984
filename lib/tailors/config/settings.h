#ifndef TAILORS_CONFIG_SETTINGS_H_
#define TAILORS_CONFIG_SETTINGS_H_

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tailors/base/json.h"
#include "tailors/config/architecture.h"
#include "tailors/io/matrix_file.h"
#include "tailors/product/output_counts.h"
#include "tailors/reorder/reorder.h"
#include "tailors/tiling/tiler.h"

namespace tailors::internal {

// What the variants that search by the model minimise.
enum class Objective { kCycles, kEnergy, kProduct };

// Whether the variant `guided` may also choose DRT's tiles or runs, or only a grid of tiles.
enum class GuidedTiles { kAny, kGrid };

// The variant that uses the extents given in the setting `tiles`.
inline constexpr const char* kFixedVariant = "fixed";
// The variant that takes each operand as one tile.
inline constexpr const char* kUntiledVariant = "untiled";

// The values of the setting `b` that name no file. "dense:" is followed by a width, and "random:"
// by a width and a density.
inline constexpr const char* kTransposeOfA = "transpose";
inline constexpr const char* kSameAsA = "same";
inline constexpr const char* kDensePrefix = "dense:";
inline constexpr const char* kRandomPrefix = "random:";

// Whether the setting `b` names a file.
bool IsFile(absl::string_view b);

// Whether the setting `b` asks for a dense B.
bool IsDense(absl::string_view b);
// Whether the setting `b` asks for a random B.
bool IsRandom(absl::string_view b);

// How B's file is read. The settings in Settings::reader are for A alone, except `keep_zeros` and
// the limits on memory, which apply to both files.
struct ReadingOfB {
  // The values of the reader's Ids, after kAuto, which leaves the choice to the file.
  enum class Ids { kAuto, kZero, kOne, kCompact };

  // Reads B as `options` read A.
  static ReadingOfB Like(const ReadOptions& options);
  friend bool operator==(const ReadingOfB&, const ReadingOfB&) = default;

  std::string member;
  Format format = Format::kDetect;
  std::string columns;
  Ids ids = Ids::kAuto;
  bool undirected = false;
};

inline constexpr Count kUsualScheduleBudget = 200'000;
inline constexpr Count kLargestScheduleBudget = 100'000'000;

struct AccelergyUse;

// Everything that a result depends on, apart from the matrix. config/setting_table.cc gives each
// field its key.
struct Settings {
  Architecture architecture = DefaultArchitecture();
  TilerOptions tiler;
  Counting output_counts = Counting::kAuto;
  Count output_budget = CountOptions().budget;
  Count intersection_budget = 100'000'000;  // Row pairs.
  Objective objective = Objective::kCycles;
  std::vector<std::string> variants = {"naive", "prescient", "overbooked"};
  std::optional<Tiling> tiles;
  std::string b = kTransposeOfA;
  ReadOptions reader;
  Count schedule_budget = kUsualScheduleBudget;
  std::string arch{};  // In a sweep over machines, this one's name.

  // The Accelergy table that the architecture's energies came from, if any. This is not a setting,
  // since results record the energies themselves.
  std::shared_ptr<const AccelergyUse> accelergy{};

  // The variants that the architecture's file named, if any. If `variants` still equals this when
  // another architecture is applied, it goes back to its default.
  std::vector<std::string> variants_of_the_architecture{};

  // What `guided` may choose.
  bool guided_dataflow = false;
  bool guided_split = false;
  GuidedTiles guided_tiles = GuidedTiles::kAny;

  // How far the cycles are refined: see model/accuracy.h.
  double tolerance = 0.02;
  Count work_limit = 20'000'000'000;

  Reorder reorder = Reorder::kNone;
  Count reorder_budget = 1'000'000'000;  // Steps of the affinity order.
  ReadingOfB b_reader{};

  // Sets a key of docs/settings.md from its text. The error names the key.
  absl::Status Set(absl::string_view key, absl::string_view value);

  // Derives whatever follows from other settings: the formats of a dense B and Z, the capacities,
  // DRAM's bytes per cycle and the energies. Set(), With() and Apply() end with this.
  absl::Status Derive();

  // The same as Set(), for "KEY=VALUE".
  absl::Status Set(absl::string_view assignment);

  // A copy with each "KEY=VALUE" set in turn.
  absl::StatusOr<Settings> With(std::span<const std::string> assignments) const;

  // Sets every key of an object, whose keys may be dotted or nested.
  absl::Status Apply(const Json& object);

  // Every setting, as Apply() takes them.
  Json ToJson() const;

  // How outputs and spills are counted. They bear on the cycles, so this follows `tolerance`.
  CountOptions counting() const;

  // The order that `workload` is to be run in.
  ReorderRequest OrderFor(const Workload& workload) const {
    return ReorderRequest::For(workload, reorder, tiler.seed, architecture.capacities.glb_b,
                               reorder_budget);
  }

  // The variants that a run compares. If `tiles` is given and `variants` does not list `fixed`,
  // then `fixed` runs alone. So does `untiled`, under a dataflow that cuts no tiles.
  std::vector<std::string> VariantsToRun() const;
};

// Reads the settings that ToJson() wrote into a trace or a result. Unlike Apply(), it accepts any
// name of a variant or a policy, since the file may come from a program that registered its own.
// Keys that an older release did not store get that release's behaviour.
absl::StatusOr<Settings> StoredSettings(Json object);

// A JSON value as Set() takes it. A list stands for its items with commas between them.
std::string SettingText(const Json& value);

// Calls visit(dotted key, value) for each value of a nested object.
absl::Status ForEachSetting(
    const Json& object, const std::function<absl::Status(const std::string&, const Json&)>& visit);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_SETTINGS_H_
