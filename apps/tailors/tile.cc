#include "absl/strings/str_join.h"
#include "apps/tailors/commands.h"
#include "apps/tailors/matrix_argument.h"
#include "apps/tailors/output.h"
#include "apps/tailors/setting_flags.h"
#include "tailors/report/documents/tile_views.h"
#include "tailors/tiling/tiler_registry.h"

namespace tailors::internal::app {

absl::Status Tile(Flags& flags) {
  const MatrixArgument matrix(flags);
  std::string strategy;
  Count capacity = 0;
  flags.Text("--strategy", "NAME", strategy, absl::StrJoin(TilerNames(), ", "));
  flags.Require();
  flags.Capacity("--capacity", capacity, "The buffer, in nonzeros");
  flags.Require();
  Count repeats = 1;
  flags.Number("--repeats", repeats, "Time the tiler so many times, and print the median");
  SettingFlags setting_flags(flags);
  setting_flags.Tiler().Reader();
  return flags.Run(
      "  tailors tile wiki-Vote.mtx --strategy prescient --capacity 4096 --shape square\n"
      "  tailors tile wiki-Vote.mtx --strategy swiftiles --capacity 4096 --y 0.2 --k all",
      [&] {
        TAILORS_ASSIGN_OR_RETURN(GivenSettings given, setting_flags.Given());
        TAILORS_RETURN_IF_ERROR(CheckRepeats(repeats));
        TAILORS_ASSIGN_OR_RETURN(const Settings settings,
                                 ResolveForTiling(given, {strategy}, capacity));
        TAILORS_ASSIGN_OR_RETURN(const MatrixFile file, matrix.Read(settings));
        TAILORS_ASSIGN_OR_RETURN(const TileResult result, TileOperand(file, settings.variants[0],
                                                                      capacity, settings, repeats));
        return PrintResult(flags, result);
      });
}

}  // namespace tailors::internal::app
