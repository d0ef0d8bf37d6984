#ifndef TAILORS_APPS_TAILORS_JOB_WATCH_H_
#define TAILORS_APPS_TAILORS_JOB_WATCH_H_

#include <condition_variable>
#include <mutex>
#include <thread>

#include "tailors/base/job.h"

namespace tailors::internal::app {

// While a JobWatch exists, a thread of its own shows the progress of the creating thread's work on
// standard error. Work that ends within a second shows nothing.
class JobWatch {
 public:
  JobWatch();
  JobWatch(const JobWatch&) = delete;
  JobWatch& operator=(const JobWatch&) = delete;
  ~JobWatch();

  // Keeps any bar off the screen while the lock is held, so that other text can be written.
  static std::unique_lock<std::mutex> Hide();

 private:
  void Watch();

  Job job_;
  Job::Scope scope_{&job_};
  std::condition_variable ended_;
  bool done_ = false;
  std::thread thread_;
};

}  // namespace tailors::internal::app

#endif  // TAILORS_APPS_TAILORS_JOB_WATCH_H_
