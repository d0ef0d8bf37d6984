#ifndef TAILORS_MATRIX_GENERATE_H_
#define TAILORS_MATRIX_GENERATE_H_

#include <optional>
#include <string>
#include <vector>

#include "tailors/base/status.h"
#include "tailors/matrix/matrix.h"

namespace tailors::internal {

// A synthetic matrix. The same recipe gives the same matrix at any thread count.
struct Recipe {
  // uniform: every position is equally likely.
  // banded:  every position within `bandwidth` of the diagonal is equally likely.
  // rmat:    R-MAT (Chakrabarti, Zhan and Faloutsos, 2004), with quadrants 57:19:19:5.
  // road:    symmetric; a street grid numbered town by town, with a few long roads.
  // block:   whole blocks of `block_rows` by `block_cols`, each equally likely.
  // N:M:     such as "2:4". Every M positions of a row hold N nonzeros, whatever `nonzeros` is.
  std::string kind = "uniform";
  Count rows = 0;
  Count cols = 0;       // 0: as many as rows.
  Count nonzeros = 0;   // A target: the count is random, and R-MAT's repeated draws merge.
  Count bandwidth = 0;  // 0: the band is about half full.
  uint64_t seed = 1;
  Count block_rows = 4;
  Count block_cols = 4;
};

// The nonzeros where none are asked for: 8 in a row, or 2.5 for a road, but no more than half of
// all positions.
Count UsualNonzeros(const Recipe& recipe);

// The nonzeros that fill this share of all positions.
Count NonzerosAt(double density, const Recipe& recipe);

// The options that a user may give for a matrix, besides the kind, extents and seed of its Recipe.
struct RecipeOptions {
  std::optional<Count> nonzeros;
  std::optional<double> density;
  std::optional<Count> bandwidth;
  std::string block;  // "4x4", or "4" for a square.
};

// `recipe` with `options` applied. An option that has no effect on the recipe's kind adds a
// warning, which begins with the option's name.
absl::StatusOr<Recipe> WithOptions(Recipe recipe, const RecipeOptions& options,
                                   std::vector<std::string>& warnings);

absl::StatusOr<Matrix> Generate(const Recipe& given);

// A warning if `matrix`, made from `recipe`, has far fewer nonzeros than the user asked for.
std::optional<std::string> ShortfallOf(const Matrix& matrix, const Recipe& recipe,
                                       const RecipeOptions& options);

// "synthetic rmat, 1000 x 1000, seed 1".
std::string Describe(const Recipe& recipe);

}  // namespace tailors::internal

#endif  // TAILORS_MATRIX_GENERATE_H_
