#include "tailors/sweep/slurm.h"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <filesystem>
#include <set>

#include "absl/strings/str_replace.h"
#include "tailors/base/files.h"
#include "tailors/base/parallel.h"
#include "tailors/io/tokens.h"
#include "tailors/sweep/folder_lock.h"
#include "tailors/sweep/runner.h"

namespace tailors::internal {
namespace {

// Runs sbatch, with no shell between, and returns the job's id. Its complaints go to our stderr.
absl::StatusOr<std::string> Sbatch(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"sbatch", "--parsable"});
  std::vector<char*> pointers(arguments.size() + 1);
  std::transform(arguments.begin(), arguments.end(), pointers.begin(),
                 [](std::string& word) { return word.data(); });
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) return SystemError("sbatch", "run");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, "sbatch", &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  std::string output;
  for (char c = 0; read(ends[0], &c, 1) == 1;) output.push_back(c);
  close(ends[0]);
  errno = error;
  if (error != 0) return SystemError("sbatch", "run");
  int status = 0;
  if (waitpid(child, &status, 0) != child || status != 0)
    return Failure("sbatch did not accept the job");

  // The last line is "ID" or "ID;CLUSTER". Sites may print a notice before it.
  const absl::string_view text = Trim(output);
  const absl::string_view line = text.substr(text.rfind('\n') + 1);
  const absl::string_view id = line.substr(0, line.find(';'));
  if (!ParseWhole(id)) return Failure("sbatch gave no job id, but ", Quoted(line));
  return std::string(id);
}

std::vector<Count> MissingShards(const Plan& plan, const std::string& folder) {
  std::vector<Count> missing_rows(plan.inputs.size());
  ParallelFor(plan.inputs.size(),
              [&](size_t i) { missing_rows[i] = MissingRows(plan, i, folder); });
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

absl::StatusOr<std::string> SubmitScript(const SlurmRequest& request, const std::string& name,
                                         const std::string& command,
                                         std::vector<std::string> options) {
  std::error_code error;
  const std::string folder = std::filesystem::absolute(request.folder, error) / "slurm";
  const std::string script = absl::StrCat(folder, "/", name, ".sh");
  TAILORS_RETURN_IF_ERROR(MakeFolder(folder));
  TAILORS_RETURN_IF_ERROR(WriteFile(
      script,
      absl::StrCat("#!/bin/sh\ncd ", ShellQuote(std::filesystem::current_path(error).string()),
                   " || exit 1\nexec ", ShellQuote(request.program), " ", command, "\n")));
  // The user's options come after our defaults, which they may override.
  options.insert(options.begin(), request.sbatch_options.begin(), request.sbatch_options.end());
  options.insert(options.begin(),
                 {"--job-name=tailors-" + name,
                  absl::StrCat("--output=", absl::StrReplaceAll(folder, {{"%", "%%"}}), "/", name,
                               "-%j.log")});
  options.push_back(script);
  return Sbatch(options);
}

}  // namespace

std::string ShellQuote(absl::string_view text) {
  return absl::StrCat("'", absl::StrReplaceAll(text, {{"'", "'\\''"}}), "'");
}

absl::StatusOr<Submission> SubmitToSlurm(const Plan& plan, const SlurmRequest& request) {
  Submission submission;
  {
    TAILORS_ASSIGN_OR_RETURN(const FolderLock lock, FolderLock::ForSweep(request.folder, 1, 1));
    TAILORS_RETURN_IF_ERROR(plan.Write(request.folder));
    submission.shards = MissingShards(plan, request.folder);
  }
  std::vector<std::string> merge_options;
  if (!submission.shards.empty()) {
    std::string command =
        absl::StrCat("sweep --no-merge --shard \"$SLURM_ARRAY_TASK_ID/", plan.shards, "\"");
    for (const std::string& word : request.sweep_arguments)
      absl::StrAppend(&command, " ", ShellQuote(word));
    TAILORS_ASSIGN_OR_RETURN(
        submission.array_job,
        SubmitScript(request, "sweep", command, {"--array=" + Ranges(submission.shards)}));
    merge_options.push_back("--dependency=afterany:" + submission.array_job);
  }
  TAILORS_ASSIGN_OR_RETURN(
      submission.merge_job,
      SubmitScript(request, "merge", "merge -- " + ShellQuote(request.folder), merge_options));
  return submission;
}

}  // namespace tailors::internal
