#include "tailors/report/trace_export.h"

#include "tailors/base/json_object.h"
#include "tailors/engine/replay.h"
#include "tailors/report/csv.h"
#include "tailors/report/document.h"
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
    if (!axes) return ",,,";
    const Span rows = axes->first.SpanOf(row);
    const Span k = axes->second.SpanOf(slab);
    return absl::StrCat(rows.begin, ",", rows.end, ",", k.begin, ",", k.end);
  }
  const char* Overbooks(Count i) const { return tiles.occupancy[i] > capacity ? "true" : "false"; }

  const char* level;
  const char* operand;
  const TileSet& tiles;
  Count capacity;
  std::optional<std::pair<Axis, Axis>> axes;  // None for runs of nonzeros.
};

std::array<Listing, 4> ListingsOf(const TilingTrace& trace, const Capacities& capacities) {
  const auto axes = [](const OperandTrace& operand,
                       bool outer) -> std::optional<std::pair<Axis, Axis>> {
    const Nest* nest = std::get_if<Nest>(&operand.cut);
    if (nest == nullptr) return std::nullopt;
    return outer ? std::pair(nest->rows.Outer(), nest->k.Outer()) : std::pair(nest->rows, nest->k);
  };
  return {{{"glb", "a", trace.a->glb.tiles, capacities.glb_a, axes(*trace.a, true)},
           {"glb", "b", trace.b->glb.tiles, capacities.glb_b, axes(*trace.b, true)},
           {"pe", "a", trace.a->pe.tiles, capacities.pe_a, axes(*trace.a, false)},
           {"pe", "b", trace.b->pe.tiles, capacities.pe_b, axes(*trace.b, false)}}};
}

// The rest of a listing's object, whose list of tiles is open. The other lists are in its order.
absl::Status WriteLists(const Listing& listing, AtomicFile& out) {
  const auto item = [&](Count i, const auto&... parts) {
    return out.Write(absl::StrCat(i == 0 ? "" : ",", parts...));
  };
  TAILORS_RETURN_IF_ERROR(listing.ForEach([&](Index row, Index slab, Count i) {
    return item(i, "[", listing.Load(row, slab, i), "]");
  }));
  if (listing.axes) {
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
    absl::StrAppend(&pending, &variant == trace.variants.data() ? "\n" : ",\n",
                    OpenList(about, "buffers"));
    const char* separator = "\n";
    for (const Listing& listing : ListingsOf(tiles, settings.architecture.capacities)) {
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
    for (const Listing& listing : ListingsOf(*variant.tiles, settings.architecture.capacities)) {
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
