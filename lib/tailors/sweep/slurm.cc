#include "tailors/sweep/slurm.h"

#include <algorithm>
#include <filesystem>
#include <set>

#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "tailors/base/files.h"
#include "tailors/base/shell.h"
#include "tailors/io/tokens.h"
#include "tailors/sweep/folder_lock.h"
#include "tailors/sweep/outputs.h"
#include "tailors/sweep/runner.h"
#include "tailors/sweep/slurm_commands.h"
#include "tailors/sweep/slurm_jobs.h"

namespace tailors::internal {
namespace {

std::vector<Count> MissingShards(const Plan& plan, const std::string& folder) {
  const std::vector<Count> missing_rows = MissingRowsByInput(plan, folder);
  std::set<Count> shards;
  for (size_t i = 0; i < plan.inputs.size(); ++i) {
    if (missing_rows[i] > 0) shards.insert(plan.inputs[i].shard);
  }
  for (Count shard = 1; shard <= plan.shards; ++shard) {
    if (!Part::Read(folder, plan, shard)) shards.insert(shard);
  }
  return {shards.begin(), shards.end()};
}

// "1-3,7".
std::string Ranges(const std::vector<Count>& rising) {
  std::string text;
  for (size_t first = 0, last = 0; first < rising.size(); first = ++last) {
    while (last + 1 < rising.size() && rising[last + 1] == rising[last] + 1) ++last;
    absl::StrAppend(&text, first == 0 ? "" : ",", rising[first],
                    last == first ? "" : absl::StrCat("-", rising[last]));
  }
  return text;
}

// Removes an option from `options`, however it is spelt, and returns its last value.
std::optional<std::string> TakeOption(std::vector<std::string>& options, const std::string& name,
                                      const std::string& letter) {
  std::optional<std::string> value;
  std::vector<std::string> others;
  for (size_t i = 0; i < options.size(); ++i) {
    absl::string_view option = options[i];
    if ((option == name || option == letter) && i + 1 < options.size()) {
      value = options[++i];
    } else if (absl::ConsumePrefix(&option, name + "=") || absl::ConsumePrefix(&option, letter)) {
      value = std::string(Trim(option));
    } else {
      others.push_back(options[i]);
    }
  }
  options = std::move(others);
  return value;
}

class Submitter {
 public:
  Submitter(const Plan& plan, const SlurmRequest& request)
      : plan_(plan),
        request_(request),
        options_(request.sbatch_options),
        max_running_(request.max_running) {
    dependency_ = TakeOption(options_, "--dependency", "-d").value_or("");
    std::vector<std::string> copy = options_;
    slurm_ = SlurmCommands(TakeOption(copy, "--clusters", "-M").value_or(""));
  }

  absl::StatusOr<Submission> Submit() {
    TAILORS_RETURN_IF_ERROR(TakeUsersArray());
    TAILORS_RETURN_IF_ERROR(CheckOutputsAreOurs(request_.folder, plan_.kind()));
    // Two submissions at once would each find the other's shards missing.
    TAILORS_ASSIGN_OR_RETURN(const FolderLock lock, FolderLock::ForOutputs(request_.folder));
    TAILORS_RETURN_IF_ERROR(FindQueued());
    TAILORS_RETURN_IF_ERROR(FindMissing());
    if (!submission_.shards.empty()) TAILORS_RETURN_IF_ERROR(SubmitArrays());

    if (jobs_.empty() || jobs_.back().kind != SlurmJob::kMerge) {
      TAILORS_RETURN_IF_ERROR(SubmitScript({SlurmJob::kMerge, "", plan_.id},
                                           "merge -- " + ShellQuote(request_.folder),
                                           Dependency(true)));
    }
    submission_.merge_job = jobs_.back().id;
    return submission_;
  }

 private:
  // Takes --array out of the user's options for sbatch. We choose the tasks' indices, so only its
  // limit on running tasks, after the %, is kept.
  absl::Status TakeUsersArray() {
    const std::optional<std::string> array = TakeOption(options_, "--array", "-a");
    if (!array) return absl::OkStatus();
    const size_t percent = array->find('%');
    const Count limit =
        percent == std::string::npos ? 0 : ParseWhole(array->substr(percent + 1)).value_or(0);
    if (limit == 0)
      return WrongCall(
          "--sbatch=--array cannot choose the tasks: --shards gives their number, and "
          "--max-running limits them");
    if (max_running_ != 0 && max_running_ != limit)
      return WrongCall("--max-running and --sbatch=--array give different limits");
    max_running_ = limit;
    if (percent > 0)
      submission_.warnings.push_back(absl::StrCat(
          "of --array=", *array, " only the limit is used; --shards gives the number of tasks"));
    return absl::OkStatus();
  }

  // Keeps the earlier jobs that have not ended.
  absl::Status FindQueued() {
    const std::vector<SlurmJob> earlier = SlurmJob::Read(request_.folder);
    if (earlier.empty()) return absl::OkStatus();
    const absl::StatusOr<std::vector<SlurmCommands::Task>> queue = slurm_.Queue();
    if (!queue.ok()) {
      submission_.warnings.push_back(absl::StrCat(
          queue.status().message(), ", so shards that are still queued may be submitted again"));
      return absl::OkStatus();
    }
    for (const SlurmJob& job : earlier) {
      if (std::ranges::count(*queue, job.id, &SlurmCommands::Task::job) == 0) continue;
      if (job.plan != plan_.id) {
        return Failure(request_.folder, ": job ", job.id,
                       " of another sweep is still queued for this folder; wait for it, scancel "
                       "it, or give another --out");
      }
      jobs_.push_back(job);
      for (const SlurmCommands::Task& task : *queue) {
        if (task.job == job.id && task.index)
          submission_.queued_shards.push_back(*task.index + job.offset);
      }
    }
    std::sort(submission_.queued_shards.begin(), submission_.queued_shards.end());
    return absl::OkStatus();
  }

  absl::Status FindMissing() {
    FolderLock lock;
    // Queued tasks take the folder's lock themselves, and have its plan already.
    if (jobs_.empty()) {
      TAILORS_ASSIGN_OR_RETURN(lock, FolderLock::ForSweep(request_.folder, 1, 1));
      TAILORS_RETURN_IF_ERROR(plan_.Write(request_.folder));
    }
    std::ranges::set_difference(MissingShards(plan_, request_.folder), submission_.queued_shards,
                                std::back_inserter(submission_.shards));
    return absl::OkStatus();
  }

  absl::Status SubmitArrays() {
    absl::StatusOr<SlurmCommands::ArrayLimits> limits = slurm_.ReadArrayLimits();
    if (!limits.ok()) {
      submission_.warnings.push_back(absl::StrCat(
          limits.status().message(), ", so MaxArraySize is taken to be Slurm's default"));
      limits.emplace();
    }
    if (limits->size == 0 || limits->tasks == 0)
      return Failure(
          "this cluster allows no job arrays; submit each part yourself, with --shard I/N");
    std::string command = absl::StrCat(plan_.network  ? "network"
                                       : plan_.lineup ? "compare"
                                                      : "sweep",
                                       " --no-merge --shard \"$((SLURM_ARRAY_TASK_ID + ${1:-0}))/",
                                       plan_.shards, "\"");
    for (const std::string& word : request_.sweep_arguments)
      absl::StrAppend(&command, " ", ShellQuote(word));

    for (auto shard = submission_.shards.begin(); shard != submission_.shards.end();) {
      const Count offset = *shard < limits->size ? 0 : *shard;
      std::vector<Count> indices;
      for (; shard != submission_.shards.end() && *shard - offset < limits->size &&
             indices.size() < limits->tasks;
           ++shard)
        indices.push_back(*shard - offset);
      // Slurm limits the running tasks of each array separately. So with a limit, each array waits
      // for those before it.
      std::vector<std::string> options = Dependency(max_running_ != 0);
      options.push_back(absl::StrCat("--array=", Ranges(indices),
                                     max_running_ != 0 ? absl::StrCat("%", max_running_) : ""));
      TAILORS_RETURN_IF_ERROR(
          SubmitScript({SlurmJob::kArray, "", plan_.id, offset}, command, options));
      submission_.array_jobs.push_back(jobs_.back().id);
    }
    submission_.array_job = submission_.array_jobs[0];
    return absl::OkStatus();
  }

  // The --dependency option of the next job, if it needs one: the user's own, or with
  // `after_arrays` the end of every array submitted so far.
  std::vector<std::string> Dependency(bool after_arrays) const {
    std::string arrays;
    for (const SlurmJob& job : jobs_) {
      if (after_arrays && job.kind == SlurmJob::kArray) absl::StrAppend(&arrays, ":", job.id);
    }
    // Whatever waits for an array waits for the array's own dependency too.
    const std::string dependency = arrays.empty() ? dependency_ : "afterany" + arrays;
    if (dependency.empty()) return {};
    return {"--dependency=" + dependency};
  }

  absl::Status SubmitScript(SlurmJob job, const std::string& command,
                            const std::vector<std::string>& ours) {
    const std::string name = job.kind == SlurmJob::kArray ? "sweep" : "merge";
    std::error_code error;
    const std::string folder = std::filesystem::absolute(request_.folder, error) / "slurm";
    const std::string script = absl::StrCat(folder, "/", name, ".sh");
    TAILORS_RETURN_IF_ERROR(MakeFolder(folder));
    TAILORS_RETURN_IF_ERROR(WriteFile(
        script,
        absl::StrCat("#!/bin/sh\ncd ", ShellQuote(std::filesystem::current_path(error).string()),
                     " || exit 1\nexec ", ShellQuote(request_.program), " ", command, "\n")));
    // The user's options come after our defaults, which they may override.
    std::vector<std::string> arguments = {
        "--job-name=tailors-" + name,
        absl::StrCat("--output=", absl::StrReplaceAll(folder, {{"%", "%%"}}), "/", name,
                     "-%j.log")};
    arguments.insert(arguments.end(), options_.begin(), options_.end());
    arguments.insert(arguments.end(), ours.begin(), ours.end());
    arguments.push_back(script);
    if (job.offset != 0) arguments.push_back(absl::StrCat(job.offset));
    TAILORS_ASSIGN_OR_RETURN(job.id, SlurmCommands::Submit(arguments));
    jobs_.push_back(job);
    return SlurmJob::Write(request_.folder, jobs_);
  }

  const Plan& plan_;
  const SlurmRequest& request_;
  std::vector<std::string> options_;  // The user's, without those that are ours to give.
  std::string dependency_;
  Count max_running_;
  SlurmCommands slurm_{""};
  std::vector<SlurmJob> jobs_;  // Still queued, or just submitted.
  Submission submission_;
};

}  // namespace

absl::StatusOr<Submission> SubmitToSlurm(const Plan& plan, const SlurmRequest& request) {
  return Submitter(plan, request).Submit();
}

}  // namespace tailors::internal
