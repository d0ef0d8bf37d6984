#include "tailors/report/explain/notes.h"

#include <map>

#include "absl/strings/str_join.h"
#include "nlohmann/json.hpp"
#include "tailors/base/typed_text.h"
#include "tailors/config/buffer_sizes.h"
#include "tailors/config/choices.h"
#include "tailors/config/presets.h"
#include "tailors/config/setting_table.h"
#include "tailors/report/explain/order_notes.h"
#include "tailors/report/explain/policy_notes.h"
#include "tailors/report/explain/storage_notes.h"
#include "tailors/report/table.h"
#include "tailors/variants/registry.h"

namespace tailors::internal {
namespace {

// For the caveats of the idealised machine, which any dataflow may have.
std::string TextOfCaveat(const std::string& caveat) {
  static const std::map<std::string, std::string> assumptions = {
      {"open-outputs", "more partial outputs are taken to stay on chip than the GLB holds"},
      {"glb-rescans",
       "the PEs read much that is bumped from the GLB, and are charged no DRAM traffic for it"},
      {"idle-pes",
       "the multiplies are taken to spread over all PEs, though A has too few PE tiles for that"}};
  return absl::StrCat(
      assumptions.contains(caveat) ? assumptions.at(caveat) : "it has the caveat " + caveat,
      ", so the model may flatter it (docs/model.md)");
}

bool HasFittedCapacity(const Architecture& machine) {
  static const Count fitted = [] {
    Settings paper;
    ApplyArchitecture("paper", paper).IgnoreError();
    return paper.architecture.capacities.glb_a;
  }();
  return machine.accounting == Accounting::kOperands &&
         (machine.capacities.glb_a == fitted || machine.capacities.glb_b == fitted);
}

void AddNotesOnLongRows(const Architecture& machine, const VariantResult& result,
                        std::vector<Note>& notes) {
  if (!result.merging || TraitsOf(machine.dataflow).merges_in_phases) return;
  const Estimate& partial = result.merging->partial_outputs;
  if (partial.value > 0) {
    notes.push_back({"merged-on-chip", result.variant,
                     "long rows are merged in rounds, whose partial outputs are taken to stay on "
                     "chip, whatever the room for outputs",
                     ""});
  }
  if (partial.sampled) {
    notes.push_back({"sampled-merges", result.variant,
                     "the partial outputs of long rows are estimated from a sample",
                     EstimateText(partial)});
  }
  if (std::min<Count>(machine.merge_ways, result.buffers.pe.a.occupancy.max) >
      machine.capacities.pe_a) {
    notes.push_back({"wide-merger", result.variant,
                     "a PE merges more rows at once than it holds nonzeros of A; lower merge.ways "
                     "to charge the further rounds",
                     ""});
  }
}

// Whether the machine is the preset `sparch`, or is built on it.
bool HasSparchsUncheckedParts(const Architecture& machine) {
  if (!TraitsOf(machine.dataflow).merges_in_phases) return false;  // Before the preset is parsed.
  static const Architecture sparch = [] {
    Settings settings;
    ApplyArchitecture("sparch", settings).IgnoreError();
    return settings.architecture;
  }();
  return machine.dataflow == sparch.dataflow &&
         (machine.sizes.glb_split == sparch.sizes.glb_split ||
          machine.capacities.glb_b == sparch.capacities.glb_b);
}

std::vector<Note> NotesOnTheRun(const RunResult& run) {
  const WorkloadFacts& workload = run.workload;
  std::vector<Note> notes;
  const auto add = [&](const char* code, std::string text, std::string detail = "") {
    notes.push_back({code, "", std::move(text), std::move(detail)});
  };
  if (workload.IsSynthetic())
    add("synthetic",
        workload.a.synthetic ? "the matrix is synthetic" : "the matrix B is synthetic");
  if (!workload.a.kernel_shape.empty()) {
    add("convolution",
        "a convolution runs as a product with its input unrolled (im2col), so B holds each "
        "activation once for each position of the kernel");
  }
  for (const std::string& sentence : workload.a.assumed) add("assumed-reading", sentence);
  for (const std::string& sentence : workload.b.value_or(Origin()).assumed)
    add("assumed-reading", "in B, " + sentence);
  if (workload.output_nonzeros.sampled)
    add("sampled-outputs", "outputs are estimated from a sample",
        EstimateText(workload.output_nonzeros));
  if (run.settings.architecture.accounting == Accounting::kOperands) {
    add("operands-only",
        "time is operand traffic from DRAM only, and energy that of filling the buffers; outputs, "
        "spills and compute are left out of both, and of the DRAM bytes and the bounds. That "
        "reading of the paper is an inference");
  }
  if (HasFittedCapacity(run.settings.architecture)) {
    add("fitted-capacity",
        "the GLB capacity of the preset 'paper' is fitted, on five of the paper's matrices "
        "(docs/paper.md)");
  }
  if (const Srams sram = run.sram(); sram.glb.extrapolated || sram.pe.extrapolated) {
    const std::string glb = "the GLB of " + ShortBytes(sram.glb.bytes);
    const std::string pe =
        "a PE's buffer of " + ShortBytes(PeBytesAsGiven(run.settings.architecture));
    const bool both = sram.glb.extrapolated && sram.pe.extrapolated;
    add("extrapolated-sram",
        absl::StrCat(both                    ? absl::StrCat(glb, " and ", pe)
                     : sram.glb.extrapolated ? glb
                                             : pe,
                     both ? " are" : " is",
                     " outside the sizes that CACTI was run for, so the area, and any energy that "
                     "follows the size, are extrapolated"));
  }
  AddNotesOnStorage(run, notes);
  if (workload.reorder) {
    for (Note& note : NotesOnTheOrder(*workload.reorder)) notes.push_back(std::move(note));
  }
  if (run.settings.reorder == Reorder::kAffinity && run.traced_under &&
      run.traced_under->architecture.capacities.glb_b !=
          run.settings.architecture.capacities.glb_b) {
    add("ordered-for-other-hardware",
        "the affinity order was made for another capacity of B in the GLB, so a run may give other "
        "figures");
  }
  if (run.model_version != kModelVersion) {
    add("other-model-version", absl::StrCat("the counts are of model version ", run.model_version,
                                            ", and this release has ", kModelVersion,
                                            "; a new run may give other figures"));
  }
  return notes;
}

// For a replay: the settings that it changed and that could have given this variant other tiles,
// each with the value that it had in the trace.
std::vector<std::string> SettingsCutFor(const RunResult& run, const VariantResult& result) {
  std::vector<std::string> changed = result.replaced_settings.value_or(std::vector<std::string>());
  if (!run.traced_under) return changed;
  const Basis basis = BasisOfVariant(result.variant);
  // Unless a variant runs the model to choose its tiles, they depend on no hardware but the room in
  // the buffers.
  if (basis < Basis::kModel &&
      Room::Of(run.traced_under->architecture) == Room::Of(run.settings.architecture))
    return changed;
  for (const Setting* setting : Differences(*run.traced_under, run.settings)) {
    const bool was_chosen = std::ranges::any_of(
        changed, [&](const std::string& text) { return text.starts_with(setting->key + "="); });
    if (setting->MovesTiles(basis) && !was_chosen)
      changed.push_back(AssignmentText(*setting, *run.traced_under));
  }
  return changed;
}

// Whether the result was timed without the schedule that the machine asks for.
bool EscapesTheSchedule(const Architecture& machine, const VariantResult& result) {
  if (!TraitsOf(machine.dataflow).follows_schedule) return false;
  if (result.grown && result.grown->published) return false;
  if (ModelsWaits(machine)) return !result.schedule;
  return machine.schedule == Schedule::kTilePair && machine.accounting == Accounting::kFull &&
         result.intersection && !result.intersection->by_tile_pair;
}

void AddNotesOnTheDataflow(const RunResult& run, const VariantResult& result,
                           std::vector<Note>& notes) {
  const auto add = [&](const char* code, const char* text, std::string detail = "") {
    notes.push_back({code, result.variant, text, std::move(detail)});
  };
  const Architecture machine = run.MachineOf(result);
  if (result.chosen_settings) {
    // A replay that gives one matrix other room changes the size of this variant's GLB.
    const Count bytes = GlbBytes(machine);
    const bool differs = result.replaced_settings && bytes != run.sram().glb.bytes;
    add("chosen-settings", "chose settings of its own",
        absl::StrCat(absl::StrJoin(*result.chosen_settings, ", "),
                     differs ? ", so its own GLB has " + ShortBytes(bytes) : ""));
  }
  if (const DataflowTraits& dataflow = TraitsOf(machine.dataflow); !dataflow.note.empty())
    add(dataflow.name.c_str(), dataflow.note.c_str());
  AddNotesOnLongRows(machine, result, notes);
  AddNotesOnPolicies(machine, result, notes);
  if (HasSparchsUncheckedParts(machine)) {
    add("unchecked-parameters",
        "the machine is built on the preset 'sparch', whose sizes and their proportions, rates and "
        "widths are from memory of the paper, unchecked");
  }
  if (result.schedule && (result.schedule->pes_used || result.schedule->band_rows)) {
    add("held-back", "the sequencer holds back, so that fewer partial outputs spill from the GLB",
        result.schedule->pes_used
            ? absl::StrCat("it uses ", Plural(*result.schedule->pes_used, "PE", "PEs"))
            : absl::StrCat("a band has ", Plural(*result.schedule->band_rows, "row", "rows"),
                           " of PE tiles"));
  }
  if (result.grown) {
    add("grown",
        "the tiles grow at run time, so the extents are means; building them is in the tax, and "
        "takes no cycles or energy");
  }
  if (result.grown && result.grown->published) {
    add("drt-published",
        "charged as by DRT's own simulator, so other variants cannot be compared with it; for "
        "that, set drt.charges=machine");
  }
}

void AddNotesOnSampling(const RunResult& run, const VariantResult& result,
                        std::vector<Note>& notes) {
  const auto add = [&](const char* code, std::string text, std::string detail = "") {
    notes.push_back({code, result.variant, std::move(text), std::move(detail)});
  };
  if (result.spilled_count.sampled)
    add("sampled-spills", "spills are estimated from a sample", EstimateText(result.spilled_count));
  if (result.intersection && result.intersection->sampled)
    add("sampled-steps", "intersection steps are estimated from a sample");
  const Estimate cycles = result.CyclesCount();
  if (cycles.sampled)
    add(kSampledCyclesNote, "the cycles are estimated from a sample", EstimateText(cycles));
  const bool for_other_pes = result.schedule && result.schedule->for_other_pes;
  if (for_other_pes) {
    add("gangs-for-other-pes",
        "the PEs' work was traced for another pe.count or width of band, so the cycles are rough; "
        "trace it again");
  }
  // A result of an older release had no tolerance. Rounding may add a cycle to the interval.
  if (result.cycles_count && static_cast<double>(cycles.half_width()) >
                                 run.settings.tolerance * static_cast<double>(cycles.value) + 1) {
    add(kBeyondToleranceNote,
        run.traced_under || run.model_version != kModelVersion
            ? "the trace's samples are too small to meet the tolerance here; trace it again with "
              "these settings"
            : "work_limit ended the refinement short of the tolerance, unless sampled outputs or "
              "spills are the cause; raise it, or set output_counts=exact",
        absl::StrCat("the cycles are within ", Percent(Ratio(cycles.half_width(), cycles.value))));
  }
}

void AddNotesOnTheVariant(const RunResult& run, const VariantResult& result,
                          std::vector<Note>& notes) {
  const auto add = [&](std::string code, std::string text, std::string detail = "") {
    notes.push_back({std::move(code), result.variant, std::move(text), std::move(detail)});
  };
  if (const std::vector<std::string> cut_for = SettingsCutFor(run, result); !cut_for.empty()) {
    add("cut-for-other-hardware",
        "the tiles were cut for other buffers or hardware, so a run may give other figures",
        absl::StrCat("they were traced under ", absl::StrJoin(cut_for, ", ")));
  }
  if (EscapesTheSchedule(run.MachineOf(result), result)) {
    add("whole-run",
        "timed as under schedule=whole-run, since its trace lacks what the schedule needs; its "
        "cycles are too low");
  }
  const auto& texts = TraitsOf(run.MachineOf(result).dataflow).caveat_texts;
  for (const std::string& caveat : result.caveats) {
    add(caveat, texts.contains(caveat) ? texts.at(caveat) : TextOfCaveat(caveat));
  }
  AddNotesOnTheDataflow(run, result, notes);
  AddNotesOnStorage(run, result, notes);
  if (result.skip_ahead_floor_cycles) {
    add(kSkipAheadFloorNote,
        "the cycles leave intersection free; intersection=skip-ahead charges it, and takes longer",
        absl::StrCat("at least ", Grouped(*result.skip_ahead_floor_cycles), " cycles, or ",
                     Times(SkipAheadFactor(result)), " as long"));
  } else if (HasFreeIntersection(run, result)) {
    add(kFreeIntersectionNote,
        "the cycles leave intersection free; intersection=skip-ahead charges it, and may take far "
        "longer");
  }
  if (result.position_space) {
    add("position-space",
        "the tiles are runs of nonzeros, so the extents are means; a cut row spills nothing, and "
        "matching the tiles is in the tax but not in the cycles");
  }
  if (result.chosen_y) add(kChosenYNote, "chose its own y", Percent(*result.chosen_y));
  AddNotesOnSampling(run, result, notes);
}

}  // namespace

std::vector<Note> NotesOf(const RunResult& run) {
  std::vector<Note> notes = NotesOnTheRun(run);
  for (const VariantResult& result : run.results) AddNotesOnTheVariant(run, result, notes);
  return notes;
}

std::vector<Note> NotesOn(const RunResult& run, const VariantResult& result) {
  std::vector<Note> notes = NotesOnTheRun(run);
  AddNotesOnTheVariant(run, result, notes);
  return notes;
}

std::vector<std::string> GroupedNotes(std::span<const Note> notes) {
  struct Line {
    std::string sentence;
    std::vector<std::string> variants;
  };
  std::vector<Line> lines;
  for (const Note& note : notes) {
    auto line = std::ranges::find(lines, note.Sentence(), &Line::sentence);
    if (line == lines.end()) line = lines.insert(line, {note.Sentence(), {}});
    if (!note.variant.empty() && std::ranges::count(line->variants, note.variant) == 0)
      line->variants.push_back(note.variant);
  }
  std::vector<std::string> grouped;
  grouped.reserve(lines.size());
  for (const Line& line : lines) {
    grouped.push_back(absl::StrCat(absl::StrJoin(line.variants, ", "),
                                   line.variants.empty() ? "" : ": ", line.sentence));
  }
  return grouped;
}

std::string NoteLines(std::span<const Note> notes) {
  std::string text = notes.empty() ? "" : "\nNotes\n";
  for (const std::string& line : GroupedNotes(notes)) text += Bullet(line + ".");
  return text;
}

void AddNote(const NoteCount& more, std::vector<NoteCount>& counts) {
  const auto same = std::ranges::find_if(counts, [&](const NoteCount& known) {
    return known.text == more.text && known.variant == more.variant;
  });
  if (same == counts.end()) {
    counts.push_back(more);
  } else {
    same->matrices += more.matrices;
  }
}

void AddNotes(std::span<const Note> notes, std::vector<NoteCount>& counts) {
  for (const Note& note : notes) AddNote({note.code, note.variant, note.text, 1}, counts);
}

bool HasFreeIntersection(const RunResult& run, const VariantResult& result) {
  const Architecture machine = run.MachineOf(result);
  return machine.intersection == Intersection::kIdeal && machine.accounting == Accounting::kFull &&
         TraitsOf(machine.dataflow).intersects && !IsDense(run.settings.b) &&
         run.workload.multiplies > 0 && !(result.grown && result.grown->published);
}

double SkipAheadFactor(const VariantResult& result) {
  return std::floor(100 * Ratio(result.skip_ahead_floor_cycles.value_or(result.cycles),
                                result.cycles, 1)) /
         100;
}

std::string EstimateText(const Estimate& estimate) {
  if (!estimate.sampled) return Grouped(estimate.value);
  return absl::StrCat("about ", Grouped(estimate.value), " (sampled; 95%: ", Grouped(estimate.low),
                      " to ", Grouped(estimate.high), ")");
}

}  // namespace tailors::internal
