#ifndef TAILORS_BASE_JOB_H_
#define TAILORS_BASE_JOB_H_

#include <array>
#include <atomic>
#include <cstdint>
#include <exception>
#include <mutex>
#include <optional>
#include <string>

// How another thread follows long work and stops it, as a notebook does at Ctrl-C. Work that runs
// under no Job is never stopped.
namespace tailors::internal {

// The exception that unwinds the work of a job that was stopped. Shared work that was under way is
// not remembered, so a workload can be used again.
class Interrupted : public std::exception {
 public:
  const char* what() const noexcept override { return "interrupted"; }
};

class Job {
 public:
  struct Progress {
    std::string stage;
    double done = 0;
    double total = 0;  // 0 if it is not known.
  };

  // While a Scope exists, this thread works for `job`. So do the tasks that the thread starts.
  class Scope {
   public:
    explicit Scope(Job* job);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    Job* before_;
  };

  virtual ~Job() = default;

  // The job that this thread works for, or null.
  static Job* Current();

  // A number above 0 that no other job of this process has.
  uint64_t serial() const { return serial_; }

  void Stop() { stopped_ = true; }
  bool stopped() const { return stopped_.load(std::memory_order_relaxed); }
  Progress progress() const;

  // The progress of a stage within the outermost one, while it lasts.
  std::optional<Progress> detail() const;

 private:
  friend class JobStage;

  static uint64_t NextSerial();

  uint64_t serial_ = NextSerial();
  std::atomic<bool> stopped_ = false;
  mutable std::mutex mutex_;  // Guards the members below.
  // In both arrays, entry 0 is for the outermost stage and entry 1 for the stage that detail()
  // shows.
  std::array<bool, 2> in_stage_{};
  std::array<Progress, 2> progress_;
};

// Throws Interrupted if the current job has been stopped. Every parallel task begins with it, and a
// long serial loop should call it too.
void StopIfAsked();

// A stage of the current job, which reports its progress. Stages may nest. The outermost is what
// Job::progress() shows, and one inner stage at a time is what Job::detail() shows. A stage that
// begins while both are taken is ignored.
class JobStage {
 public:
  JobStage(const std::string& name, size_t total);
  JobStage(const JobStage&) = delete;
  JobStage& operator=(const JobStage&) = delete;
  ~JobStage();

  // Both may be called from several threads.
  void Advance(size_t amount = 1);
  void Set(const Job::Progress& progress);

 private:
  Job* job_;  // Null if there is no job, or if this stage is ignored.
  size_t level_ = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_BASE_JOB_H_
