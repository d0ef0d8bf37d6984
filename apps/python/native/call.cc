#include "apps/python/native/call.h"

#include <chrono>
#include <future>
#include <system_error>
#include <thread>

#include "absl/strings/match.h"
#include "tailors/base/out_of_memory.h"
#include "tailors/base/parallel.h"

namespace tailors::internal::python {

Call::Call(SettingSources sources, Count threads, py::object listener,
           std::map<std::string, py::object> functions)
    : given_(std::move(sources), {[this](const std::string& text) { Tell("say", text); },
                                  [this](const std::string& text) { Tell("warn", text); }}),
      threads_(threads),
      listener_(std::move(listener)),
      functions_(std::move(functions)) {
  PrepareForLackOfMemory();
  if (const auto warning = WarningOfFewerThreads(threads)) Tell("warn", *warning);
}

void Call::Tell(const char* method, const std::string& text) {
  Post([this, method, text] { Guarded([&] { listener_.attr(method)(ToPython(text)); }); });
}

void Call::Post(std::function<void()> errand) {
  const std::lock_guard lock(mutex_);
  errands_.push_back(std::move(errand));
  changed_.notify_one();
}

void Call::InPython(absl::FunctionRef<void()> errand) {
  const auto done = std::make_shared<std::promise<void>>();
  std::future<void> waiting = done->get_future();
  Post([this, errand, done] {
    Guarded(errand);
    done->set_value();
  });
  waiting.wait();
  if (stopped()) throw Interrupted();
}

const py::object& Call::FunctionCalled(const std::string& name) const {
  const auto found = functions_.find(name);
  if (found == functions_.end())
    Raise(WrongCall(Quoted(name), " is a ", absl::StrContains(name, '=') ? "policy" : "tiler",
                    " written in Python; give its function, not its name"));
  return found->second;
}

void Call::Guarded(absl::FunctionRef<void()> python_code) {
  if (raised_) return;
  try {
    python_code();
  } catch (const std::exception&) {
    raised_ = std::current_exception();
    Stop();
  }
}

// Waits, without the GIL, until there is an errand or the work has finished, and returns whether it
// has finished. It waits 50 ms at most, so that the caller notices Ctrl-C promptly.
bool Call::WaitForErrands() {
  const py::gil_scoped_release release;
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, std::chrono::milliseconds(50),
                    [this] { return finished_ || !errands_.empty(); });
  return finished_;
}

void Call::RunErrands() {
  std::unique_lock lock(mutex_);
  const std::deque<std::function<void()>> errands = std::exchange(errands_, {});
  lock.unlock();
  for (const auto& errand : errands) errand();
}

void Call::RunHere(absl::FunctionRef<void()> job) {
  {
    const py::gil_scoped_release release;
    RunOnThreads(threads_, job);
  }
  RunErrands();
  if (raised_) std::rethrow_exception(std::exchange(raised_, nullptr));
}

void Call::RunBeside(absl::FunctionRef<void()> job) {
  finished_ = false;
  std::exception_ptr thrown;
  const auto work = [&] {
    try {
      const Scope scope(this);
      RunOnThreads(threads_, job);
    } catch (...) {
      thrown = std::current_exception();
    }
    const std::lock_guard lock(mutex_);
    finished_ = true;
    changed_.notify_one();
  };
  std::thread worker;
  try {
    worker = std::thread(work);
  } catch (const std::system_error&) {
    Raise(TooLarge("out of memory: no thread can be started"));
  }
  while (!WaitForErrands()) {
    RunErrands();
    Guarded([this] {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      const Progress now = progress();
      listener_.attr("progress")(ToPython(now.stage), now.done, now.total);
    });
  }
  worker.join();
  RunErrands();
  if (raised_) std::rethrow_exception(std::exchange(raised_, nullptr));
  if (thrown) std::rethrow_exception(thrown);
}

}  // namespace tailors::internal::python
