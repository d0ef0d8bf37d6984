// The operand B, where it is not A or A's transpose: a file, or a dense or random matrix of K × N.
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
  // In a network, N may be the letter itself, which stands for each layer's own width.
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

// The size of B if it is random, for an A of `k` columns. Otherwise all zeros.
MatrixSize SizeOfRandomB(absl::string_view b, Count k);

ReadOptions OptionsForB(const Settings& settings);

// Keys for sharing matrices between runs. KeyOfA() has the settings that decide A's pattern.
// KeyOfB() has those, and also the settings that decide B's.
StageKey KeyOfA(Settings settings);
StageKey KeyOfB(const Settings& settings);

}  // namespace tailors::internal

#endif  // TAILORS_ENGINE_OPERAND_B_H_
