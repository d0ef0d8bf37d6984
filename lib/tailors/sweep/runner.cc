// Matrices go through one pipeline, as many at a time as there are threads, each with an equal
// share of the memory. One that needs more is put off, at its header, to a second pass where
// matrices run one at a time with all of the memory and all of the threads. No thread ever waits
// for memory.
#include "tailors/sweep/runner.h"

#include <mutex>
#include <numeric>

#include "nlohmann/json.hpp"
#include "tailors/base/memory.h"
#include "tailors/engine/forecast.h"
#include "tailors/engine/operand_b.h"
#include "tailors/report/documents/run_document.h"
#include "tailors/sweep/dry_run.h"
#include "tailors/sweep/journal.h"
#include "tailors/sweep/layers.h"
#include "tailors/sweep/moved_rows.h"
#include "tailors/sweep/outputs.h"
#include "tailors/sweep/sharing_order.h"
#include "tailors/sweep/workbench.h"

namespace tailors::internal {
namespace {

// The points of `order` that have no row. Sets `hash` if there are rows to check it against. With
// `adopt`, the rows that the matrix had under another path are copied into its journal.
absl::StatusOr<std::vector<size_t>> PointsToCompute(const Plan& plan, size_t input,
                                                    std::vector<size_t> order,
                                                    const std::string& folder,
                                                    const MovedRows& moved, bool adopt,
                                                    InputReader& reader, std::string& hash) {
  Journal journal(folder, plan.JournalKey(input));
  TAILORS_RETURN_IF_ERROR(journal.Load());
  if (journal.empty() && moved.empty()) return order;
  hash = reader.HashOf(plan.inputs[input].matrix).value_or("");
  std::erase_if(order, [&](size_t point) { return journal.Has(plan.RowKey(input, hash, point)); });
  TAILORS_RETURN_IF_ERROR(
      moved.Claim(input, hash, order, [&](size_t point, const std::string& row) {
        return adopt ? journal.Append(plan.RowKey(input, hash, point), row) : absl::OkStatus();
      }));
  return order;
}

Count RowsToCompute(const Plan& plan, size_t input, const std::string& folder,
                    const MovedRows& moved, InputReader& reader) {
  std::vector<size_t> points(plan.points.size());
  std::iota(points.begin(), points.end(), 0);
  std::string hash;
  return PointsToCompute(plan, input, points, folder, moved, /*adopt=*/false, reader, hash)
      .value_or(points)
      .size();
}

void AddFault(const absl::Status& status, const std::string& path, Outcome& outcome) {
  constexpr size_t kMostFaults = 1000;  // Of one matrix. Each point may have a message of its own.
  std::vector<Fault>& faults = outcome.faults;
  const std::string message(status.message());
  const auto same = std::ranges::find(faults, message, &Fault::message);
  if (same != faults.end()) {
    ++same->points;
  } else if (faults.size() < kMostFaults) {
    faults.push_back({message, 1});
  } else if (faults.size() == kMostFaults) {
    faults.push_back({path + ": more points failed, for other reasons", 1});
  } else {
    ++faults.back().points;
  }
}

class Runner {
 public:
  Runner(const Plan& plan, const PointList& points, const SweepOptions& options)
      : plan_(plan),
        points_(points),
        options_(options),
        order_(SharingOrder(points)),
        moved_(plan, options.folder) {}

  absl::StatusOr<SweepProgress> Run() {
    std::vector<Job> jobs;
    for (size_t input = 0; input < plan_.inputs.size(); ++input) {
      if (plan_.inputs[input].shard != options_.shard) continue;
      jobs.emplace_back().outcome.input = input;
      progress_.work += Weight(input) * static_cast<double>(points_.size());
    }
    progress_.matrices = jobs.size();
    const Count for_the_grid =
        std::min(MemoryLimitBytes() / 2, BookkeepingBytes(SweepKind::kPlain, jobs.size(), points_));
    const Count memory_bytes =
        options_.memory_bytes != 0 ? options_.memory_bytes : MemoryLimitBytes() - for_the_grid;
    const size_t side_by_side = std::min(ThreadCount(), jobs.size());
    const double usual_bytes = RunBytesPerNonzero(points_);
    if (side_by_side > 1) {
      // A matrix that might outgrow its share is only put off, so this pass assumes the worst.
      const double most_bytes = plan_.kind() == SweepKind::kComparison
                                    ? RunRate::OfAComparison().most_bytes_per_nonzero
                                    : MostBytesPerNonzero(points_);
      Pass(jobs, side_by_side,
           {std::max<Count>(1, memory_bytes / side_by_side), std::max(usual_bytes, most_bytes)});
    }
    Pass(jobs, 1, {memory_bytes, usual_bytes});

    TAILORS_RETURN_IF_ERROR(status_);
    if (progress_.matrices_done < jobs.size()) return absl::CancelledError("interrupted");
    Part part;
    for (Job& job : jobs) part.outcomes.push_back(std::move(job.outcome));
    TAILORS_RETURN_IF_ERROR(part.Write(options_.folder, plan_, options_.shard));
    return progress_;
  }

 private:
  struct Job {
    Outcome outcome;
    bool done = false;
    Count rows_reported = 0;
  };

  double Weight(size_t input) const {
    return static_cast<double>(plan_.inputs[input].matrix.bytes) + 4096;
  }
  bool Stopping() const { return failed_ || (options_.stop != nullptr && *options_.stop); }

  void Pass(std::vector<Job>& jobs, size_t side_by_side, MemoryShare memory) {
    std::vector<Job*> slots(side_by_side);
    auto next = jobs.begin();
    RunPipeline(
        slots.size(),
        [&](size_t slot) {
          next = std::find_if(next, jobs.end(), [](const Job& job) { return !job.done; });
          if (next == jobs.end() || Stopping()) return false;
          slots[slot] = &*next++;
          return true;
        },
        [&](size_t slot) {
          const absl::Status status = Process(*slots[slot], memory, side_by_side > 1);
          const std::lock_guard lock(mutex_);
          status_.Update(status);
          failed_ = !status_.ok();
        },
        [&](size_t slot) {
          const std::lock_guard lock(mutex_);
          progress_.matrices_done += slots[slot]->done ? 1U : 0U;
          options_.on_progress(progress_);
        });
  }

  absl::Status Process(Job& job, MemoryShare memory, bool may_put_off) {
    Outcome& outcome = job.outcome;
    const MatrixPath& matrix = plan_.inputs[outcome.input].matrix;
    outcome.faults.clear();
    Journal journal(options_.folder, plan_.JournalKey(outcome.input));
    TAILORS_ASSIGN_OR_RETURN(const std::vector<size_t> todo,
                             PointsToCompute(plan_, outcome.input, order_, options_.folder, moved_,
                                             /*adopt=*/true, reader_, outcome.hash));
    Count rows = points_.size() - todo.size();
    Report(job, rows, &SweepProgress::reused_rows);

    Workbench bench(matrix, reader_, memory,
                    [this](const Settings& point, Index k) { return OpenSharedB(point, k); });
    for (const size_t point : todo) {
      if (Stopping()) return absl::OkStatus();
      const absl::StatusOr<Settings> settings = plan_.SettingsFor(outcome.input, points_[point]);
      absl::StatusOr<RunResult> row = settings.ok() ? bench.Compute(*settings) : settings.status();
      if (may_put_off && absl::IsResourceExhausted(row.status())) return absl::OkStatus();
      if (outcome.hash.empty()) outcome.hash = bench.hash();
      if (row.ok() && outcome.hash != bench.hash())
        row = Failure(matrix.path, ": the file changed during the sweep");
      if (row.ok()) {
        TAILORS_RETURN_IF_ERROR(journal.Append(plan_.RowKey(outcome.input, outcome.hash, point),
                                               DumpJson(DocumentOf(*row))));
      } else {
        AddFault(row.status(), matrix.path, outcome);
      }
      Report(job, ++rows, row.ok() ? &SweepProgress::computed_rows : nullptr);
      Warn(bench.TakeWarnings());
    }
    if (outcome.hash.empty()) outcome.hash = reader_.HashOf(matrix).value_or("");
    for (const Fault& fault : outcome.faults) Warn({fault.message});
    job.done = true;
    return absl::OkStatus();
  }

  SharedFile OpenSharedB(const Settings& point, Index k) {
    const auto open = [&]() -> SharedFile {
      TAILORS_ASSIGN_OR_RETURN(MatrixFile file, OpenB(point, k));
      Warn(file.warnings);
      return std::make_shared<const MatrixFile>(std::move(file));
    };
    // Only a file that all the matrices share is worth keeping.
    return IsFile(point.b) && !plan_.network ? b_files_.Get({KeyOfB(point), k}, open) : open();
  }

  // The job has now dealt with `rows` in all; those not yet reported go to `tally`.
  void Report(Job& job, Count rows, Count SweepProgress::*tally) {
    if (rows <= job.rows_reported) return;
    const Count fresh = rows - std::exchange(job.rows_reported, rows);
    const std::lock_guard lock(mutex_);
    if (tally != nullptr) progress_.*tally += fresh;
    (tally == &SweepProgress::computed_rows ? progress_.work_done : progress_.work_skipped) +=
        Weight(job.outcome.input) * static_cast<double>(fresh);
    options_.on_progress(progress_);
  }

  void Warn(const std::vector<std::string>& warnings) {
    const std::lock_guard lock(mutex_);
    for (const std::string& warning : warnings) options_.on_warning(warning);
  }

  const Plan& plan_;
  const PointList& points_;
  const SweepOptions& options_;
  std::vector<size_t> order_;
  MovedRows moved_;
  InputReader reader_;
  Memo<std::pair<StageKey, Index>, SharedFile> b_files_;
  std::atomic<bool> failed_ = false;
  std::mutex mutex_;  // Guards the members below, and the callbacks.
  absl::Status status_;
  SweepProgress progress_;
};

}  // namespace

absl::StatusOr<SweepProgress> RunShard(const Plan& plan, const PointList& points,
                                       const SweepOptions& options) {
  TAILORS_RETURN_IF_ERROR(CheckOutputsAreOurs(options.folder, plan.kind()));
  TAILORS_RETURN_IF_ERROR(plan.Write(options.folder));
  Part::Remove(options.folder, plan, options.shard);
  return Runner(plan, points, options).Run();
}

Count MissingRows(const Plan& plan, size_t input, const std::string& folder) {
  InputReader reader;
  return RowsToCompute(plan, input, folder, MovedRows(plan, folder), reader);
}

std::vector<Count> MissingRowsByInput(const Plan& plan, const std::string& folder, Count shard) {
  const MovedRows moved(plan, folder);
  InputReader reader;
  std::vector<Count> missing(plan.inputs.size());
  ParallelFor(missing.size(), [&](size_t i) {
    if (shard == 0 || plan.inputs[i].shard == shard)
      missing[i] = RowsToCompute(plan, i, folder, moved, reader);
  });
  return missing;
}

}  // namespace tailors::internal
