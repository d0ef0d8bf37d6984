#include "tailors/sweep/slurm_jobs.h"

#include "absl/strings/str_split.h"
#include "tailors/base/files.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {

std::vector<SlurmJob> SlurmJob::Read(const std::string& folder) {
  const std::string text = ReadFile(folder + "/slurm/jobs").value_or("");
  std::vector<SlurmJob> jobs;
  for (const absl::string_view line : absl::StrSplit(text, '\n')) {
    const std::vector<std::string> words = absl::StrSplit(line, ' ');
    if (words.size() == 4)
      jobs.push_back({words[0], words[1], words[2], ParseWhole(words[3]).value_or(0)});
  }
  return jobs;
}

absl::Status SlurmJob::Write(const std::string& folder, const std::vector<SlurmJob>& jobs) {
  std::string text;
  for (const SlurmJob& job : jobs)
    absl::StrAppend(&text, job.kind, " ", job.id, " ", job.plan, " ", job.offset, "\n");
  return WriteFile(folder + "/slurm/jobs", text);
}

}  // namespace tailors::internal
