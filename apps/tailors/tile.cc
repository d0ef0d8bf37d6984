#include "absl/strings/str_join.h"
#include "apps/tailors/commands.h"
#include "apps/tailors/matrix_argument.h"
#include "apps/tailors/output.h"
#include "apps/tailors/setting_flags.h"
#include "tailors/base/json_object.h"
#include "tailors/base/stopwatch.h"
#include "tailors/report/run_document.h"
#include "tailors/report/table.h"
#include "tailors/study/swiftiles_accuracy.h"
#include "tailors/trace/facts_json.h"

namespace tailors::internal::app {
namespace {

std::string TileTable(const Json& result) {
  Table table({"tile rows", "tile k", "tiles", "fullest", "overbooked", "rate", "utilisation",
               "tax: tiles", "tax: nonzeros"});
  table.Add({Grouped(result["tile"]["rows"]), Grouped(result["tile"]["k"]),
             Grouped(result["tiles"]), Grouped(result["max_occupancy"]),
             Grouped(result["overbooked_tiles"]), Percent(result["overbooking_rate"]),
             Percent(result["utilisation"]), Grouped(result["tax"]["tiles"]),
             Grouped(result["tax"]["nonzeros"])});
  return table.Render();
}

}  // namespace

absl::Status Tile(Flags& flags) {
  const MatrixArgument matrix(flags);
  std::string strategy;
  Count capacity = 0;
  flags.Text("--strategy", "NAME", strategy, absl::StrJoin(TilerNames(), ", "));
  flags.Require();
  flags.Number("--capacity", capacity, "The buffer, in nonzeros");
  flags.Require();
  SettingFlags setting_flags(flags);
  setting_flags.Tiler().Reader();
  return flags.Run(
      "  tailors tile wiki-Vote.mtx --strategy prescient --capacity 4096 --shape square\n"
      "  tailors tile wiki-Vote.mtx --strategy swiftiles --capacity 4096 --y 0.2 --k all",
      [&] {
        TAILORS_ASSIGN_OR_RETURN(const Settings settings, setting_flags.Resolve());
        TAILORS_ASSIGN_OR_RETURN(const Tiler tiler, FindTiler(strategy));
        if (capacity == 0 || capacity > kMaxIndex)
          return WrongCall("--capacity must be from 1 to ", kMaxIndex);
        TAILORS_ASSIGN_OR_RETURN(const MatrixFile file, matrix.Read(settings));
        const Pattern& operand = file.matrix.ByRows();

        const Stopwatch stopwatch;
        Tax tax;
        const Shape shape = SizeOperand(tiler, TileRequest(operand, capacity, settings.tiler), tax);
        const double seconds = stopwatch.Seconds();
        const Distribution occupancies = OccupanciesAt(operand, shape);
        const BufferStats stats = StatsOf(occupancies, BufferSpec(Idiom::kBuffet, capacity, 0), {});

        const Json all = settings.ToJson();
        Json result = NewDocument("tailors.tile/1");
        Extend(result, "matrix", ToJson(file.origin), "strategy", strategy, "capacity", capacity,
               "shape", all["shape"], "y", all["y"], "k", all["k"], "seed", all["seed"], "tile",
               Object("rows", shape.rows, "k", shape.k), "tiles", occupancies.tiles(),
               "max_occupancy", occupancies.max(), "overbooked_tiles", stats.overbooked_tiles,
               "overbooking_rate", stats.overbooking_rate, "utilisation", stats.utilisation,
               "occupancy", OccupancyJson(occupancies), "tax", ToJson(tax), "timing",
               Object("tiling_seconds", seconds));
        return PrintResult(flags, result, TileTable);
      });
}

}  // namespace tailors::internal::app
