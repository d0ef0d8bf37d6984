#include "tailors/sweep/finished_rows.h"

#include "tailors/base/parallel.h"
#include "tailors/sweep/layers.h"

namespace tailors::internal {

FinishedRows::FinishedRows(const Plan& plan, const std::vector<std::string>& folders,
                           bool check_inputs)
    : plan_(plan), sources_(plan.inputs.size()), found_(plan.inputs.size()) {
  for (Count shard = 1; shard <= plan.shards; ++shard) {
    bool finished = false;
    for (const std::string& folder : folders) {
      const std::optional<Part> part = Part::Read(folder, plan, shard);
      if (!part) continue;
      finished = true;
      for (const Outcome& outcome : part->outcomes) sources_[outcome.input] = {&folder, outcome};
    }
    if (!finished) missing_shards_.push_back(shard);
  }
  ParallelFor(sources_.size(), [&](size_t i) {
    const std::string& hash = sources_[i].outcome.hash;
    if (sources_[i].folder == nullptr) {
      sources_[i] = SourceOfUnfinished(i, folders);
    } else if (check_inputs && !hash.empty() &&
               HashOfInput(plan.inputs[i].matrix).value_or(hash) != hash) {
      sources_[i] = {};
    }
  });
}

// For an input whose shard has not finished: the folder that has the most rows of it. Only rows for
// the file's present hash count or, if the file cannot be read, for the hash in the journal's last
// row.
FinishedRows::RowSource FinishedRows::SourceOfUnfinished(
    size_t input, const std::vector<std::string>& folders) const {
  const MatrixPath& matrix = plan_.inputs[input].matrix;
  RowSource best;
  Count most_rows = 0;
  std::optional<absl::StatusOr<std::string>> hash_now;  // Not taken unless a folder has rows.
  for (const std::string& folder : folders) {
    Journal journal(folder, plan_.JournalKey(input));
    const std::optional<WorkloadFacts> last =
        journal.Load().ok() ? journal.LastWorkload() : std::nullopt;
    if (!last) continue;
    if (!hash_now) hash_now.emplace(HashOfInput(matrix));
    const std::string hash = hash_now->value_or(last->a.hash);
    Count rows = 0;
    for (size_t point = 0; point < plan_.points.size(); ++point)
      rows += journal.Has(plan_.RowKey(input, hash, point)) ? 1U : 0U;
    if (rows <= most_rows) continue;
    most_rows = rows;
    best = {&folder, {input, hash, {}}};
  }
  return best;
}

absl::StatusOr<bool> FinishedRows::Next(std::string& row, size_t& point) {
  for (; input_ < sources_.size(); ++input_, point_ = 0, journal_.reset()) {
    const RowSource& source = sources_[input_];
    if (source.folder == nullptr) continue;
    if (!journal_)
      TAILORS_RETURN_IF_ERROR(journal_.emplace(*source.folder, plan_.JournalKey(input_)).Load());
    while (point_ < plan_.points.size()) {
      point = point_++;
      const std::string key = plan_.RowKey(input_, source.outcome.hash, point);
      if (!journal_->Has(key)) continue;
      TAILORS_ASSIGN_OR_RETURN(row, journal_->Get(key));
      ++found_[input_];
      return true;
    }
  }
  return false;
}

std::vector<SweepError> FinishedRows::Account(SweepSummary& summary) const {
  std::vector<SweepError> errors;
  summary.model_version = plan_.model_version;
  summary.shards = plan_.shards;
  summary.missing_shards = missing_shards_;
  summary.planned_rows = plan_.inputs.size() * plan_.points.size();
  for (size_t i = 0; i < sources_.size(); ++i) {
    const MatrixPath& matrix = plan_.inputs[i].matrix;
    const Outcome& outcome = sources_[i].outcome;
    Count accounted = found_[i];
    for (const Fault& fault : outcome.faults) {
      errors.push_back({matrix.name, matrix.path, outcome.hash, fault.message, fault.points});
      accounted += fault.points;
    }
    summary.rows += found_[i];
    summary.inputs.push_back({matrix.name, matrix.path, outcome.hash, found_[i]});
    if (accounted < plan_.points.size())
      summary.missing.push_back(
          {matrix.path, plan_.inputs[i].shard, plan_.points.size() - accounted});
  }
  summary.errors = errors.size();
  return errors;
}

}  // namespace tailors::internal
