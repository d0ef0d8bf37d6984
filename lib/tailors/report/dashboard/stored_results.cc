#include "tailors/report/dashboard/stored_results.h"

#include <filesystem>

#include "absl/strings/match.h"
#include "nlohmann/json.hpp"
#include "tailors/base/files.h"
#include "tailors/io/tokens.h"
#include "tailors/report/documents/compare_document.h"
#include "tailors/report/documents/network_document.h"
#include "tailors/report/documents/reproduce_document.h"
#include "tailors/report/documents/run_document.h"

namespace tailors::internal {
namespace {

// "Cancelled" if the visitor wants no more.
absl::Status TakeRun(const Json& document, RunVisitor visit) {
  TAILORS_ASSIGN_OR_RETURN(const RunResult run, ReadRunDocument(document));
  return visit(run) ? absl::OkStatus() : absl::CancelledError();
}

absl::Status TakeDocument(const Json& document, RunVisitor visit, StoredResults& stored) {
  const Json schema = document.is_object() ? document.value("schema", Json()) : Json();
  if (schema == "tailors.run/1") return TakeRun(document, visit);
  if (schema == "tailors.demo/1") {
    for (const Json& run : document.value("runs", Json::array()))
      TAILORS_RETURN_IF_ERROR(TakeRun(run, visit));
    return absl::OkStatus();
  }
  if (document.is_object() && document.contains("benchmarks")) {
    TAILORS_ASSIGN_OR_RETURN(stored.timings, ReadTilerTimings(document));
    return absl::OkStatus();
  }
  if (schema == kCompareSchema) {
    TAILORS_ASSIGN_OR_RETURN(stored.comparison, ReadComparison(document));
    return absl::OkStatus();
  }
  if (schema == kNetworkSchema) {
    TAILORS_ASSIGN_OR_RETURN(stored.network, ReadNetwork(document));
    return absl::OkStatus();
  }
  if (schema != "tailors.reproduce/1")
    return Failure(
        "not the JSON of run, replay, demo, sweep, compare, network, reproduce or tailors_bench");
  TAILORS_ASSIGN_OR_RETURN(const Reproduction reproduction, ReadReproduceDocument(document));
  for (const MatrixStudy& matrix : reproduction.matrices) visit(matrix.run);
  for (const FailedMatrix& failed : reproduction.errors) stored.errors.push_back(failed.error);
  stored.reproduction = reproduction;
  return absl::OkStatus();
}

absl::Status ForEachJsonLine(
    const std::string& path,
    absl::FunctionRef<absl::Status(const Json&, const std::string&)> visit) {
  Count number = 0;
  return ForEachLine(path, [&](absl::string_view line, Count /*offset*/) {
    const std::string place = absl::StrCat(path, ":", ++number);
    if (Trim(line).empty()) return absl::OkStatus();
    TAILORS_ASSIGN_OR_RETURN(const Json document, ParseJson(line, place));
    return visit(document, place);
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

std::string TitleOf(const std::string& path) {
  std::error_code ignored;
  const std::filesystem::path name = std::filesystem::absolute(path, ignored).lexically_normal();
  return path == "-" ? "Results" : (name.has_filename() ? name : name.parent_path()).filename();
}

std::vector<std::string> MissingFrom(const SweepSummary& summary) {
  std::vector<std::string> lines = WhatIsMissing(summary);
  if (!lines.empty())
    lines.insert(lines.begin(), absl::StrCat(summary.rows, " of the sweep's ", summary.planned_rows,
                                             " rows are here"));
  return lines;
}

absl::StatusOr<StoredResults> ReadStoredResults(const std::string& path, RunVisitor visit) {
  std::error_code ignored;
  const bool folder = std::filesystem::is_directory(path, ignored);
  const std::string file = folder ? path + "/results.jsonl" : path;
  if (absl::EndsWith(file, ".trace"))
    return Failure(file, ": a trace holds no results; give the JSON of 'tailors replay --json'");
  StoredResults stored;
  Count runs = 0;
  const auto count_and_visit = [&](const RunResult& run) {
    ++runs;
    return visit(run);
  };
  const auto take = [&](const Json& document, const std::string& place) {
    return At(place, TakeDocument(document, count_and_visit, stored));
  };
  absl::Status read;
  if (folder || (std::filesystem::is_regular_file(file, ignored) && IsJsonLines(file))) {
    read = ForEachJsonLine(file, take);
  } else {
    TAILORS_ASSIGN_OR_RETURN(const Json document, ReadJsonFile(file));
    read = take(document, file);
  }
  if (!read.ok() && !absl::IsCancelled(read)) return read;
  if (runs == 0 && stored.timings.empty() && !stored.comparison && !stored.network)
    return Failure(file, ": there are no results to show");

  if (folder && std::filesystem::exists(path + "/errors.jsonl", ignored)) {
    TAILORS_RETURN_IF_ERROR(ForEachJsonLine(
        path + "/errors.jsonl", [&](const Json& error, const std::string& /*place*/) {
          stored.errors.push_back(JsonToText(error.contains("error") ? error["error"] : error));
          return absl::OkStatus();
        }));
  }
  if (folder) stored.missing = MissingFrom(ReadSweepAccounts(path).value_or(SweepSummary()));
  stored.title = TitleOf(path);
  return stored;
}

}  // namespace tailors::internal
