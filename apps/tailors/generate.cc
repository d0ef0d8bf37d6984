#include "tailors/matrix/generate.h"
#include "apps/tailors/commands.h"
#include "apps/tailors/output.h"
#include "tailors/base/json_object.h"
#include "tailors/io/write_matrix.h"
#include "tailors/report/run_document.h"
#include "tailors/report/table.h"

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
        if (recipe.nonzeros == ~Count{0}) {
          recipe.nonzeros =
              std::min(recipe.kind == "road" ? recipe.rows * 5 / 2 : recipe.rows * 8,
                       recipe.rows * (recipe.cols != 0 ? recipe.cols : recipe.rows) / 2);
        }
        TAILORS_ASSIGN_OR_RETURN(const Matrix matrix, Generate(recipe));
        TAILORS_RETURN_IF_ERROR(WriteMatrixMarket(matrix.ByRows(), Describe(recipe), out));
        if (out == "-") return absl::OkStatus();
        Json document = NewDocument("tailors.generate/1");
        Extend(document, "path", out, "synthetic", true, "kind", recipe.kind, "seed", recipe.seed,
               "rows", matrix.rows(), "cols", matrix.cols(), "nonzeros", matrix.nonzeros());
        return PrintResult(flags, document, [&](const Json& /*document*/) {
          return absl::StrCat("wrote ", Printable(out), ": ", Describe(recipe), ", ",
                              Grouped(matrix.nonzeros()), " nonzeros\n");
        });
      });
}

}  // namespace tailors::internal::app
