#include "tailors/sweep/slurm_commands.h"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "tailors/base/files.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

// Whether an environment variable would change what Slurm's programs do, and so is kept from them.
bool ChangesTheAnswer(absl::string_view variable) {
  constexpr std::array kPrefixes = {
      // These would make every job an array, or hide some of the queue.
      "SBATCH_ARRAY_INX=", "SQUEUE_",
      // These describe the job that submits, if it is one. A new job inherits them, and Slurm
      // replaces only those that it has a value for.
      "SLURM_MEM_PER_", "SLURM_CPUS_PER_", "SLURM_CPUS_ON_NODE=", "SLURM_TRES_PER_TASK="};
  return std::ranges::any_of(
      kPrefixes, [&](const char* prefix) { return absl::StartsWith(variable, prefix); });
}

absl::StatusOr<std::string> OutputOf(std::vector<std::string> command) {
  std::vector<char*> words(command.size() + 1);
  std::transform(command.begin(), command.end(), words.begin(),
                 [](std::string& word) { return word.data(); });
  std::vector<char*> environment;
  for (char** variable = environ; *variable != nullptr; ++variable) {
    if (!ChangesTheAnswer(*variable)) environment.push_back(*variable);
  }
  environment.push_back(nullptr);

  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) return SystemError(command[0], "run");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environment.data());
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  std::string output;
  std::array<char, 4096> block{};
  for (ssize_t size = 0; (size = read(ends[0], block.data(), block.size())) > 0;)
    output.append(block.data(), static_cast<size_t>(size));
  close(ends[0]);
  errno = error;
  if (error != 0) return SystemError(command[0], "run");
  int status = 0;
  if (waitpid(child, &status, 0) != child || status != 0) {
    return Failure(command[0], command[0] == "sbatch" ? " did not accept the job" : " failed");
  }
  return output;
}

}  // namespace

absl::StatusOr<std::string> SlurmCommands::Submit(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"sbatch", "--parsable"});
  TAILORS_ASSIGN_OR_RETURN(const std::string output, OutputOf(std::move(arguments)));
  // The last line is "ID" or "ID;CLUSTER". Sites may print a notice before it.
  const absl::string_view text = Trim(output);
  const absl::string_view line = text.substr(text.rfind('\n') + 1);
  const absl::string_view id = line.substr(0, line.find(';'));
  if (!ParseWhole(id)) return Failure("sbatch gave no job id, but ", Quoted(line));
  return std::string(id);
}

absl::StatusOr<std::string> SlurmCommands::Ask(std::vector<std::string> command) const {
  if (!cluster_.empty()) command.insert(command.begin() + 1, "--clusters=" + cluster_);
  return OutputOf(std::move(command));
}

absl::StatusOr<SlurmCommands::ArrayLimits> SlurmCommands::ReadArrayLimits() const {
  TAILORS_ASSIGN_OR_RETURN(const std::string output, Ask({"scontrol", "show", "config"}));
  const std::vector<absl::string_view> words =
      absl::StrSplit(output, absl::ByAnyChar(" \t\n=,"), absl::SkipEmpty());
  ArrayLimits limits;
  for (size_t i = 0; i + 1 < words.size(); ++i) {
    if (words[i] == "MaxArraySize") limits.size = ParseWhole(words[i + 1]).value_or(limits.size);
    if (words[i] == "max_array_tasks")
      limits.tasks = ParseWhole(words[i + 1]).value_or(limits.tasks);
  }
  return limits;
}

absl::StatusOr<std::vector<SlurmCommands::Task>> SlurmCommands::Queue() const {
  TAILORS_ASSIGN_OR_RETURN(
      const std::string output,
      Ask({"squeue", "--noheader", "--array", "--all", absl::StrCat("--user=", getuid()),
           "--states=PENDING,CONFIGURING,RUNNING,SUSPENDED,REQUEUED", "--format=%i"}));
  std::vector<Task> tasks;
  for (const absl::string_view line : absl::StrSplit(output, '\n', absl::SkipWhitespace())) {
    const std::pair<std::string, std::string> id =
        absl::StrSplit(Trim(line), absl::MaxSplits('_', 1));
    tasks.push_back({id.first, ParseWhole(id.second)});
  }
  return tasks;
}

}  // namespace tailors::internal
