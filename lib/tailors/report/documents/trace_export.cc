#include "tailors/report/documents/trace_export.h"

#include "tailors/base/json_object.h"
#include "tailors/engine/replay.h"
#include "tailors/report/documents/csv.h"
#include "tailors/report/documents/document.h"
#include "tailors/report/documents/tile_listing.h"
#include "tailors/trace/facts_json.h"

namespace tailors::internal {
namespace {

// These three give some of a tile's figures, with commas between them, for both the CSV and the
// JSON.
std::string LoadText(const TileListing& listing, Index row, Index slab, Count i) {
  return absl::StrCat(row, ",", slab, ",", listing.tiles.occupancy[i], ",",
                      listing.tiles.fibers[i]);
}

std::string BoxText(const TileListing& listing, Index row, Index slab) {
  if (!listing.has_boxes()) return ",,,";
  const auto [rows, k] = listing.BoxOf(row, slab);
  return absl::StrCat(rows.begin, ",", rows.end, ",", k.begin, ",", k.end);
}

const char* OverbooksText(const TileListing& listing, Count i) {
  return listing.Overbooks(i) ? "true" : "false";
}

// Writes a listing's lists, after OpenList() has begun "tiles". "coordinates" and "overbooked" have
// the tiles in the same order.
absl::Status WriteLists(const TileListing& listing, AtomicFile& out) {
  const auto item = [&](Count i, const auto&... parts) {
    return out.Write(absl::StrCat(i == 0 ? "" : ",", parts...));
  };
  TAILORS_RETURN_IF_ERROR(listing.ForEach([&](Index row, Index slab, Count i) {
    return item(i, "[", LoadText(listing, row, slab, i), "]");
  }));
  if (listing.has_boxes()) {
    TAILORS_RETURN_IF_ERROR(out.Write(R"(],"coordinates":[)"));
    TAILORS_RETURN_IF_ERROR(listing.ForEach([&](Index row, Index slab, Count i) {
      return item(i, "[", BoxText(listing, row, slab), "]");
    }));
  }
  TAILORS_RETURN_IF_ERROR(out.Write(R"(],"overbooked":[)"));
  return listing.ForEach(
      [&](Index /*row*/, Index /*slab*/, Count i) { return item(i, OverbooksText(listing, i)); });
}

// The text of `object`, left open in a last key whose list is still to be written. Tiles are far
// too many to hold as a JSON tree.
std::string OpenList(const Json& object, absl::string_view key) {
  const std::string text = DumpJson(object);
  return absl::StrCat(text.substr(0, text.size() - 1), ",\"", key, "\":[");
}

}  // namespace

absl::Status ExportTraceJson(const Trace& trace, AtomicFile& out) {
  TAILORS_ASSIGN_OR_RETURN(const Settings settings, SettingsOf(trace));
  Json head = NewDocument("tailors.trace/1");
  head["model_version"] = trace.model_version;
  Extend(head, "workload", ToJson(trace.workload), "settings", Json::parse(trace.settings_json));
  std::string pending = OpenList(head, "variants");
  for (const VariantTrace& variant : trace.variants) {
    const TilingTrace& tiles = *variant.tiles;
    Json about = Object("variant", variant.variant, "tiles", ToJson(tiles.tiling), "position_space",
                        std::holds_alternative<RunTiling>(tiles.layout()), "tax",
                        ToJson(variant.tax), "spilled_count", ToJson(tiles.spilled));
    if (variant.chosen_y) about["y"] = *variant.chosen_y;
    if (tiles.grown() != nullptr) about["grown"] = true;
    if (!variant.chosen_settings.empty()) about["chosen_settings"] = variant.chosen_settings;
    absl::StrAppend(&pending, &variant == trace.variants.data() ? "\n" : ",\n",
                    OpenList(about, "buffers"));
    const char* separator = "\n";
    TAILORS_ASSIGN_OR_RETURN(const std::vector<TileListing> listings,
                             ListingsOf(variant, settings));
    for (const TileListing& listing : listings) {
      absl::StrAppend(&pending, std::exchange(separator, ",\n"),
                      OpenList(Object("level", listing.level, "operand", listing.operand,
                                      "capacity", listing.capacity),
                               "tiles"));
      TAILORS_RETURN_IF_ERROR(out.Write(std::exchange(pending, "]}")));
      TAILORS_RETURN_IF_ERROR(WriteLists(listing, out));
    }
    pending += "]}";
  }
  return out.Write(pending + "]}\n");
}

absl::Status ExportTraceCsv(const Trace& trace, AtomicFile& out) {
  TAILORS_ASSIGN_OR_RETURN(const Settings settings, SettingsOf(trace));
  TAILORS_RETURN_IF_ERROR(
      out.Write("variant,level,operand,tile_row,slab,occupancy,fibers,row_begin,row_end,k_begin,k_"
                "end,capacity,overbooked\n"));
  for (const VariantTrace& variant : trace.variants) {
    TAILORS_ASSIGN_OR_RETURN(const std::vector<TileListing> listings,
                             ListingsOf(variant, settings));
    for (const TileListing& listing : listings) {
      const std::string before =
          absl::StrCat(CsvCell(variant.variant), ",", listing.level, ",", listing.operand, ",");
      TAILORS_RETURN_IF_ERROR(listing.ForEach([&](Index row, Index slab, Count i) {
        return out.Write(absl::StrCat(before, LoadText(listing, row, slab, i), ",",
                                      BoxText(listing, row, slab), ",", listing.capacity, ",",
                                      OverbooksText(listing, i), "\n"));
      }));
    }
  }
  return absl::OkStatus();
}

}  // namespace tailors::internal
