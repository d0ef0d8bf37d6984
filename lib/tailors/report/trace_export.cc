#include "tailors/report/trace_export.h"

#include "tailors/base/json_object.h"
#include "tailors/report/csv.h"
#include "tailors/report/document.h"
#include "tailors/trace/facts_json.h"

namespace tailors::internal {
namespace {

struct Listing {
  const char* level;
  const char* operand;
  const TileSet& tiles;
};

std::array<Listing, 4> ListingsOf(const TilingTrace& trace) {
  return {{{"glb", "a", trace.a->glb.tiles},
           {"glb", "b", trace.b->glb.tiles},
           {"pe", "a", trace.a->pe.tiles},
           {"pe", "b", trace.b->pe.tiles}}};
}

// Writes each tile's four numbers between `before` and `after`, with `between` between tiles.
absl::Status WriteTiles(const TileSet& tiles, absl::string_view before, absl::string_view after,
                        absl::string_view between, AtomicFile& out) {
  for (Index row = 0; row < tiles.grid.rows(); ++row) {
    for (Count i = tiles.grid.Offset(row); i < tiles.grid.Offset(row + 1); ++i) {
      TAILORS_RETURN_IF_ERROR(
          out.Write(absl::StrCat(i == 0 ? "" : between, before, row, ",", tiles.grid.indices()[i],
                                 ",", tiles.occupancy[i], ",", tiles.fibers[i], after)));
    }
  }
  return absl::OkStatus();
}

// The text of `object`, left open in a last key whose list is still to be written. Tiles are far
// too many to hold as a JSON tree.
std::string OpenList(const Json& object, absl::string_view key) {
  const std::string text = DumpJson(object);
  return absl::StrCat(text.substr(0, text.size() - 1), ",\"", key, "\":[");
}

}  // namespace

absl::Status ExportTraceJson(const Trace& trace, AtomicFile& out) {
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
    absl::StrAppend(&pending, &variant == trace.variants.data() ? "\n" : ",\n",
                    OpenList(about, "buffers"));
    const char* separator = "\n";
    for (const Listing& listing : ListingsOf(tiles)) {
      absl::StrAppend(
          &pending, std::exchange(separator, ",\n"),
          OpenList(Object("level", listing.level, "operand", listing.operand), "tiles"));
      TAILORS_RETURN_IF_ERROR(out.Write(std::exchange(pending, "]}")));
      TAILORS_RETURN_IF_ERROR(WriteTiles(listing.tiles, "[", "]", ",", out));
    }
    pending += "]}";
  }
  return out.Write(pending + "]}\n");
}

absl::Status ExportTraceCsv(const Trace& trace, AtomicFile& out) {
  TAILORS_RETURN_IF_ERROR(out.Write("variant,level,operand,tile_row,slab,occupancy,fibers\n"));
  for (const VariantTrace& variant : trace.variants) {
    for (const Listing& listing : ListingsOf(*variant.tiles)) {
      const std::string before =
          absl::StrCat(CsvCell(variant.variant), ",", listing.level, ",", listing.operand, ",");
      TAILORS_RETURN_IF_ERROR(WriteTiles(listing.tiles, before, "\n", "", out));
    }
  }
  return absl::OkStatus();
}

}  // namespace tailors::internal
