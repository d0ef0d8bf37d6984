#include "tailors/report/dashboard_data.h"

#include <map>

#include "tailors/report/figures.h"
#include "tailors/report/reproduce_fields.h"
#include "tailors/report/run_table.h"
#include "tailors/report/stored_results.h"

namespace tailors::internal {
namespace {

// Histograms are most of a run. Beyond this many runs, only each matrix's first keeps its buffers.
constexpr size_t kRunsWithBuffers = 4000;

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
                      result.energy_pj, "cells", ValuesOf(TotalsColumns(), run, result), "dram",
                      CountedParts(result.bytes.dram, machine.accounting), "parts",
                      result.energy_pj_by.picojoules, "rate", stationary.overbooking_rate, "use",
                      stationary.utilisation);
  if (!with_buffers) return brief;
  for (const BufferColumns& buffer : ColumnsByBuffer()) {
    const BufferResult& found = buffer.of(result);
    brief["buffers"][buffer.name] =
        Json::array({found.capacity, found.occupancy.histogram.edges,
                     found.occupancy.histogram.tiles, ValuesOf(buffer.columns, run, result)});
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

// The page offers a choice of each setting that varies, so one that follows others must not.
Json PointOf(const Settings& settings) {
  Json point = settings.ToJson();
  for (const Setting& setting : SettingTable()) {
    if (setting.IsDerivedIn(settings)) point[setting.key] = "by size";
  }
  return point;
}

// A list in which each value stands once.
class Interned {
 public:
  size_t PlaceOf(const Json& value) {
    const auto [place, fresh] = places_.try_emplace(DumpJson(value), list_.size());
    if (fresh) list_.push_back(value);
    return place->second;
  }

  size_t size() const { return list_.size(); }
  Json Take() { return std::move(list_); }

 private:
  Json list_ = Json::array();
  std::map<std::string, size_t> places_;
};

class Collector {
 public:
  Json& Add(const RunResult& run) {
    const Origin& a = run.workload.a;
    const size_t known = matrices_.size();
    const size_t matrix = matrices_.PlaceOf(Object("name", run.workload.name, "path", a.path,
                                                   "hash", a.hash, "synthetic", a.synthetic));
    const size_t point = points_.PlaceOf(PointOf(run.settings));
    if (point == roles_.size()) {
      roles_.push_back(RolesOf(run.settings.architecture));
      srams_.push_back(SramText(run));
    }
    Json results = Json::array();
    for (const VariantResult& result : run.results)
      results.push_back(Condense(run, result, matrix == known || runs_.size() < kRunsWithBuffers));
    Json notes = Json::array();
    for (const Note& note : NotesOf(run)) notes.push_back(notes_.PlaceOf(JsonWriter::Write(note)));
    return runs_.emplace_back(Object("matrix", matrix, "point", point, "nonzeros", a.nonzeros,
                                     "notes", std::move(notes), "results", std::move(results)));
  }

  Json Finish(const StoredResults& stored) && {
    Json paper;
    if (stored.reproduction) {
      paper = Object("matrices", JsonWriter::Write(stored.reproduction->matrices), "summary",
                     JsonWriter::Write(stored.reproduction->summary));
    }
    return Object("title", stored.title, "version", kVersion, "columns", HeadsOf(TotalsColumns()),
                  "buffer_columns", HeadsOf(ColumnsByBuffer()[0].columns), "matrices",
                  matrices_.Take(), "points", points_.Take(), "roles", std::move(roles_), "srams",
                  std::move(srams_), "notes", notes_.Take(), "runs", std::move(runs_), "errors",
                  stored.errors, "paper", std::move(paper));
  }

 private:
  Interned matrices_;
  Interned points_;
  Interned notes_;
  Json roles_ = Json::array();
  Json srams_ = Json::array();
  Json runs_ = Json::array();
};

}  // namespace

absl::StatusOr<Json> DashboardData(const std::string& path) {
  return DashboardData(path, [](const RunResult& /*run*/, Json& /*entry*/) {});
}

absl::StatusOr<Json> DashboardData(const std::string& path,
                                   absl::FunctionRef<void(const RunResult&, Json&)> amend) {
  Collector collector;
  TAILORS_ASSIGN_OR_RETURN(
      const StoredResults stored,
      ReadStoredResults(path, [&](const RunResult& run) { amend(run, collector.Add(run)); }));
  return std::move(collector).Finish(stored);
}

}  // namespace tailors::internal
