#include "apps/python/native/bindings.h"
#include "nlohmann/json.hpp"
#include "tailors/report/documents/csv.h"
#include "tailors/report/documents/run_brief.h"
#include "tailors/report/documents/run_document.h"
#include "tailors/report/documents/run_table.h"
#include "tailors/report/documents/tile_listing.h"

namespace tailors::internal::python {
namespace {

// `buffer` is such as "glb.a".
TileListing ListingOf(const HeldRun& held, size_t variant, const std::string& buffer) {
  if (!held.trace)
    Raise(WrongCall("this result was read from its document, which has no tiles; run it again"));
  for (const TileListing& listing :
       OrRaise(ListingsOf(held.trace->variants.at(variant), held.run.settings))) {
    if (absl::StrCat(listing.level, ".", listing.operand) == buffer) return listing;
  }
  Raise(WrongCall("the buffer is glb.a, glb.b, pe.a or pe.b, not ", Quoted(buffer)));
}

// The integer columns of `tailors export`, by name. Each has a value for each nonempty tile.
py::dict ColumnsOfTiles(const HeldRun& held, size_t variant, const std::string& buffer) {
  const TileListing listing = ListingOf(held, variant, buffer);
  std::vector<const char*> names = {"tile_row", "slab", "occupancy", "fibers"};
  if (listing.has_boxes()) names.insert(names.end(), {"row_begin", "row_end", "k_begin", "k_end"});
  std::vector<std::vector<uint32_t>> columns(names.size());
  {
    const py::gil_scoped_release release;
    listing
        .ForEach([&](Index row, Index slab, Count i) {
          const Box box = listing.has_boxes() ? listing.BoxOf(row, slab) : Box();
          const std::array<uint32_t, 8> values = {row,
                                                  slab,
                                                  listing.tiles.occupancy[i],
                                                  listing.tiles.fibers[i],
                                                  box.rows.begin,
                                                  box.rows.end,
                                                  box.k.begin,
                                                  box.k.end};
          for (size_t column = 0; column < columns.size(); ++column)
            columns[column].push_back(values[column]);
          return absl::OkStatus();
        })
        .IgnoreError();
  }
  py::dict by_name;
  for (size_t column = 0; column < columns.size(); ++column)
    by_name[names[column]] = BytesOf<uint32_t>(columns[column]);
  return by_name;
}

py::tuple MapOfTiles(const HeldRun& held, size_t variant, const std::string& buffer) {
  const TileListing listing = ListingOf(held, variant, buffer);
  if (!listing.has_boxes()) Raise(WrongCall("runs of nonzeros have no coordinates, and so no map"));
  if (listing.tiles.size() == 0) Raise(WrongCall(buffer, " holds no tiles"));
  const Extents whole = held.run.workload.extents;
  const TileMap map = listing.Map(buffer.ends_with("a") ? whole.a() : whole.b());
  return py::make_tuple(map.row_edges, map.k_edges, map.cells, map.merged, map.outlines);
}

py::tuple SummaryOfRun(const HeldRun& held) {
  const RunSummary summary = SummaryOf(held.run);
  return py::make_tuple(ToPython(summary.heading), ToPython(summary.headline),
                        ToPython(Json(summary.totals)), ToPython(Json(summary.reasons)),
                        ToPython(Json(summary.notes)));
}

// The buffer whose tiles stay in the GLB.
const char* StationaryBuffer(const HeldRun& held, size_t variant) {
  const Architecture machine = held.run.MachineOf(held.run.results.at(variant));
  return DataflowOf(machine).stationary().glb == Side::kA ? "glb.a" : "glb.b";
}

}  // namespace

void BindResults(py::module_& module) {
  module.attr("CSV_HEADER") = RunCsvHeader();
  module.attr("MAP_SHADES") = TileMap::kShades;
  py::class_<HeldRun>(module, "Run")
      .def("document", [](const HeldRun& held) { return ToPython(DocumentOf(held.run)); })
      .def("brief", [](const HeldRun& held) { return ToPython(BriefOf(held.run)); })
      .def("table", [](const HeldRun& held) { return ToPython(TableOf(held.run)); })
      .def("csv", [](const HeldRun& held) { return ToPython(CsvRowsOf(held.run)); })
      .def("summary", SummaryOfRun)
      .def("stationary", StationaryBuffer)
      .def("occupancies",
           [](const HeldRun& held, size_t variant, const std::string& buffer) {
             return BytesOf<uint32_t>(ListingOf(held, variant, buffer).tiles.occupancy);
           })
      .def("tiles", ColumnsOfTiles)
      .def("map", MapOfTiles);
  module.def("read_run", [](const std::string& text) {
    return HeldRun{OrRaise(ReadRunDocument(OrRaise(ParseJson(text, "the document"))))};
  });
}

}  // namespace tailors::internal::python
