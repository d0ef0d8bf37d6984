#include <csignal>
#include <filesystem>

#include "absl/strings/str_split.h"
#include "apps/tailors/commands.h"
#include "apps/tailors/output.h"
#include "apps/tailors/progress.h"
#include "apps/tailors/setting_flags.h"
#include "apps/tailors/sweep_verdict.h"
#include "tailors/io/tokens.h"
#include "tailors/sweep/dry_run.h"
#include "tailors/sweep/folder_lock.h"
#include "tailors/sweep/merge.h"
#include "tailors/sweep/prepare.h"
#include "tailors/sweep/runner.h"
#include "tailors/sweep/slurm.h"

namespace tailors::internal::app {
namespace {

struct Request {
  std::vector<std::string> paths;
  std::vector<std::string> axes;
  std::string out;
  bool dry_run = false;
  Count shard = 0;  // 0: the whole sweep.
  Count shard_count = 1;
  bool no_merge = false;
  bool slurm = false;
  Count tasks = 16;
  Count max_running = 0;
  std::vector<std::string> sbatch_options;
};

absl::Status ParseShard(const std::string& text, Request& request) {
  const std::pair<std::string, std::string> parts = absl::StrSplit(text, absl::MaxSplits('/', 1));
  const std::optional<Count> shard = ParseWhole(parts.first);
  request.shard_count = ParseWhole(parts.second).value_or(0);
  if (!shard || request.shard_count == 0 || *shard > request.shard_count)
    return WrongCall(Quoted(text), " is not I/N with I from 1 to N");
  request.shard = *shard == 0 ? request.shard_count : *shard;  // Counting from 0 covers them too.
  return absl::OkStatus();
}

absl::Status Submit(const Flags& flags, const Request& request, const Plan& plan) {
  TAILORS_ASSIGN_OR_RETURN(
      const Submission submission,
      SubmitToSlurm(plan, {request.out, std::filesystem::read_symlink("/proc/self/exe"),
                           flags.arguments(), request.sbatch_options, request.max_running}));
  Warn(submission.warnings);
  return PrintResult(flags, SweepSubmission{plan.shards, submission.shards, submission.array_job,
                                            submission.merge_job, submission.array_jobs,
                                            submission.queued_shards});
}

// The first Ctrl-C or SIGTERM lets the rows in hand finish; the second kills.
const std::atomic<bool>* StopOnSignal() {
  static std::atomic<bool> stop = false;
  for (const int number : {SIGINT, SIGTERM}) {
    std::signal(number, [](int caught) {
      stop = true;
      std::signal(caught, SIG_DFL);
    });
  }
  return &stop;
}

absl::Status RunHere(const Flags& flags, const Request& request, const Plan& plan,
                     const std::vector<Settings>& points) {
  SweepOptions options;
  options.folder = request.out;
  options.shard = std::max<Count>(1, request.shard);
  options.memory_bytes = points[0].reader.memory_bytes;
  options.stop = StopOnSignal();
  TAILORS_ASSIGN_OR_RETURN(const FolderLock lock,
                           FolderLock::ForSweep(request.out, options.shard, plan.shards));
  Progress progress;
  options.on_progress = [&](const SweepProgress& now) {
    progress.Show(now.Text(), now.work_done + now.work_skipped, now.work, now.work_skipped);
  };
  options.on_warning = [&](const std::string& warning) {
    progress.Clear();
    Warn({warning});
  };
  const absl::StatusOr<SweepProgress> done = RunShard(plan, points, options);
  progress.Clear();
  if (!done.ok())
    return Failure(done.status().message(), "\nFinished rows are kept; the same command resumes.");
  Say(absl::StrCat("computed ", done->computed_rows, " rows and reused ", done->reused_rows));
  const bool all_good = done->computed_rows + done->reused_rows == done->matrices * points.size();
  if (request.no_merge) return all_good ? absl::OkStatus() : Failure("some matrices failed");

  // Other shards' rows may be older than their files.
  TAILORS_ASSIGN_OR_RETURN(const SweepSummary summary,
                           MergeShards(plan, {request.out}, request.out, plan.shards > 1));
  const absl::Status verdict = PrintVerdict(flags, summary, request.out);
  return plan.shards > 1 && all_good ? absl::OkStatus() : verdict;
}

}  // namespace

absl::Status Sweep(Flags& flags) {
  Request request;
  flags.List("paths", "PATH", request.paths,
             "Matrix files, folders of them, or a study file (.json)");
  flags.Require();
  flags.Text("-o,--out", "DIR", request.out, "The sweep's folder");
  flags.List("--grid", "KEY=V1,V2", request.axes, "Sweep a setting; FIRST..LAST is a range");
  flags.Switch("--dry-run", request.dry_run,
               "Count the work, estimate its time and memory, and do none");
  flags.One(
      "--shard", "I/N", [&](const std::string& text) { return ParseShard(text, request); },
      "Do part I of N, split by file size");
  flags.Switch("--no-merge", request.no_merge, "Leave the result files to 'tailors merge'");
  flags.Switch("--slurm", request.slurm, "Submit a job array and a merge, for what is missing");
  flags.Number("--shards", request.tasks, "With --slurm: the most tasks");
  flags.Number("--max-running", request.max_running,
               "With --slurm: the most tasks that run at once; 0 is no limit");
  flags.List("--sbatch", "OPTION", request.sbatch_options,
             "With --slurm: an option for sbatch, as in --sbatch=--time=60");
  SettingFlags setting_flags(flags);
  setting_flags.All();
  return flags.Run(
      "  tailors sweep matrices/ --grid sram.size=512KB,2MB,30MB --grid y=5%,10% --out study\n"
      "  tailors sweep study.json --grid seed=1..20 --out study --dry-run\n"
      "  tailors sweep matrices/ --out study --slurm --shards 50 --sbatch=--mem=16G",
      [&] {
        if (request.out.empty() && !request.dry_run) return WrongCall("--out is required");
        if (!request.slurm && !request.sbatch_options.empty())
          return WrongCall("--sbatch goes with --slurm");
        if (!request.slurm && flags.Given("--max-running"))
          return WrongCall("--max-running goes with --slurm");
        if (!request.slurm && flags.Given("--shards"))
          Warn({"--shards has no effect: it goes with --slurm; --shard I/N does one part here"});
        TAILORS_ASSIGN_OR_RETURN(GivenSettings given, setting_flags.Given());
        TAILORS_ASSIGN_OR_RETURN(const PreparedSweep sweep,
                                 PrepareSweep(request.paths, request.axes, request.out, given));
        const std::vector<MatrixPath>& matrices = sweep.matrices;
        const std::vector<Settings>& points = sweep.points;

        // An array task repeats the command line that submitted it, with --shard added.
        const bool submit = request.slurm && request.shard == 0;
        TAILORS_ASSIGN_OR_RETURN(const Plan plan,
                                 Plan::Make(matrices, points,
                                            submit ? std::min<Count>(request.tasks, matrices.size())
                                                   : request.shard_count));
        if (request.dry_run)
          return PrintResult(flags, WorkOfSweep(plan, points, request.out, request.shard));
        return submit ? Submit(flags, request, plan) : RunHere(flags, request, plan, points);
      });
}

}  // namespace tailors::internal::app
