// The operand B, where it is not made of A: a file, or a dense or random matrix of A's columns by
// N.
#ifndef TAILORS_ENGINE_OPERAND_B_H_
#define TAILORS_ENGINE_OPERAND_B_H_

#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "tailors/config/setting_table.h"
#include "tailors/config/settings.h"
#include "tailors/io/matrix_file.h"

namespace tailors::internal {

// The setting `b`, if it is dense:N or random:N:DENSITY.
struct ShapeOfB {
  // In a network, the letter N stands for each layer's own.
  static absl::StatusOr<ShapeOfB> Parse(absl::string_view b);
  // The setting with another N.
  std::string WithWidth(Count n) const;

  std::optional<Count> width;  // Nothing for the letter N.
  std::string density;         // As it was given; empty if B is dense.
};

// A dense B of `k` rows.
absl::StatusOr<Matrix> DenseB(absl::string_view b, Index k);

// Whether OpenB() is needed: B is a file, or random.
inline bool HasOwnMatrix(absl::string_view b) { return IsFile(b) || IsRandom(b); }

// Reads B's file, or draws a random B, for an A of `k` columns.
absl::StatusOr<MatrixFile> OpenB(const Settings& settings, Index k);

ReadOptions OptionsForB(const Settings& settings);

// The settings that decide A's pattern, and those that decide B's beside them.
StageKey KeyOfA(Settings settings);
StageKey KeyOfB(const Settings& settings);

}  // namespace tailors::internal

#endif  // TAILORS_ENGINE_OPERAND_B_H_
