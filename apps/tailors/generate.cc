#include "absl/strings/ascii.h"
#include "apps/tailors/commands.h"
#include "apps/tailors/output.h"
#include "tailors/io/write_matrix.h"
#include "tailors/report/documents/file_views.h"

namespace tailors::internal::app {

absl::Status GenerateCommand(Flags& flags) {
  Recipe recipe;
  recipe.kind.clear();
  recipe.nonzeros = ~Count{0};
  std::string out = "-";
  flags.Text("kind", "uniform|banded|rmat|road", recipe.kind, "The structure");
  flags.Number("--rows", recipe.rows, "Rows");
  flags.Require();
  flags.Number("--cols", recipe.cols, "Columns [as many as rows]");
  flags.Number("--nonzeros", recipe.nonzeros,
               "About how many nonzeros [8 in a row; 2.5 for a road]");
  flags.Number("--bandwidth", recipe.bandwidth,
               "For banded: the reach from the diagonal [a half-full band]");
  flags.Number("--seed", recipe.seed, "The seed");
  flags.Text("-o,--out", "FILE", out,
             "The Matrix Market file; .gz compresses, - is standard output");
  return flags.Run(
      "  tailors generate rmat --rows 100000 --nonzeros 1e6 -o graph.mtx.gz\n"
      "  tailors generate road --rows 1e6 | tailors run -",
      [&] {
        absl::AsciiStrToLower(&recipe.kind);
        if (recipe.nonzeros == ~Count{0}) recipe.nonzeros = UsualNonzeros(recipe);
        if (flags.Given("--bandwidth") && recipe.kind != "banded")
          Warn({"--bandwidth has no effect: it is for the kind banded"});
        TAILORS_ASSIGN_OR_RETURN(const Matrix matrix, Generate(recipe));
        TAILORS_RETURN_IF_ERROR(WriteMatrixMarket(matrix.ByRows(), Describe(recipe), out));
        if (out == "-") return absl::OkStatus();
        GeneratedFile file{recipe, MatrixFile(matrix, "matrix-market").origin};
        file.origin.path = out;
        return PrintResult(flags, file);
      });
}

}  // namespace tailors::internal::app
