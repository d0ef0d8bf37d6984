#ifndef TAILORS_APPS_PYTHON_NATIVE_CALL_H_
#define TAILORS_APPS_PYTHON_NATIVE_CALL_H_

#include <condition_variable>
#include <deque>
#include <functional>
#include <map>
#include <mutex>

#include "apps/python/native/convert.h"
#include "apps/python/native/policy_answers.h"
#include "tailors/base/job.h"
#include "tailors/engine/given_settings.h"

namespace tailors::internal::python {

// One call from Python, with the settings that it gave.
//
// The work runs on other threads, which never take the GIL. When they need Python, for a warning or
// for a user's tiler or policy, they queue an "errand" for the calling thread. That thread waits
// without the GIL, and takes it back only to run errands, run signal handlers and show progress. If
// any of that Python code raises, the work is stopped and the exception passed on.
class Call : public Job {
 public:
  // `listener` has the methods say(text), warn(text) and progress(stage, done, total).
  Call(SettingSources sources, Count threads, py::object listener,
       std::map<std::string, py::object> functions);

  GivenSettings& given() { return given_; }

  // Runs `work`, which returns a Status or a StatusOr. Raises its failure, or returns its value if
  // it has one. Work that is known to be `brief` stays on the calling thread, which saves starting
  // another; it cannot be stopped or use Python's functions.
  template <typename Work>
  auto Do(Work work, bool brief = false) {
    decltype(work()) result;
    const auto job = [&] { result = work(); };
    brief ? RunHere(job) : RunBeside(job);
    return OrRaise(std::move(result));
  }

  // For the work's threads: has the calling thread run `errand` with the GIL, and waits for that.
  // Throws Interrupted if it raises, or the call has been stopped.
  void InPython(absl::FunctionRef<void()> errand);

  bool has_functions() const { return !functions_.empty(); }

  // These two may be used only within InPython(). FunctionCalled() finds a tiler's function by the
  // tiler's name, and a policy's by "KEY=NAME", such as "keep=mine".
  PolicyAnswers& answers() { return answers_; }
  const py::object& FunctionCalled(const std::string& name) const;

 private:
  // RunHere() runs the job on the calling thread. RunBeside() runs it on a new thread, while the
  // calling thread runs errands.
  void RunHere(absl::FunctionRef<void()> job);
  void RunBeside(absl::FunctionRef<void()> job);
  // Queues a call of the listener's `method`.
  void Tell(const char* method, const std::string& text);
  void Post(std::function<void()> errand);
  bool WaitForErrands();
  void RunErrands();
  // Runs `python_code`, unless earlier code has raised. An exception is kept, and stops the work.
  void Guarded(absl::FunctionRef<void()> python_code);

  GivenSettings given_;
  Count threads_;
  py::object listener_;
  std::map<std::string, py::object> functions_;
  PolicyAnswers answers_;
  std::exception_ptr raised_;  // The first exception that Python code raised.

  std::mutex mutex_;  // Guards the members below.
  std::condition_variable changed_;
  std::deque<std::function<void()>> errands_;
  bool finished_ = false;
};

}  // namespace tailors::internal::python

#endif  // TAILORS_APPS_PYTHON_NATIVE_CALL_H_
