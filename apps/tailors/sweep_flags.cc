#include "apps/tailors/sweep_flags.h"

#include <csignal>
#include <filesystem>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "apps/tailors/output.h"
#include "apps/tailors/progress.h"
#include "apps/tailors/sweep_verdict.h"
#include "tailors/base/files.h"
#include "tailors/io/tokens.h"
#include "tailors/study/designs/design.h"
#include "tailors/sweep/dry_run.h"
#include "tailors/sweep/folder_lock.h"
#include "tailors/sweep/merge.h"
#include "tailors/sweep/runner.h"
#include "tailors/sweep/slurm.h"

namespace tailors::internal::app {
namespace {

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

absl::StatusOr<std::string> MakeTemporaryFolder() {
  std::error_code error;
  const std::filesystem::path parent = std::filesystem::temp_directory_path(error);
  if (error) return Failure("there is no folder for temporary files; set TMPDIR, or give --out");
  std::string path = parent / "tailors-XXXXXX";
  if (mkdtemp(path.data()) == nullptr) return SystemError(path, "create");
  return path;
}

}  // namespace

SweepFlags::SweepFlags(Flags& flags, const std::string& help_of_out,
                       const std::string& help_of_paths)
    : flags_(flags) {
  flags_.List("paths", "PATH", paths_, help_of_paths);
  flags_.Require();
  flags_.Text("-o,--out", "DIR", out_, help_of_out);
  flags_.List("--grid", "KEY=V1,V2", axes_, "Sweep a setting; FIRST..LAST is a range");
  flags_.Switch("--dry-run", dry_run_, "Count the work, estimate its time and memory, and do none");
  flags_.One(
      "--shard", "I/N", [this](const std::string& text) { return ParseShard(text); },
      "Do part I of N, split by file size");
  flags_.Switch("--no-merge", no_merge_, "Leave the result files to 'tailors merge'");
  flags_.Switch("--slurm", slurm_, "Submit a job array and a merge, for what is missing");
  flags_.Number("--shards", tasks_, "With --slurm: the most tasks");
  flags_.Number("--max-running", max_running_,
                "With --slurm: the most tasks that run at once; 0 is no limit");
  flags_.List("--sbatch", "OPTION", sbatch_options_,
              "With --slurm: an option for sbatch, as in --sbatch=--time=60");
}

absl::Status SweepFlags::Check(bool may_be_temporary) const {
  if (out_.empty() && !dry_run_ && (!may_be_temporary || slurm_ || shard_ != 0 || no_merge_))
    return WrongCall("--out is required",
                     may_be_temporary ? " with --slurm, --shard and --no-merge" : "");
  if (!slurm_ && !sbatch_options_.empty()) return WrongCall("--sbatch goes with --slurm");
  if (!slurm_ && flags_.Given("--max-running")) return WrongCall("--max-running goes with --slurm");
  if (!slurm_ && flags_.Given("--shards"))
    Warn({"--shards has no effect: it goes with --slurm; --shard I/N does one part here"});
  return absl::OkStatus();
}

absl::Status SweepFlags::Run(const PreparedSweep& sweep) const {
  // An array task repeats the command line that submitted it, with --shard added.
  const bool submit = slurm_ && shard_ == 0;
  TAILORS_ASSIGN_OR_RETURN(
      const Plan plan,
      sweep.PlanFor(submit ? std::min<Count>(tasks_, sweep.matrices.size()) : shard_count_));
  if (dry_run_) return PrintResult(flags_, WorkOfSweep(plan, sweep.points, out_, shard_));
  if (submit) return Submit(plan);
  if (!out_.empty()) return RunHere(plan, sweep.points, out_);
  TAILORS_ASSIGN_OR_RETURN(const std::string folder, MakeTemporaryFolder());
  const absl::Cleanup remove = [&] {
    std::error_code ignored;
    std::filesystem::remove_all(folder, ignored);
  };
  return RunHere(plan, sweep.points, folder);
}

absl::Status SweepFlags::ParseShard(const std::string& text) {
  const std::pair<std::string, std::string> parts = absl::StrSplit(text, absl::MaxSplits('/', 1));
  const std::optional<Count> shard = ParseWhole(parts.first);
  shard_count_ = ParseWhole(parts.second).value_or(0);
  if (!shard || shard_count_ == 0 || *shard > shard_count_)
    return WrongCall(Quoted(text), " is not I/N with I from 1 to N");
  shard_ = *shard == 0 ? shard_count_ : *shard;  // So 0 to N-1 covers all shards too.
  return absl::OkStatus();
}

absl::Status SweepFlags::Submit(const Plan& plan) const {
  TAILORS_ASSIGN_OR_RETURN(
      const Submission submission,
      SubmitToSlurm(plan, {out_, std::filesystem::read_symlink("/proc/self/exe"),
                           flags_.arguments(), sbatch_options_, max_running_}));
  Warn(submission.warnings);
  return PrintResult(flags_, SweepSubmission{plan.shards, submission.shards, submission.array_job,
                                             submission.merge_job, submission.array_jobs,
                                             submission.queued_shards});
}

absl::Status SweepFlags::RunHere(const Plan& plan, const PointList& points,
                                 const std::string& folder) const {
  SweepOptions options;
  options.folder = folder;
  options.shard = std::max<Count>(1, shard_);
  options.memory_bytes = points[0].reader.memory_bytes;
  options.stop = StopOnSignal();
  TAILORS_ASSIGN_OR_RETURN(const FolderLock lock,
                           FolderLock::ForSweep(folder, options.shard, plan.shards));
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
    return Failure(done.status().message(),
                   out_.empty() ? "\nWith --out, the finished rows would have been kept."
                                : "\nFinished rows are kept; the same command resumes.");
  if (!out_.empty())
    Say(absl::StrCat("computed ", done->computed_rows, " rows and reused ", done->reused_rows));
  const bool all_good = done->computed_rows + done->reused_rows == done->matrices * points.size();
  if (no_merge_) return all_good ? absl::OkStatus() : Failure("some matrices failed");

  constexpr Count kRowsThatTakeAWhile = 20'000;
  if (done->matrices * points.size() >= kRowsThatTakeAWhile) Say("writing the result files");
  // Other shards' rows may be older than their files.
  TAILORS_ASSIGN_OR_RETURN(const SweepSummary summary,
                           MergeShards(plan, {folder}, folder, plan.shards > 1));
  const absl::Status verdict = PrintVerdict(flags_, summary, folder, /*is_kept=*/!out_.empty());
  return plan.shards > 1 && all_good ? absl::OkStatus() : verdict;
}

void AddDesignFlags(Flags& flags, ComparedDesigns& designs, const std::string& more_help) {
  flags.Each(
      "--designs", "LIST",
      [&designs](const std::string& text) {
        const std::vector<std::string> words = absl::StrSplit(text, ',', absl::SkipWhitespace());
        if (words.empty()) return WrongCall("the list is empty");
        designs.designs.insert(designs.designs.end(), words.begin(), words.end());
        return absl::OkStatus();
      },
      "Architecture files, and any of " + absl::StrJoin(DesignNames(), ",") + more_help);
  flags.One(
      "--baseline", "DESIGN",
      [&designs](const std::string& text) {
        designs.baseline = text;
        return absl::OkStatus();
      },
      "The design that gains are over [extensor-p, or else the first]");
}

}  // namespace tailors::internal::app
