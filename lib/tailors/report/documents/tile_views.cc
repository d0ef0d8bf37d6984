#include "tailors/report/documents/tile_views.h"

#include "tailors/base/typed_text.h"
#include "tailors/config/storage.h"
#include "tailors/report/documents/run_fields.h"
#include "tailors/report/explain/order_notes.h"
#include "tailors/report/table.h"

namespace tailors::internal {

Json DocumentOf(const TileResult& result) {
  Json settings = result.settings.ToJson();
  settings["y"] = result.settings.tiler.y;  // There is one level.
  JsonWriter io(NewDocument("tailors.tile/1"));
  io("matrix", result.matrix);
  io("strategy", result.strategy);
  io("capacity", result.capacity);
  for (const char* key : {"shape", "y", "k", "seed"}) io(key, settings.at(key));
  io("tile", Object("rows", result.tile.rows, "k", result.tile.k));
  io("tiles", result.tiles);
  io("max_occupancy", result.occupancy.max);
  io("overbooked_tiles", result.stats.overbooked_tiles);
  io("overbooking_rate", result.stats.overbooking_rate);
  io("utilisation", result.stats.utilisation);
  io("occupancy", result.occupancy);
  io("tax", result.tax);
  io.Optional("reorder", result.reorder);
  io("timing", Object("tiling_seconds", result.tiling_seconds));
  return std::move(io).Finish();
}

std::string TableOf(const TileResult& result) {
  Table table({"tile rows", "tile k", "tiles", "fullest", "overbooked", "rate", "utilisation",
               "tax: tiles", "tax: nonzeros"});
  table.Add({Grouped(result.tile.rows), Grouped(result.tile.k), Grouped(result.tiles),
             Grouped(result.occupancy.max), Grouped(result.stats.overbooked_tiles),
             Percent(result.stats.overbooking_rate), Percent(result.stats.utilisation),
             Grouped(result.tax.tiles), Grouped(result.tax.nonzeros)});
  return absl::StrCat("Capacity: ", Grouped(result.capacity), " nonzeros, or ",
                      ShortBytes(result.capacity * OperandStorage().nonzero_bits() / 8), "\n") +
         table.Render() + (result.matrix.synthetic ? "The matrix is synthetic.\n" : "") +
         (result.reorder ? NoteLines(NotesOnTheOrder(*result.reorder)) : "");
}

}  // namespace tailors::internal
