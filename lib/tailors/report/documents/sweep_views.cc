#include "tailors/report/documents/sweep_views.h"

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "tailors/base/files.h"
#include "tailors/config/setting_table.h"
#include "tailors/report/documents/forecast_views.h"
#include "tailors/report/documents/run_fields.h"
#include "tailors/report/documents/swept_settings.h"
#include "tailors/report/explain/explanation.h"
#include "tailors/report/table.h"

namespace tailors::internal {
namespace {

// The codes of a variant's notes, each with the number of matrices unless that is all of them.
std::string NotesCell(const PointMeans& point, const PointMeans::OfVariant& variant) {
  std::vector<std::string> items;
  if (variant.chosen_y) {
    const auto [least, most] = *variant.chosen_y;
    items.push_back(
        absl::StrCat("chosen y ", least, least == most ? "" : absl::StrCat(" to ", most)));
  }
  for (const NoteCount& note : point.notes) {
    if (note.variant != variant.variant || note.code == kChosenYNote) continue;
    items.push_back(note.matrices == point.matrices
                        ? note.code
                        : absl::StrCat(note.code, " (", note.matrices, ")"));
  }
  return absl::StrJoin(items, ", ");
}

// The gain that people ask about is over prescient tiling.
const PointMeans::OfVariant& BaselineOf(const PointMeans& point) {
  const auto prescient =
      std::ranges::find(point.variants, kHeadlineBaseline, &PointMeans::OfVariant::variant);
  return prescient != point.variants.end() ? *prescient : point.variants[0];
}

std::string IntervalCell(const PointMeans& point, const std::string& variant,
                         const std::string& baseline) {
  for (const PointMeans::OfGain& gain : point.ratios) {
    const auto [low, high] = gain.geomean_speedup_interval.value_or(std::array{1.0, 1.0});
    if (low == high) continue;
    const char* const verdict = low <= 1 && 1 <= high ? "; equal" : "";
    if (gain.variant == variant && gain.baseline == baseline)
      return IntervalText({low, high}) + verdict;
    if (gain.variant == baseline && gain.baseline == variant)
      return IntervalText({1 / high, 1 / low}) + verdict;
  }
  return "";
}

// If so, the table has no speedups to show.
bool HaveOneVariantEach(std::span<const PointMeans> points) {
  return std::ranges::all_of(points,
                             [](const PointMeans& point) { return point.variants.size() == 1; });
}

std::string MeansTable(std::span<const PointMeans> points, std::span<const Setting* const> swept) {
  std::vector<std::string> header;
  for (const Setting* setting : swept) header.push_back(setting->key);
  const bool alone = HaveOneVariantEach(points);
  header.insert(header.end(), {"matrices", "variant", "cycles"});
  if (alone) {
    header.insert(header.end(), {"time ms", "energy mJ"});
  } else {
    header.insert(header.end(), {"speedup", "energy saving", "95% interval of the speedup"});
  }
  header.emplace_back("caveats and notes");
  Table table(header);
  for (const PointMeans& point : points) {
    std::vector<std::string> settings;
    for (const Setting* setting : swept) settings.push_back(LabelOf(*setting, point.settings));
    for (const PointMeans::OfVariant& variant : point.variants) {
      const PointMeans::OfVariant& first = BaselineOf(point);
      std::vector<std::string> row = settings;
      row.insert(row.end(),
                 {Grouped(point.matrices), variant.variant, Grouped(variant.geomean_cycles)});
      if (alone) {
        const double seconds =
            variant.geomean_cycles / (point.settings.architecture.clock_ghz * 1e9);
        row.insert(row.end(), {Milliseconds(seconds), Millijoules(variant.geomean_energy_pj)});
      } else if (point.variants.size() == 1) {
        row.insert(row.end(), {"-", "-", ""});
      } else {
        row.insert(row.end(), {Times(Ratio(first.geomean_cycles, variant.geomean_cycles, 1)),
                               Times(Ratio(first.geomean_energy_pj, variant.geomean_energy_pj, 1)),
                               IntervalCell(point, variant.variant, first.variant)});
      }
      row.push_back(NotesCell(point, variant));
      table.Add(row);
    }
  }
  return table.Render();
}

// What the codes stand for, and the notes on whole runs, with the rows that have each.
std::string NotesOverThePoints(const SweepSummary& summary) {
  std::vector<NoteCount> counts;
  for (const PointMeans& point : summary.points) {
    for (const NoteCount& note : point.notes) AddNote(note, counts);
  }
  for (const NoteCount& note : summary.beyond.notes) AddNote(note, counts);
  std::vector<Note> notes;
  notes.reserve(counts.size());
  for (const NoteCount& count : counts) {
    const bool needs_code = !count.variant.empty() && !absl::StrContains(count.text, count.code);
    notes.push_back(
        {count.code, count.variant,
         needs_code ? absl::StrCat(count.text, " (", count.code, ")") : count.text,
         count.matrices == summary.rows
             ? ""
             : absl::StrCat(Grouped(count.matrices), " of ", Grouped(summary.rows), " rows")});
  }
  return NoteLines(notes);
}

}  // namespace

void MapFields(auto& io, Is<PointMeans::OfVariant> auto& self) {
  io("variant", self.variant);
  io("geomean_cycles", self.geomean_cycles);
  io("geomean_energy_pj", self.geomean_energy_pj);
  io.Optional("chosen_y", self.chosen_y);
}

void MapFields(auto& io, Is<PointMeans::OfGain> auto& self) {
  io("variant", self.variant);
  io("baseline", self.baseline);
  io("geomean_speedup", self.geomean_speedup);
  io("geomean_energy_ratio", self.geomean_energy_ratio);
  io.Optional("geomean_speedup_interval_95", self.geomean_speedup_interval);
}

void MapFields(auto& io, Is<PointMeans> auto& self) {
  io("settings", self.settings);
  io("matrices", self.matrices);
  io("variants", self.variants);
  io("ratios", self.ratios);
  io.Optional("notes", self.notes);
}

void MapFields(auto& io, Is<SweepSummary::Gap> auto& self) {
  io("path", self.path);
  io("shard", self.shard);
  io.Optional("rows", self.rows);
}

void MapFields(auto& io, Is<SweepSummary::Input> auto& self) {
  io("name", self.name);
  io("path", self.path);
  io("hash", self.hash);
  io("rows", self.rows);
}

void MapFields(auto& io, Is<SweepSummary> auto& self) {
  io("version", self.version);
  io("model_version", self.model_version);
  io("rows", self.rows);
  io("planned_rows", self.planned_rows);
  io("errors", self.errors);
  io("missing", self.missing);
  io("inputs", self.inputs);
  io("shards", self.shards);
  io("missing_shards", self.missing_shards);
  io("points", self.points);
}

Json DocumentOf(const SweepSummary& summary) {
  JsonWriter io(Object("schema", "tailors.sweep-summary/1"));
  MapFields(io, summary);
  return std::move(io).Finish();
}

absl::StatusOr<SweepSummary> ReadSweepSummary(const Json& document, Missing missing) {
  return ReadMapped<SweepSummary>(document, missing);
}

absl::StatusOr<SweepSummary> ReadSweepAccounts(const std::string& folder) {
  const std::string path = folder + "/summary.json";
  // As a sweep writes the file, the points come last.
  std::string head;
  const absl::Status read = ForEachLine(path, [&](absl::string_view line, Count /*offset*/) {
    absl::StrAppend(&head, line, "\n");
    return line == R"(  "points": [)" ? absl::CancelledError() : absl::OkStatus();
  });
  if (absl::IsCancelled(read)) {
    absl::StatusOr<SweepSummary> summary =
        ReadSweepSummary(ParseJson(head + "]}", path).value_or(Json()));
    if (summary.ok()) return summary;
  }
  TAILORS_ASSIGN_OR_RETURN(const Json document, ReadJsonFile(path));
  return ReadSweepSummary(document);
}

Json JsonOf(const PointMeans& point) { return JsonWriter::Write(point); }

void SweepSummary::AddPoints(std::vector<PointMeans> more) {
  if (points.empty()) {
    points = std::move(more);
    return;
  }
  beyond.points += more.size();
  for (const PointMeans& point : more) {
    for (const NoteCount& note : point.notes) AddNote(note, beyond.notes);
    for (const Setting& setting : SettingTable()) {
      if (setting.type.get(point.settings) != setting.type.get(points[0].settings))
        beyond.changes.try_emplace(setting.key, point.settings);
    }
  }
}

std::string TableOf(const SweepSummary& summary) {
  constexpr size_t kMostPoints = 20;
  const std::span<const PointMeans> points = summary.points;
  std::string text;
  if (!points.empty()) {
    std::vector<const Settings*> settings;
    for (const PointMeans& point : points) settings.push_back(&point.settings);
    for (const auto& [key, changed] : summary.beyond.changes) settings.push_back(&changed);
    const bool all_prescient = std::ranges::all_of(points, [](const PointMeans& point) {
      return !point.variants.empty() && BaselineOf(point).variant == kHeadlineBaseline;
    });
    const auto shown = points.first(std::min(points.size(), kMostPoints));
    text = absl::StrCat("Geometric means",
                        HaveOneVariantEach(shown) ? ""
                        : all_prescient           ? ", against prescient"
                                                  : ", against prescient or else the first variant",
                        "\n", MeansTable(shown, SweptSettings(settings)));
  }
  if (summary.beyond.changes.contains("arch") ||
      (!points.empty() && points.front().settings.arch != points.back().settings.arch))
    text +=
        "Each architecture has its own sizes and widths here; 'tailors compare' gives them the "
        "same.\n";
  text += AndTheRest(points.size() + summary.beyond.points, std::min(points.size(), kMostPoints),
                     "more points in summary.json\n");
  const std::string notes = NotesOverThePoints(summary);
  return absl::StrCat(text, notes, notes.empty() ? "" : "\n", Grouped(summary.rows), " of ",
                      Grouped(summary.planned_rows), " rows, ", Grouped(summary.errors),
                      " errors\n");
}

std::vector<std::string> WhatIsMissing(const SweepSummary& summary) {
  constexpr size_t kMostNamed = 20;
  std::vector<std::string> lines;
  const auto add = [&](size_t i, size_t count, std::string line) {
    if (i < kMostNamed) lines.push_back(std::move(line));
    if (i == kMostNamed)
      lines.push_back(absl::StrCat("and ", Grouped(count - kMostNamed), " more like them"));
  };
  for (size_t i = 0; i < summary.missing_shards.size(); ++i) {
    add(i, summary.missing_shards.size(),
        summary.shards == 1 ? "the sweep has not finished; its command resumes it"
                            : absl::StrCat("shard ", summary.missing_shards[i], "/", summary.shards,
                                           " is missing"));
  }
  for (size_t i = 0; i < summary.missing.size(); ++i) {
    const SweepSummary::Gap& gap = summary.missing[i];
    add(i, summary.missing.size(),
        absl::StrCat(gap.rows == 0 ? "" : Grouped(gap.rows) + " ", "rows are missing for ",
                     gap.path, " (shard ", gap.shard, ")"));
  }
  return lines;
}

Json DocumentOf(const SweepError& error) {
  Json document = NewDocument("tailors.sweep-error/1");
  Extend(document, "name", error.name, "path", error.path, "hash", error.hash, "error", error.error,
         "points", error.points);
  return document;
}

Json DocumentOf(const SweepWork& work) {
  Json document = NewDocument("tailors.sweep-work/1");
  Extend(document, "matrices", work.matrices, "bytes", work.bytes, "points", work.points, "rows",
         work.matrices * work.points, "rows_to_compute", work.rows_to_compute, "estimate",
         JsonOf(work.forecast), "shards", work.shards, "shard_estimate", JsonOf(work.largest_shard),
         "guessed_sizes", work.guessed_sizes, "usual_settings", work.usual_settings);
  return document;
}

std::string TableOf(const SweepWork& work) {
  std::string text = absl::StrCat(Plural(work.matrices, "matrix", "matrices"), " x ",
                                  Plural(work.points, "point", "points"), " = ",
                                  Plural(work.matrices * work.points, "row", "rows"), ", of which ",
                                  Plural(work.rows_to_compute, "is", "are"), " still to compute\n");
  if (work.rows_to_compute == 0) return text;
  text += Bullet(absl::StrCat("They take ", PhraseOf(work.forecast), "."));
  if (work.shards > 1) {
    text += Bullet(absl::StrCat("Each of ", Grouped(work.shards), " shards takes at most ",
                                PhraseOf(work.largest_shard), "."));
  }
  text += Bullet(BasisOfForecasts());
  if (!work.usual_settings)
    text += Bullet(
        "A tiny GLB, or another B, variant, shape, tolerance or budget than the default, can take "
        "several times as long, and need several times the memory.");
  if (work.guessed_sizes > 0) {
    text += Bullet(absl::StrCat("The sizes of ", Grouped(work.guessed_sizes),
                                " of the matrices are guessed from their bytes."));
  }
  return text;
}

Json DocumentOf(const SweepSubmission& submission) {
  Json document = NewDocument("tailors.sweep-submission/1");
  Extend(document, "shards", submission.shards, "submitted_shards", submission.submitted_shards,
         "array_job", submission.array_job, "merge_job", submission.merge_job, "array_jobs",
         submission.array_jobs, "queued_shards", submission.queued_shards);
  return document;
}

std::string TableOf(const SweepSubmission& submission) {
  std::string text =
      absl::StrCat(submission.submitted_shards.size(), " of ", submission.shards, " shards to run");
  if (!submission.array_jobs.empty()) {
    absl::StrAppend(&text, submission.array_jobs.size() > 1 ? " as jobs " : " as job ",
                    absl::StrJoin(submission.array_jobs, ", "));
  }
  if (!submission.queued_shards.empty())
    absl::StrAppend(&text, "; ", submission.queued_shards.size(), " are already queued");
  return absl::StrCat(text, "; job ", submission.merge_job, " merges them\n");
}

}  // namespace tailors::internal
