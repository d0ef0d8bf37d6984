#ifndef TAILORS_REPORT_DOCUMENTS_SWEEP_VIEWS_H_
#define TAILORS_REPORT_DOCUMENTS_SWEEP_VIEWS_H_

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tailors/base/json.h"
#include "tailors/engine/forecast.h"
#include "tailors/report/comparison/comparison.h"
#include "tailors/report/documents/document.h"
#include "tailors/report/explain/notes.h"
#include "tailors/report/network/network.h"

namespace tailors::internal {

// Geometric means over the matrices at one point of a grid.
struct PointMeans {
  struct OfVariant {
    std::string variant;
    double geomean_cycles = 0;
    double geomean_energy_pj = 0;
    std::optional<std::array<double, 2>> chosen_y{};  // The least and the most.
  };
  struct OfGain {
    std::string variant;
    std::string baseline;
    double geomean_speedup = 0;
    double geomean_energy_ratio = 0;
    // The geometric means of the matrices' low ends and of their high ends. This interval is wide
    // enough even if all the matrices err the same way.
    std::optional<std::array<double, 2>> geomean_speedup_interval{};
  };

  Settings settings;
  Count matrices = 0;
  std::vector<OfVariant> variants;
  std::vector<OfGain> ratios;
  std::vector<NoteCount> notes;
};

// Fields are as in schemas/sweep-summary.schema.json.
struct SweepSummary {
  struct Gap {
    std::string path;
    Count shard = 0;
    Count rows = 0;  // That are missing.
  };
  struct Input {
    std::string name;
    std::string path;
    std::string hash;
    Count rows = 0;
  };

  // A large grid's later points are written to summary.json, and not kept in memory. This is what
  // the table needs to know of them.
  struct Beyond {
    Count points = 0;
    std::vector<NoteCount> notes;
    // For each setting, the first of these points at which it differs from the grid's first point.
    std::map<std::string, Settings> changes;
  };

  // Takes the grid's next points. Those of the first call are kept in `points`, and those of later
  // calls are only summed up in `beyond`.
  void AddPoints(std::vector<PointMeans> more);

  std::string version = kVersion;
  Count model_version = kModelVersion;
  Count rows = 0;
  Count planned_rows = 0;
  Count errors = 0;
  std::vector<Gap> missing;
  std::vector<Input> inputs;
  Count shards = 1;
  std::vector<Count> missing_shards;
  std::vector<PointMeans> points;
  Beyond beyond{};
  // If the sweep compares designs. It is stored apart, as compare.json.
  std::optional<Comparison> comparison{};
  // If its matrices are the layers of a network. It is stored apart, as network.json.
  std::optional<Network> network{};
};

// Why some rows of one matrix could not be made.
struct SweepError {
  std::string name;
  std::string path;
  std::string hash;
  std::string error;
  Count points = 0;
};

// What a dry run finds.
struct SweepWork {
  Count matrices = 0;
  Count bytes = 0;
  Count points = 0;
  Count rows_to_compute = 0;
  Forecast forecast{};  // Of those rows.
  Count shards = 1;
  Forecast largest_shard{};    // The most time, and the most memory, that any one takes.
  Count guessed_sizes = 0;     // Matrices whose nonzeros were guessed from their bytes.
  bool usual_settings = true;  // Those that the rates were measured under.
};

struct SweepSubmission {
  Count shards = 1;
  std::vector<Count> submitted_shards;
  std::string array_job;
  std::string merge_job;
  std::vector<std::string> array_jobs;
  std::vector<Count> queued_shards;
};

// A sentence for each shard and matrix that lacks rows; of many, the first few.
std::vector<std::string> WhatIsMissing(const SweepSummary& summary);

Json DocumentOf(const SweepError& error);  // tailors.sweep-error/1

absl::StatusOr<SweepSummary> ReadSweepSummary(const Json& document,
                                              Missing missing = Missing::kRefuse);

// The summary.json of a sweep's folder, without its points, which can take GBs.
absl::StatusOr<SweepSummary> ReadSweepAccounts(const std::string& folder);

// An entry of that document's `points`.
Json JsonOf(const PointMeans& point);

// A tailors.sweep-summary/1 document, without the points in `beyond`, and the same for people.
Json DocumentOf(const SweepSummary& summary);
std::string TableOf(const SweepSummary& summary);

// tailors.sweep-work/1.
Json DocumentOf(const SweepWork& work);
std::string TableOf(const SweepWork& work);

// tailors.sweep-submission/1.
Json DocumentOf(const SweepSubmission& submission);
std::string TableOf(const SweepSubmission& submission);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_SWEEP_VIEWS_H_
