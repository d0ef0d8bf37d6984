#include "tailors/report/documents/size_views.h"

#include "tailors/base/typed_text.h"
#include "tailors/config/buffer_sizes.h"
#include "tailors/report/documents/run_fields.h"
#include "tailors/report/documents/run_table.h"
#include "tailors/report/table.h"

namespace tailors::internal {
namespace {

// Null if there is no point.
Json CoordinateOf(const std::optional<CapacityPoint>& point, Count CapacityPoint::*coordinate) {
  return point ? Json(*point.*coordinate) : Json();
}

// Of the whole GLB, or of one PE's buffer.
Count BytesOf(const SizeResult& sizes, const VariantSize& size) {
  return sizes.request.buffer == "glb" ? size.run.sram().glb.bytes
                                       : PeBytes(size.run.settings.architecture);
}

std::vector<Note> NotesAtTheSizesFound(const SizeResult& sizes) {
  std::vector<Note> notes;
  for (const VariantSize& size : sizes.results) {
    for (const Note& note : NotesOf(size.run)) {
      const bool known =
          note.variant.empty() && std::ranges::count(notes, note.code, &Note::code) != 0;
      if (!known) notes.push_back(note);
    }
  }
  return notes;
}

}  // namespace

void MapFields(auto& io, Is<CapacityPoint> auto& self) {
  io("capacity", self.capacity);
  io("cycles", self.cycles);
  io("rough", self.rough);
  io("cycles_low", self.cycles_low);
  io("cycles_high", self.cycles_high);
}

Json DocumentOf(const SizeResult& sizes) {
  Json results = Json::array();
  for (const VariantSize& size : sizes.results) {
    results.push_back(Object("variant", size.variant, "capacity",
                             CoordinateOf(size.smallest, &CapacityPoint::capacity), "cycles",
                             CoordinateOf(size.smallest, &CapacityPoint::cycles), "curve",
                             JsonWriter::Write(size.curve), "bytes",
                             size.smallest ? Json(BytesOf(sizes, size)) : Json()));
  }
  JsonWriter io(NewDocument("tailors.size/1"));
  io("workload", sizes.workload);
  io("settings", sizes.settings);
  io("buffer", sizes.request.buffer);
  io("within", sizes.request.within);
  io("best_cycles", sizes.best_cycles);
  io("results", results);
  io("notes", NotesAtTheSizesFound(sizes));
  return std::move(io).Finish();
}

std::string TableOf(const SizeResult& sizes) {
  Table table({"variant", "smallest capacity", "size", "cycles"});
  std::string remarks;
  bool is_of_both = true;
  for (const VariantSize& size : sizes.results) {
    const Capacities& room = size.run.settings.architecture.capacities;
    is_of_both &= sizes.request.buffer == "glb" ? room.glb_a == room.glb_b : room.pe_a == room.pe_b;
    if (!size.smallest) {
      absl::StrAppend(&remarks, size.variant, " does not come that near at any capacity.\n");
    } else if (size.smallest->capacity == sizes.request.min_capacity) {
      absl::StrAppend(&remarks, size.variant,
                      " may do with less: nothing below --min-capacity was tried.\n");
    }
    table.Add({size.variant, Grouped(CoordinateOf(size.smallest, &CapacityPoint::capacity)),
               size.smallest ? ShortBytes(BytesOf(sizes, size)) : "-",
               Grouped(CoordinateOf(size.smallest, &CapacityPoint::cycles))});
  }
  return absl::StrCat(WorkloadHeading(sizes.workload, sizes.settings), "\nThe smallest ",
                      sizes.request.buffer == "glb" ? "GLB" : "PE buffer", ", in nonzeros ",
                      is_of_both ? "per operand" : "of B", " and in bytes, within ",
                      Percent(sizes.request.within), " of the best time (",
                      Grouped(sizes.best_cycles), " cycles)\n", table.Render(), remarks,
                      NoteLines(NotesAtTheSizesFound(sizes)));
}

}  // namespace tailors::internal
