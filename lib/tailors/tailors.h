#ifndef TAILORS_TAILORS_H_
#define TAILORS_TAILORS_H_

// The library's API, which docs/library.md explains. A program that keeps to the names below works
// with every later release. Anything else in tailors::internal may change.

#include <memory>
#include <string>
#include <vector>

#include "nlohmann/json.hpp"
#include "tailors/base/parallel.h"
#include "tailors/config/presets.h"
#include "tailors/model/cache_policy.h"
#include "tailors/model/keep_policy.h"
#include "tailors/report/documents/csv.h"
#include "tailors/report/documents/run_document.h"
#include "tailors/report/documents/run_table.h"
#include "tailors/report/documents/size_views.h"
#include "tailors/report/documents/verify_views.h"
#include "tailors/report/explain/notes.h"
#include "tailors/tiling/tiler_registry.h"

namespace tailors {

// Numbers and threads.
using internal::Count;
using internal::Index;
using internal::RunOnThreads;
using internal::Wide;

// Settings.
using internal::ApplyArchitecture;
using internal::Settings;
using internal::SizeRequest;

// A tiler of one's own.
using internal::Pattern;
using internal::RegisterTiler;
using internal::Shape;
using internal::Tax;
using internal::Tiler;
using internal::TileRequest;

// A policy of one's own: which nonzeros of an overbooked tile stay, and which row a cache evicts.
using internal::CacheFunction;
using internal::CacheRequest;
using internal::KeepFunction;
using internal::KeepRequest;
using internal::RegisterCachePolicy;
using internal::RegisterKeepPolicy;

// Results.
using internal::Gain;
using internal::Note;
using internal::NotesOf;
using internal::RunResult;
using internal::SizeResult;
using internal::VariantResult;
using internal::VerifyRequest;
using internal::VerifyResult;

// Views of results.
using internal::CsvRowsOf;
using internal::DocumentOf;
using internal::Json;
using internal::RunCsvHeader;
using internal::TableOf;

// A workload that has been read. It keeps the work that different settings share, so a loop over
// settings costs what a sweep does. Copies share that work, and may be used from several threads.
class Estimator {
 public:
  // Reads A from `path`, and B as the setting `b` says.
  static absl::StatusOr<Estimator> Open(const std::string& path, const Settings& settings = {});

  // What the readers had to say about the files.
  const std::vector<std::string>& warnings() const;

  // As the commands of the same names. They refuse settings whose reading stage differs from that
  // of Open().
  absl::StatusOr<RunResult> Run(const Settings& settings) const;
  absl::StatusOr<VerifyResult> Verify(const Settings& settings,
                                      const VerifyRequest& request = {}) const;
  absl::StatusOr<SizeResult> Size(const Settings& settings, const SizeRequest& request = {}) const;
  absl::Status WriteTrace(const Settings& settings, const std::string& path) const;

  // The order that the setting `reorder` gives: for each row of the reordered A, its old number.
  absl::StatusOr<std::vector<Index>> Order(const Settings& settings) const;

 private:
  struct State;

  explicit Estimator(std::shared_ptr<State> state) : state_(std::move(state)) {}

  std::shared_ptr<State> state_;
};

// A trace that has been read, to be replayed without its matrix.
class TraceFile {
 public:
  static absl::StatusOr<TraceFile> Open(const std::string& path);

  // Those that the trace was made under.
  const Settings& settings() const { return settings_; }
  // `changed` may differ from settings() only in those of the replay stage.
  absl::StatusOr<RunResult> Replay(const Settings& changed) const;

 private:
  TraceFile(internal::Trace trace, Settings settings)
      : trace_(std::move(trace)), settings_(std::move(settings)) {}

  internal::Trace trace_;
  Settings settings_;
};

}  // namespace tailors

#endif  // TAILORS_TAILORS_H_
