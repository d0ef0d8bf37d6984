#include "tailors/base/job.h"

#include <utility>

namespace tailors::internal {
namespace {

thread_local Job* current_job = nullptr;

}  // namespace

Job::Scope::Scope(Job* job) : before_(std::exchange(current_job, job)) {}
Job::Scope::~Scope() { current_job = before_; }

uint64_t Job::NextSerial() {
  static std::atomic<uint64_t> last = 0;
  return ++last;
}

Job* Job::Current() { return current_job; }

Job::Progress Job::progress() const {
  const std::lock_guard lock(mutex_);
  return progress_[0];
}

std::optional<Job::Progress> Job::detail() const {
  const std::lock_guard lock(mutex_);
  return in_stage_[1] ? std::optional(progress_[1]) : std::nullopt;
}

void StopIfAsked() {
  if (current_job != nullptr && current_job->stopped()) throw Interrupted();
}

JobStage::JobStage(const std::string& name, size_t total) : job_(current_job) {
  if (job_ == nullptr) return;
  const std::lock_guard lock(job_->mutex_);
  level_ = job_->in_stage_[0] ? 1 : 0;
  if (std::exchange(job_->in_stage_[level_], true)) {
    job_ = nullptr;
  } else {
    job_->progress_[level_] = {name, 0, static_cast<double>(total)};
  }
}

JobStage::~JobStage() {
  if (job_ == nullptr) return;
  const std::lock_guard lock(job_->mutex_);
  job_->in_stage_[level_] = false;
}

void JobStage::Advance(size_t amount) {
  if (job_ == nullptr) return;
  const std::lock_guard lock(job_->mutex_);
  job_->progress_[level_].done += static_cast<double>(amount);
}

void JobStage::Set(const Job::Progress& progress) {
  if (job_ == nullptr) return;
  const std::lock_guard lock(job_->mutex_);
  job_->progress_[level_] = progress;
}

}  // namespace tailors::internal
