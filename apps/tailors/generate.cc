#include "apps/tailors/commands.h"
#include "apps/tailors/output.h"
#include "tailors/io/write_matrix.h"
#include "tailors/report/documents/file_views.h"

namespace tailors::internal::app {

absl::Status GenerateCommand(Flags& flags) {
  Recipe recipe;
  recipe.kind.clear();
  RecipeOptions options;
  double density = 0;
  std::string out = "-";
  flags.Text("kind", "uniform|banded|rmat|road|block|N:M", recipe.kind,
             "The structure. 2:4 keeps two of every four positions in a row");
  flags.Number("--rows", recipe.rows, "Rows");
  flags.Require();
  flags.Number("--cols", recipe.cols, "Columns [as many as rows]");
  flags.Number("--nonzeros", recipe.nonzeros,
               "About how many nonzeros [8 in a row; 2.5 for a road]");
  flags.Share("--density", density,
              "In place of --nonzeros: the share of all positions, as 0.1 or 10%");
  flags.Text("--block", "RxC", options.block, "For block: the rows and columns of a block [4x4]");
  flags.Number("--bandwidth", recipe.bandwidth,
               "For banded: the reach from the diagonal [a half-full band]");
  flags.Number("--seed", recipe.seed, "The seed");
  flags.OutputFile(out, "The Matrix Market file; .gz compresses, - is standard output");
  return flags.Run(
      "  tailors generate rmat --rows 100000 --nonzeros 1e6 -o graph.mtx.gz\n"
      "  tailors generate 2:4 --rows 512 --cols 2048 | tailors run - --b dense:196\n"
      "  tailors generate block --rows 4096 --block 16x16 --density 10% -o weights.mtx\n"
      "  tailors generate road --rows 1e6 | tailors run -",
      [&] {
        if (flags.Given("--nonzeros")) options.nonzeros = recipe.nonzeros;
        if (flags.Given("--density")) options.density = density;
        if (flags.Given("--bandwidth")) options.bandwidth = recipe.bandwidth;
        std::vector<std::string> warnings;
        TAILORS_ASSIGN_OR_RETURN(recipe, WithOptions(recipe, options, warnings));
        for (const std::string& warning : warnings) Warn({"--" + warning});
        TAILORS_ASSIGN_OR_RETURN(const Matrix matrix, Generate(recipe));
        if (const auto shortfall = ShortfallOf(matrix, recipe, options)) Warn({*shortfall});
        TAILORS_RETURN_IF_ERROR(WriteMatrixMarket(matrix.ByRows(), Describe(recipe), out));
        if (out == "-") return absl::OkStatus();
        GeneratedFile file{recipe, MatrixFile(matrix, "matrix-market").origin};
        file.origin.path = out;
        return PrintResult(flags, file);
      });
}

}  // namespace tailors::internal::app
