#include "tailors/report/dashboard_data.h"

#include <filesystem>
#include <map>

#include "tailors/base/files.h"
#include "tailors/base/json_object.h"
#include "tailors/base/version.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

// Histograms are most of a run. Beyond this many runs, only each matrix's first keeps them.
constexpr size_t kRunsWithHistograms = 4000;

Json Values(const Json& object) {
  Json values = Json::array();
  for (const Json& value : object)
    values.push_back(value.is_number_float() ? Json(std::llround(value.get<double>())) : value);
  return values;
}

Json Condense(const Json& result, bool with_histograms) {
  const Json& stationary = result.at("buffers").at("glb").at("b");
  Json brief = Object(
      "variant", result.at("variant"), "tiles", result.at("tiles"), "cycles", result.at("cycles"),
      "energy", std::llround(result.at("energy_pj").get<double>()), "bottleneck",
      result.at("bottleneck"), "dram", Values(result.at("bytes").at("dram")), "parts",
      Values(result.at("energy_pj_by")), "bound", result.at("lower_bound").at("dram_bytes_ratio"),
      "rate", stationary.at("overbooking_rate"), "use", stationary.at("utilisation"), "sampled",
      result.at("spilled_count").at("method") == "sampled");
  if (!with_histograms) return brief;
  for (const auto& [level, operands] : result.at("buffers").items()) {
    for (const auto& [operand, buffer] : operands.items()) {
      const Json& histogram = buffer.at("occupancy").at("histogram");
      brief["buffers"][absl::StrCat(level, ".", operand)] =
          Json::array({buffer.at("capacity"), histogram.at("edges"), histogram.at("tiles")});
    }
  }
  return brief;
}

class Collector {
 public:
  absl::Status Add(Json document, const std::string& place) {
    try {
      const Json schema = document.is_object() ? document.value("schema", Json()) : Json();
      if (schema == "tailors.run/1") {
        AddRun(document);
      } else if (schema == "tailors.demo/1") {
        for (const Json& run : document.at("runs")) AddRun(run);
      } else if (schema == "tailors.reproduce/1") {
        for (Json& matrix : document.at("matrices")) {
          AddRun(matrix.at("run"));
          matrix.erase("run");
        }
        paper_ = Object("matrices", std::move(document.at("matrices")), "summary",
                        document.at("summary"));
      } else {
        return Failure(place, ": not the JSON of run, replay, demo, sweep or reproduce");
      }
    } catch (const Json::exception& error) {
      return Failure(place, ": the document is incomplete: ", error.what());
    }
    return absl::OkStatus();
  }

  bool empty() const { return runs_.empty(); }

  Json Finish(const std::string& title, Json errors) && {
    return Object("title", title, "version", kVersion, "matrices", std::move(matrices_), "points",
                  std::move(points_), "runs", std::move(runs_), "errors", std::move(errors),
                  "paper", std::move(paper_));
  }

 private:
  static size_t Intern(const Json& value, std::map<std::string, size_t>& places, Json& list) {
    const auto [place, fresh] = places.try_emplace(DumpJson(value), list.size());
    if (fresh) list.push_back(value);
    return place->second;
  }

  void AddRun(const Json& run) {
    const Json& workload = run.at("workload");
    const Json& a = workload.at("a");
    const size_t known = matrices_.size();
    const size_t matrix = Intern(Object("name", workload.at("name"), "path", a.at("path"), "hash",
                                        a.at("hash"), "synthetic", a.at("synthetic")),
                                 matrix_places_, matrices_);
    Json results = Json::array();
    for (const Json& result : run.at("results")) {
      results.push_back(Condense(result, matrix == known || runs_.size() < kRunsWithHistograms));
    }
    runs_.push_back(Object(
        "matrix", matrix, "point", Intern(run.at("settings"), point_places_, points_), "nonzeros",
        a.at("nonzeros"), "sampled", workload.at("output_count").at("method") == "sampled",
        "results", std::move(results)));
  }

  Json matrices_ = Json::array();
  Json points_ = Json::array();
  Json runs_ = Json::array();
  Json paper_;
  std::map<std::string, size_t> matrix_places_;
  std::map<std::string, size_t> point_places_;
};

absl::Status ForEachJsonLine(const std::string& path,
                             absl::FunctionRef<absl::Status(Json, const std::string&)> visit) {
  Count number = 0;
  return ForEachLine(path, [&](absl::string_view line, Count /*offset*/) {
    const std::string place = absl::StrCat(path, ":", ++number);
    if (Trim(line).empty()) return absl::OkStatus();
    TAILORS_ASSIGN_OR_RETURN(Json document, ParseJson(line, place));
    return visit(std::move(document), place);
  });
}

// Whether the first line is a whole document.
bool IsJsonLines(const std::string& path) {
  const absl::Status first = ForEachLine(path, [](absl::string_view line, Count /*offset*/) {
    return Json::accept(line.begin(), line.end()) ? absl::CancelledError() : absl::AbortedError("");
  });
  return first.ok() || absl::IsCancelled(first);
}

}  // namespace

absl::StatusOr<Json> LoadDashboardData(const std::string& path) {
  std::error_code ignored;
  const bool folder = std::filesystem::is_directory(path, ignored);
  const std::string file = folder ? path + "/results.jsonl" : path;
  Collector collector;
  if (folder || (std::filesystem::is_regular_file(file, ignored) && IsJsonLines(file))) {
    TAILORS_RETURN_IF_ERROR(ForEachJsonLine(file, [&](Json document, const std::string& place) {
      return collector.Add(std::move(document), place);
    }));
  } else {
    TAILORS_ASSIGN_OR_RETURN(Json document, ReadJsonFile(file));
    TAILORS_RETURN_IF_ERROR(collector.Add(std::move(document), file));
  }
  if (collector.empty()) return Failure(file, ": there are no results to show");

  Json errors = Json::array();
  if (folder && std::filesystem::exists(path + "/errors.jsonl", ignored)) {
    TAILORS_RETURN_IF_ERROR(ForEachJsonLine(
        path + "/errors.jsonl", [&](const Json& error, const std::string& /*place*/) {
          errors.push_back(JsonToText(error.contains("error") ? error["error"] : error));
          return absl::OkStatus();
        }));
  }
  const std::filesystem::path name = std::filesystem::absolute(path, ignored).lexically_normal();
  return std::move(collector).Finish((name.has_filename() ? name : name.parent_path()).filename(),
                                     std::move(errors));
}

}  // namespace tailors::internal
