#include "tailors/report/dashboard/dashboard_data.h"

#include <set>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "tailors/base/hash.h"
#include "tailors/base/job.h"
#include "tailors/report/dashboard/comparisons.h"
#include "tailors/report/dashboard/page_maps.h"
#include "tailors/report/dashboard/stored_results.h"
#include "tailors/report/documents/columns.h"
#include "tailors/report/documents/compare_document.h"
#include "tailors/report/documents/machine_text.h"
#include "tailors/report/documents/network_document.h"
#include "tailors/report/documents/reproduce_fields.h"
#include "tailors/report/documents/swept_settings.h"
#include "tailors/report/explain/cycle_parts.h"
#include "tailors/report/explain/explanation.h"
#include "tailors/report/table.h"

namespace tailors::internal {
namespace {

// The buffers' histograms are most of a run's data. Beyond this many runs, only the first run of
// each matrix keeps them.
constexpr size_t kRunsWithBuffers = 4000;

// The columns of the page's table of results.
std::span<const Column> ListedColumns() {
  static const std::vector<Column> columns = [] {
    std::vector<Column> all(TotalsColumns().begin(), TotalsColumns().end());
    all.insert(all.end(), SpentColumns().begin(), SpentColumns().end());
    return all;
  }();
  return columns;
}

Json HeadsOf(std::span<const Column> columns) {
  constexpr std::array kNotations = {"text",    "extents", "count",      "times",
                                     "percent", "bytes",   "millijoules"};
  Json heads = Json::array();
  for (const Column& column : columns)
    heads.push_back(Object("title", column.title, "notation",
                           kNotations[static_cast<size_t>(column.notation)]));
  return heads;
}

Json ValuesOf(std::span<const Column> columns, const RunResult& run, const VariantResult& result) {
  Json values = Json::array();
  for (const Column& column : columns) values.push_back(column.ValueOf(run, result));
  return values;
}

// The parts of the DRAM traffic that the accounting counts.
Json CountedParts(const BytesMoved::Dram& bytes, Accounting accounting) {
  if (accounting == Accounting::kOperands) return {bytes.a, bytes.b};
  return {bytes.a, bytes.b, bytes.spilled, bytes.z};
}

Json Condense(const RunResult& run, const VariantResult& result, bool with_buffers) {
  const Architecture& machine = run.settings.architecture;
  const BufferStats& stationary = result.buffers.glb[DataflowOf(machine).stationary().glb].stats;
  Json brief = Object("variant", result.variant, "cycles", result.cycles, "energy",
                      result.energy_pj, "cells", ValuesOf(ListedColumns(), run, result), "dram",
                      CountedParts(result.bytes.dram, machine.accounting), "parts",
                      result.energy_pj_by.picojoules, "rate", stationary.overbooking_rate, "use",
                      stationary.utilisation, "pe_rate",
                      result.buffers.pe[DataflowOf(machine).stationary().pe].stats.overbooking_rate,
                      "pe_tiles", result.buffers.pe[DataflowOf(machine).stationary().pe].tiles,
                      "glb_bytes", result.bytes.glb.a + result.bytes.glb.b);
  if (const Estimate cycles = result.CyclesCount(); cycles.sampled)
    brief["error"] = Ratio(cycles.half_width(), cycles.value);
  if (!with_buffers) return brief;
  if (result.cycles_spent) brief["spent"] = result.cycles_spent->parts;
  Json busy = Json::array();
  for (const BusyCycles& part : BusyCyclesOf(result))
    busy.push_back(
        Json{std::llround(part.work), std::llround(part.stalls), std::llround(part.waits)});
  Extend(brief, "busy", std::move(busy), "glb", Json{result.bytes.glb.a, result.bytes.glb.b});
  const StorageFormats storage = StorageOf(machine);
  for (const BufferColumns& buffer : ColumnsByBuffer()) {
    const BufferResult& found = buffer.of(result);
    const OperandStorage& operand = absl::EndsWith(buffer.name, ".a") ? storage.a : storage.b;
    brief["buffers"][buffer.name] =
        Json::array({found.capacity, found.occupancy.histogram.edges,
                     found.occupancy.histogram.tiles, ValuesOf(buffer.columns, run, result),
                     found.stats.overbooked_tiles, found.capacity * operand.nonzero_bits() / 8});
  }
  return brief;
}

// For each level, the names of its stationary and its moving buffer.
Json RolesOf(const Architecture& machine) {
  const auto roles = [](const std::string& level, Side stays) {
    return stays == Side::kA ? Json{level + ".a", level + ".b"} : Json{level + ".b", level + ".a"};
  };
  const Stationary stationary = DataflowOf(machine).stationary();
  return Json::array({roles("glb", stationary.glb), roles("pe", stationary.pe)});
}

// A point's settings as the page lists them.
Json PointOf(const Settings& settings) {
  Json point = settings.ToJson();
  for (const Setting& setting : SettingTable()) {
    if (setting.IsEnergy() && setting.IsDerivedIn(settings))
      point[setting.key] = LabelOf(setting, settings);
  }
  return point;
}

Json TimingsJson(const std::vector<TilerTiming>& timings, size_t source) {
  Json list = Json::array();
  for (const TilerTiming& timing : timings) {
    list.push_back(Object("source", source, "tiler", timing.tiler, "shape", timing.shape, "matrix",
                          timing.matrix, "seconds", timing.seconds, "y", timing.y, "rate",
                          timing.overbooking_rate, "use", timing.utilisation, "capacity",
                          timing.capacity));
  }
  return list;
}

// An older release stored the paper's claims without verdicts, so its matrices are summed up again.
PaperSummary SummaryWithVerdicts(const Reproduction& stored) {
  const auto is_whole = [&](const MatrixStudy& matrix) {
    const MatrixStudy& first = stored.matrices[0];
    return !matrix.y_sweep.empty() && matrix.y_sweep.size() == first.y_sweep.size() &&
           matrix.run.results.size() == first.run.results.size() &&
           matrix.swiftiles.error_by_k.size() == first.swiftiles.error_by_k.size();
  };
  const bool judged = !stored.summary.claims.empty() && stored.summary.claims[0].verdict;
  if (judged || stored.matrices.empty() || !std::ranges::all_of(stored.matrices, is_whole))
    return stored.summary;
  return SummariseMatrices(stored.matrices);
}

class Collector {
 public:
  Collector(size_t sources, const DashboardOptions& options)
      : source_count_(sources), options_(options), comparisons_(reasons_, several_sources()) {}

  // False once no more runs of this source will be taken.
  bool Add(const RunResult& run, const std::string& path) {
    StopIfAsked();
    // A run that is left out counts too, so that the time to read a source is bounded.
    if (runs_read_ >= LimitForThisSource(options_.most_runs)) {
      source_.lacks_runs = true;
      return false;
    }
    ++runs_read_;
    ++source_.runs_read;
    const Json listed = PointOf(run.settings);
    const std::string point_key = HashOf(DumpJson(listed));
    if (points_.size() >= LimitForThisSource(options_.most_points) &&
        !source_.points.contains(point_key)) {
      source_.lacks_points = true;
      return true;
    }
    const Origin& a = run.workload.a;
    const size_t known = matrices_.size();
    // Two sweeps may have one matrix at two paths.
    const size_t matrix = matrices_.PlaceOf(
        Object("name", run.workload.name, "hash", a.hash, "synthetic", a.synthetic));
    if (matrix == known) paths_.push_back(a.path);
    const size_t point = source_.points.try_emplace(point_key, points_.size()).first->second;
    if (point == points_.size()) {
      points_.Add(listed);
      roles_.Add(RolesOf(run.settings.architecture));
      srams_.push_back(MachineText(run));
      settings_.push_back(run.settings);
      source_of_point_.push_back(sources_.size());
    }
    Json results = Json::array();
    const bool in_full = matrix == known || runs_.size() < kRunsWithBuffers;
    for (const VariantResult& result : run.results) {
      const Explanation explanation = Explain(run, result);
      // "why" ends with the explanation that needs no baseline, so the page can cut that out of it
      // by its length.
      const Explanation alone = ExplainAlone(run, result);
      Extend(results.emplace_back(Condense(run, result, in_full)), "reason",
             reasons_.PlaceOf(explanation.reason), "why", in_full ? explanation.text : "",
             "own_reason", reasons_.PlaceOf(alone.reason), "own_length", alone.text.size());
    }
    Json notes = Json::array();
    for (const Note& note : NotesOf(run)) notes.push_back(notes_.PlaceOf(JsonWriter::Write(note)));
    maps_.Want(runs_.size(), run, path, options_.held ? options_.held(run) : nullptr);
    Json entry = Object("matrix", matrix, "point", point, "source", sources_.size(), "nonzeros",
                        a.nonzeros, "notes", std::move(notes), "results", std::move(results));
    comparisons_.Add(run, runs_.size(), in_full, entry);
    if (options_.amend) options_.amend(run, entry);
    runs_.Add(entry);
    return true;
  }

  void EndSource(const StoredResults& stored, const std::string& path) {
    for (Json& timing : TimingsJson(stored.timings, sources_.size()))
      timings_.push_back(std::move(timing));
    sources_.push_back(std::ranges::count(sources_, stored.title) == 0 ? stored.title : path);
    const std::string prefix = several_sources() ? sources_.back() + ": " : "";
    for (const std::string& error : stored.errors) errors_.push_back(prefix + error);
    if (source_.lacks_runs || source_.lacks_points)
      missing_.insert(missing_.begin(), prefix + source_.WhatIsLacking());
    source_ = {};
    for (const std::string& line : stored.missing) missing_.push_back(prefix + line);
    if (stored.reproduction && !several_sources()) {
      paper_ = Object("matrices", JsonWriter::Write(stored.reproduction->matrices), "summary",
                      JsonWriter::Write(SummaryWithVerdicts(*stored.reproduction)));
    }
  }

  PageData Finish() && {
    Json pictures = maps_.Draw(runs_);
    Json swept = Swept();
    CompareSources(swept);
    Json matrices = matrices_.Take();
    for (size_t i = 0; i < paths_.size(); ++i) matrices[i]["path"] = paths_[i];
    Json data =
        Object("title", absl::StrJoin(sources_, ", "), "version", kVersion, "columns",
               HeadsOf(ListedColumns()), "buffer_columns", HeadsOf(ColumnsByBuffer()[0].columns),
               "matrices", std::move(matrices), "srams", std::move(srams_), "notes", notes_.Take(),
               "errors", errors_, "paper", std::move(paper_));
    Extend(data, "sources", sources_, "point_sources", source_of_point_, "swept", std::move(swept),
           "comparisons", comparisons_.TakeSentences(), "reasons", reasons_.Take(), "pictures",
           std::move(pictures), "missing", missing_, "timings", std::move(timings_));
    for (const Activity& activity : kActivities) data["activities"].push_back(activity.words);
    PageData page{std::move(data)};
    page.lists["points"] = std::move(points_);
    page.lists["roles"] = std::move(roles_);
    page.lists["runs"] = std::move(runs_);
    return page;
  }

 private:
  // The source that is being read.
  struct Source {
    std::string WhatIsLacking() const {
      std::vector<std::string> limits;
      if (lacks_points)
        limits.push_back(absl::StrCat("the first ", Grouped(points.size()), " points of the grid"));
      if (lacks_runs)
        limits.push_back(absl::StrCat("the matrices of the first ", Grouped(runs_read), " runs"));
      return absl::StrCat(
          "the page and its means have only ", absl::StrJoin(limits, ", and only "),
          ", since a browser could not open much more; the sweep's results.csv has everything");
    }

    std::map<std::string, size_t> points;  // Each one's place, by the hash of its settings.
    size_t runs_read = 0;
    bool lacks_points = false;
    bool lacks_runs = false;
  };

  bool several_sources() const { return source_count_ > 1; }

  // How many runs or points the page may have by the end of the present source. Of the `most` in
  // all, half an equal share is reserved for each source that is still to be read.
  size_t LimitForThisSource(size_t most) const {
    return most - (source_count_ - 1 - sources_.size()) * (most / source_count_ / 2);
  }
  // The settings that vary within some source: for each, its value and its label at every point.
  Json Swept() const {
    std::set<const Setting*> swept;
    for (size_t source = 0; source < sources_.size(); ++source) {
      std::vector<const Settings*> points;
      for (size_t i = 0; i < settings_.size(); ++i) {
        if (source_of_point_[i] == source) points.push_back(&settings_[i]);
      }
      for (const Setting* setting : SweptSettings(points)) swept.insert(setting);
    }
    Json list = Json::array();
    for (const Setting* setting : swept) {
      Json values = Json::array();
      Json labels = Json::array();
      for (const Settings& point : settings_) {
        const std::optional<SettingValue> value = setting->type.get(point);
        values.push_back(value ? JsonOf(*value) : Json());
        labels.push_back(LabelOf(*setting, point));
      }
      list.push_back(
          Object("key", setting->key, "values", std::move(values), "labels", std::move(labels)));
    }
    return list;
  }

  // Points of two sources are compared if they agree on every setting that both sources sweep.
  void CompareSources(const Json& swept) {
    std::vector<std::vector<std::set<std::string>>> seen;  // By setting, then by source.
    std::vector<std::vector<std::string>> labels;          // By setting, then by point.
    for (const Json& setting : swept) {
      labels.push_back(setting["labels"].get<std::vector<std::string>>());
      seen.emplace_back(sources_.size());
      for (size_t point = 0; point < settings_.size(); ++point)
        seen.back()[source_of_point_[point]].insert(labels.back()[point]);
    }
    const auto may_pair = [&](size_t ours, size_t theirs) {
      for (size_t i = 0; i < labels.size(); ++i) {
        if (seen[i][source_of_point_[ours]].size() > 1 &&
            seen[i][source_of_point_[theirs]].size() > 1 && labels[i][ours] != labels[i][theirs])
          return false;
      }
      return true;
    };
    comparisons_.AddAcrossSources(may_pair, runs_);
  }

  size_t source_count_;
  const DashboardOptions& options_;
  Source source_;
  size_t runs_read_ = 0;
  Interned matrices_;
  PackedList points_;
  Interned notes_;
  Interned reasons_;
  Comparisons comparisons_;
  PageMaps maps_;
  std::vector<std::string> paths_;
  std::vector<Settings> settings_;  // Of each point.
  std::vector<size_t> source_of_point_;
  std::vector<std::string> sources_;
  std::vector<std::string> errors_;
  std::vector<std::string> missing_;
  PackedList roles_;
  Json srams_ = Json::array();
  PackedList runs_;
  Json timings_ = Json::array();
  Json paper_;
};

// What page/compare.js or page/network.js draws.
Json OwnPageOf(const StoredResults& stored) {
  Json data;
  if (stored.network) {
    data = DocumentOf(*stored.network);
    Extend(data, "page", "network", "title", stored.network->name);
  } else if (stored.comparison) {
    data = DocumentOf(*stored.comparison);
    for (Json& design : data["designs"]) design.erase("settings");
    Extend(data, "page", "compare", "title", stored.title);
  }
  for (const Activity& activity : kActivities) data["activities"][activity.key] = activity.words;
  return data;
}

}  // namespace

Json PageData::Joined() const {
  Json data = rest;
  for (const auto& [key, list] : lists) data[key] = list.Unpacked();
  return data;
}

absl::StatusOr<PageData> DashboardData(const std::vector<std::string>& paths, ResultsReader read,
                                       const DashboardOptions& options) {
  Collector collector(paths.size(), options);
  for (const std::string& path : paths) {
    TAILORS_ASSIGN_OR_RETURN(const StoredResults stored, read(path, [&](const RunResult& run) {
                               return collector.Add(run, path);
                             }));
    if (stored.comparison || stored.network) {
      if (paths.size() == 1) return PageData{OwnPageOf(stored)};
      return WrongCall(path, stored.network ? " is a network" : " compares designs",
                       ", and has a page of its own. Give it alone, or give its "
                       "results.jsonl to see its runs beside others");
    }
    collector.EndSource(stored, path);
  }
  return std::move(collector).Finish();
}

}  // namespace tailors::internal
