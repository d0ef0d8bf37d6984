#include "tailors/report/trace_export.h"

#include "tailors/base/json_object.h"
#include "tailors/engine/replay.h"
#include "tailors/report/csv.h"
#include "tailors/report/document.h"
#include "tailors/tiling/locator.h"
#include "tailors/trace/facts_json.h"

namespace tailors::internal {
namespace {

// One operand's tiles at one level.
struct Listing {
  // Calls write(tile row, slab, place in `tiles`) for each tile.
  absl::Status ForEach(absl::FunctionRef<absl::Status(Index, Index, Count)> write) const {
    for (Index row = 0; row < tiles.grid.rows(); ++row) {
      for (Count i = tiles.grid.Offset(row); i < tiles.grid.Offset(row + 1); ++i)
        TAILORS_RETURN_IF_ERROR(write(row, tiles.grid.indices()[i], i));
    }
    return absl::OkStatus();
  }

  // Each is some of a tile's figures, with commas between them.
  std::string Load(Index row, Index slab, Count i) const {
    return absl::StrCat(row, ",", slab, ",", tiles.occupancy[i], ",", tiles.fibers[i]);
  }
  std::string Box(Index row, Index slab) const {
    if (!has_boxes()) return ",,,";
    const auto [rows, k] = *BoxOfTile(trace.cut, trace.rows, in_glb, row, slab);
    return absl::StrCat(rows.begin, ",", rows.end, ",", k.begin, ",", k.end);
  }
  const char* Overbooks(Count i) const { return tiles.occupancy[i] > capacity ? "true" : "false"; }

  bool has_boxes() const { return !std::holds_alternative<Runs>(trace.cut); }

  bool in_glb;
  const char* level;
  const char* operand;
  const OperandTrace& trace;
  const TileSet& tiles;
  Count capacity;
};

// An operand that only streams through a buffer has no tiles there.
absl::StatusOr<std::vector<Listing>> ListingsOf(const VariantTrace& variant,
                                                const Settings& settings) {
  TAILORS_ASSIGN_OR_RETURN(const Settings own, settings.With(variant.chosen_settings));
  const Capacities& capacities = own.architecture.capacities;
  const OperandTrace& a = *variant.tiles->a;
  const OperandTrace& b = *variant.tiles->b;
  static const TileSet none;
  const bool streams = DataflowOf(own.architecture).stationary().others_stream;
  return std::vector<Listing>{{true, "glb", "a", a, streams ? none : a.glb.tiles, capacities.glb_a},
                              {true, "glb", "b", b, b.glb.tiles, capacities.glb_b},
                              {false, "pe", "a", a, a.pe.tiles, capacities.pe_a},
                              {false, "pe", "b", b, streams ? none : b.pe.tiles, capacities.pe_b}};
}

// The rest of a listing's object, whose list of tiles is open. The other lists are in its order.
absl::Status WriteLists(const Listing& listing, AtomicFile& out) {
  const auto item = [&](Count i, const auto&... parts) {
    return out.Write(absl::StrCat(i == 0 ? "" : ",", parts...));
  };
  TAILORS_RETURN_IF_ERROR(listing.ForEach([&](Index row, Index slab, Count i) {
    return item(i, "[", listing.Load(row, slab, i), "]");
  }));
  if (listing.has_boxes()) {
    TAILORS_RETURN_IF_ERROR(out.Write(R"(],"coordinates":[)"));
    TAILORS_RETURN_IF_ERROR(listing.ForEach(
        [&](Index row, Index slab, Count i) { return item(i, "[", listing.Box(row, slab), "]"); }));
  }
  TAILORS_RETURN_IF_ERROR(out.Write(R"(],"overbooked":[)"));
  return listing.ForEach(
      [&](Index /*row*/, Index /*slab*/, Count i) { return item(i, listing.Overbooks(i)); });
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
    TAILORS_ASSIGN_OR_RETURN(const std::vector<Listing> listings, ListingsOf(variant, settings));
    for (const Listing& listing : listings) {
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
    TAILORS_ASSIGN_OR_RETURN(const std::vector<Listing> listings, ListingsOf(variant, settings));
    for (const Listing& listing : listings) {
      const std::string before =
          absl::StrCat(CsvCell(variant.variant), ",", listing.level, ",", listing.operand, ",");
      TAILORS_RETURN_IF_ERROR(listing.ForEach([&](Index row, Index slab, Count i) {
        return out.Write(absl::StrCat(before, listing.Load(row, slab, i), ",",
                                      listing.Box(row, slab), ",", listing.capacity, ",",
                                      listing.Overbooks(i), "\n"));
      }));
    }
  }
  return absl::OkStatus();
}

}  // namespace tailors::internal
