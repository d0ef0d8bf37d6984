#include "tailors/report/explain/storage_notes.h"

#include "absl/strings/str_join.h"
#include "tailors/engine/index_widths.h"

namespace tailors::internal {
namespace {

constexpr const char* kNarrowIndexNote = "narrow-index";
constexpr const char* kMaskTooLargeNote = "mask-too-large";

std::vector<std::string> BuffersFilledByMasks(const VariantResult& result) {
  std::vector<std::string> names;
  const BufferResults& buffers = result.buffers;
  for (const auto& [name, buffer] :
       {std::pair("glb.a", &buffers.glb.a), std::pair("glb.b", &buffers.glb.b),
        std::pair("pe.a", &buffers.pe.a), std::pair("pe.b", &buffers.pe.b)}) {
    if (buffer->capacity == 0 && buffer->tiles > 0) names.emplace_back(name);
  }
  return names;
}

}  // namespace

void AddNotesOnStorage(const RunResult& run, std::vector<Note>& notes) {
  const Architecture& machine = run.settings.architecture;
  std::vector<std::string> keys;
  for (const Role role : {Role::kA, Role::kB}) {
    if (machine.FormatOf(role) != RowStorage::kDense && run.workload.multiplies > 0 &&
        IsFull(run.workload, role, run.settings))
      keys.emplace_back(role == Role::kA ? "storage.a=dense" : "storage.b=dense");
  }
  if (keys.empty()) return;
  if (machine.FormatOf(Role::kZ) != RowStorage::kDense) keys.emplace_back("storage.z=dense");
  if (machine.drt_charges == DrtCharges::kPublished) keys.emplace_back("drt.charges=machine");
  notes.push_back(
      {"dense-as-sparse", "",
       "an operand without zeros is stored in a sparse format, and pays for saying where "
       "each value is",
       absl::StrCat("set ", absl::StrJoin(keys, ", "), " to save that")});
}

void AddNotesOnStorage(const RunResult& run, const VariantResult& result,
                       std::vector<Note>& notes) {
  const Architecture machine = run.MachineOf(result);
  const auto add_if_any = [&](const char* code, const char* text,
                              const std::vector<std::string>& items) {
    if (!items.empty()) notes.push_back({code, result.variant, text, absl::StrJoin(items, ", ")});
  };
  const BufferResults& buffers = result.buffers;
  add_if_any(kNarrowIndexNote, kNarrowIndexText,
             NarrowIndices(machine, result.tiles.pe,
                           {buffers.pe.a.occupancy.max, buffers.pe.b.occupancy.max,
                            buffers.glb.b.occupancy.max}));
  add_if_any(
      kMaskTooLargeNote,
      "a tile's mask alone fills its buffer, so the tile never fits and is fetched for every use",
      BuffersFilledByMasks(result));
  if (StorageOf(machine).has_masks() && (result.grown || result.position_space)) {
    notes.push_back(
        {"mean-masks", result.variant,
         "the room for a mask is that of the mean tile, which larger tiles would overrun"});
  }
}

std::vector<std::string> WarningsOf(const RunResult& run) {
  std::vector<Note> notes;
  for (const VariantResult& result : run.results) AddNotesOnStorage(run, result, notes);
  std::erase_if(notes, [](const Note& note) {
    return note.code != kNarrowIndexNote && note.code != kMaskTooLargeNote;
  });
  return GroupedNotes(notes);
}

}  // namespace tailors::internal
