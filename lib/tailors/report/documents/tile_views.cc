#include "tailors/report/documents/tile_views.h"

#include <algorithm>

#include "absl/strings/str_format.h"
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
  Json timing = Object("tiling_seconds", result.tiling_seconds);
  if (result.tiling_seconds_each.size() > 1)
    timing["tiling_seconds_each"] = result.tiling_seconds_each;
  io("timing", timing);
  return std::move(io).Finish();
}

std::string TableOf(const TileResult& result) { return TableOfTilers({&result, 1}); }

std::string TableOfTilers(std::span<const TileResult> results) {
  const TileResult& first = results[0];
  const size_t repeats = first.tiling_seconds_each.size();
  const bool timed = results.size() > 1 || repeats > 1;
  std::vector<std::string> header = {"tile rows",   "tile k",     "tiles",
                                     "fullest",     "overbooked", "rate",
                                     "utilisation", "tax: tiles", "tax: nonzeros"};
  if (timed) header.insert(header.begin(), {"tiler", "median us", "least", "most"});
  const auto microseconds = [](double seconds) { return absl::StrFormat("%.2f", seconds * 1e6); };
  Table table(header);
  for (const TileResult& result : results) {
    std::vector<std::string> row = {Grouped(result.tile.rows),
                                    Grouped(result.tile.k),
                                    Grouped(result.tiles),
                                    Grouped(result.occupancy.max),
                                    Grouped(result.stats.overbooked_tiles),
                                    Percent(result.stats.overbooking_rate),
                                    Percent(result.stats.utilisation),
                                    Grouped(result.tax.tiles),
                                    Grouped(result.tax.nonzeros)};
    if (timed) {
      const auto [least, most] = std::ranges::minmax(result.tiling_seconds_each);
      row.insert(row.begin(), {result.strategy, microseconds(result.tiling_seconds),
                               microseconds(least), microseconds(most)});
    }
    table.Add(row);
  }
  return absl::StrCat(
      "Capacity: ", Grouped(first.capacity), " nonzeros, or ",
      ShortBytes(first.capacity * OperandStorage().nonzero_bits() / 8), "\n", table.Render(),
      timed ? absl::StrCat("The times are in microseconds, of ", Plural(repeats, "call", "calls"),
                           " to each tiler, on this computer.\n")
            : "",
      first.matrix.synthetic ? "The matrix is synthetic.\n" : "",
      first.reorder ? NoteLines(NotesOnTheOrder(*first.reorder)) : "");
}

}  // namespace tailors::internal
