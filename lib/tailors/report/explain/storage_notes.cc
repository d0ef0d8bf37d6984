#include "tailors/report/explain/storage_notes.h"

#include <bit>

#include "absl/strings/str_join.h"

namespace tailors::internal {
namespace {

constexpr const char* kNarrowIndexNote = "narrow-index";

// The bits that tell so many things apart.
Count BitsFor(Count things) {
  return static_cast<Count>(std::bit_width(std::max<Count>(things, 1) - 1));
}

// The bits that an index must have within a PE tile. Coordinates count from the tile's corner, and
// a pointer may stand for any of its nonzeros. `along` is its extent along a fiber, and `across` is
// the other.
Count IndexBitsNeeded(RowStorage format, Count along, Count across, Count fullest) {
  switch (format) {
    case RowStorage::kFibers:
      return BitsFor(std::max({along, across, fullest}));
    case RowStorage::kCsr:
      return BitsFor(std::max(along, fullest));
    case RowStorage::kCoo:
      return BitsFor(std::max(along, across));
    case RowStorage::kBitmap:
    case RowStorage::kDense:
      break;
  }
  return 0;
}

// For each matrix whose indices are too narrow, the bits that it needs.
std::vector<std::string> NarrowIndices(const Architecture& machine, const VariantResult& result) {
  const Extents pe = result.tiles.pe;
  const bool gathers = TraitsOf(machine.dataflow).gathers_rows;
  const BufferResults& buffers = result.buffers;
  const std::array needed = {
      IndexBitsNeeded(machine.FormatOf(Role::kA), pe.k, pe.m, buffers.pe.a.occupancy.max),
      gathers ? IndexBitsNeeded(machine.FormatOf(Role::kB), pe.n, pe.k, buffers.glb.b.occupancy.max)
              : IndexBitsNeeded(machine.FormatOf(Role::kB), pe.k, pe.n, buffers.pe.b.occupancy.max),
      IndexBitsNeeded(machine.FormatOf(Role::kZ), pe.n, pe.m, 0)};
  std::vector<std::string> narrow;
  for (size_t i = 0; i < needed.size(); ++i) {
    const Count bits = machine.widths.IndexBitsOf(static_cast<Role>(i));
    if (needed[i] > bits)
      narrow.push_back(
          absl::StrCat(std::string(1, "ABZ"[i]), " needs ", needed[i], " bits and has ", bits));
  }
  return narrow;
}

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
  notes.push_back(
      {"dense-as-sparse", "",
       "an operand without zeros is stored in a sparse format, and pays for saying where "
       "each value is",
       absl::StrCat("set ", absl::StrJoin(keys, ", "), " and storage.z=dense to save that")});
}

void AddNotesOnStorage(const RunResult& run, const VariantResult& result,
                       std::vector<Note>& notes) {
  const Architecture machine = run.MachineOf(result);
  const auto add_if_any = [&](const char* code, const char* text,
                              const std::vector<std::string>& items) {
    if (!items.empty()) notes.push_back({code, result.variant, text, absl::StrJoin(items, ", ")});
  };
  add_if_any(kNarrowIndexNote,
             "index_bits is too few to address its tiles, so its bytes are too low",
             NarrowIndices(machine, result));
  add_if_any(
      "mask-too-large",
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
  std::erase_if(notes, [](const Note& note) { return note.code != kNarrowIndexNote; });
  return GroupedNotes(notes);
}

}  // namespace tailors::internal
