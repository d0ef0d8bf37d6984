#ifndef TAILORS_MODEL_SETTINGS_H_
#define TAILORS_MODEL_SETTINGS_H_

#include <optional>
#include <string>
#include <vector>

#include "tailors/base/json.h"
#include "tailors/io/matrix_file.h"
#include "tailors/model/architecture.h"
#include "tailors/trace/output_counts.h"

namespace tailors::internal {

// What the variants that search by the model minimise.
enum class Objective { kCycles, kEnergy, kProduct };

// Everything that a result depends on, apart from the matrix.
struct Settings {
  Architecture architecture;
  TilerOptions tiler;
  Counting output_counts = Counting::kAuto;
  Count output_budget = CountOptions().budget;
  Count intersection_budget = 100'000'000;  // Row pairs.
  Objective objective = Objective::kCycles;
  std::vector<std::string> variants = {"naive", "prescient", "overbooked"};
  std::optional<Tiling> tiles;  // If set, `fixed` is the only variant.
  std::string b = "transpose";  // "transpose", "same", "dense:WIDTH" or a file.
  ReadOptions reader;

  // Sets a key of docs/settings.md from its text. The error names the key.
  absl::Status Set(absl::string_view key, absl::string_view value);

  // The same for "KEY=VALUE".
  absl::Status Set(absl::string_view assignment);

  // Sets every key of an object, whose keys may be dotted or nested.
  absl::Status Apply(const Json& object);

  // Every setting, as Apply() takes them.
  Json ToJson() const;

  CountOptions counting() const { return {output_counts, output_budget, tiler.seed}; }
  std::vector<std::string> VariantsToRun() const;
};

// Every key, in the order of ToJson().
std::vector<std::string> SettingKeys();

// The built-in variants, then the registered tilers.
std::vector<std::string> VariantNames();

// A JSON value as Set() takes it. A list stands for its items with commas between them.
std::string SettingText(const Json& value);

// Calls visit(dotted key, value) for each value of a nested object.
absl::Status ForEachSetting(
    const Json& object, const std::function<absl::Status(const std::string&, const Json&)>& visit);

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_SETTINGS_H_
