#ifndef TAILORS_BASE_PARALLEL_H_
#define TAILORS_BASE_PARALLEL_H_

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"

// The oneTBB patterns that the library uses. Tasks are coarse, so they pass as function
// references and TBB's templates compile once. A task's exception reaches the caller once the tasks
// under way have ended.
namespace tailors::internal {

// The number of threads that tasks may run on.
size_t ThreadCount();

// A number below ThreadCount() that no other running thread has.
size_t ThreadIndex();

// Runs `job` on `threads` threads; 0 means one for each core.
void RunOnThreads(size_t threads, absl::FunctionRef<void()> job);

// Calls task(0) ... task(count - 1), in parallel.
void ParallelFor(size_t count, absl::FunctionRef<void(size_t)> task);

// The same, for tasks that can fail. Returns the failure of the lowest index.
absl::Status TryParallelFor(size_t count, absl::FunctionRef<absl::Status(size_t)> task);

// Calls task(begin, end) on consecutive ranges of `grain` that cover [0, count).
void ParallelRanges(size_t count, size_t grain, absl::FunctionRef<void(size_t, size_t)> task);

// A three-stage tbb::parallel_pipeline over `slots` reusable work items. `load` runs serially
// until it returns false, `work` in parallel, and `store` serially in the order of loading.
// Each stage is given the item's slot, which is below `slots`.
void RunPipeline(size_t slots, absl::FunctionRef<bool(size_t)> load,
                 absl::FunctionRef<void(size_t)> work, absl::FunctionRef<void(size_t)> store);

// Enough slots to keep every thread busy.
inline size_t PipelineSlots() { return ThreadCount() == 1 ? 1 : 4 * ThreadCount(); }

// Runs a job once, or again if it threw. Threads that arrive meanwhile help with its parallel
// parts, or only wait if they work for another caller of the library.
class Once {
 public:
  Once();
  Once(const Once&) = delete;
  Once& operator=(const Once&) = delete;
  ~Once();

  void Run(absl::FunctionRef<void()> job);

 private:
  struct Flag;
  std::unique_ptr<Flag> flag_;
};

// A value that is made on first use, by whichever thread asks first.
template <typename T>
class Lazy {
 public:
  const T& Get(absl::FunctionRef<T()> make) const {
    once_.Run([&] { value_.emplace(make()); });
    return *value_;
  }

 private:
  mutable Once once_;
  mutable std::optional<T> value_;
};

// One lazily made T for each thread. A task must not start parallel work while it uses its T.
template <typename T>
class PerThread {
 public:
  template <typename... Arguments>
  T& Local(const Arguments&... arguments) {
    std::unique_ptr<T>& value = values_[ThreadIndex()];
    if (!value) value = std::make_unique<T>(arguments...);
    return *value;
  }

 private:
  std::vector<std::unique_ptr<T>> values_{ThreadCount()};
};

// Works out compute(i) in parallel for each i below `count`, and hands each to take(i, value) in
// order, on the calling thread. Only a few hundred values exist at a time.
template <typename Compute, typename Take>
void MapInOrder(size_t count, Compute compute, Take take) {
  constexpr size_t kBatch = 256;
  constexpr size_t kGrain = 8;
  std::vector<std::optional<decltype(compute(count))>> values(std::min(count, kBatch));
  for (size_t first = 0; first < count; first += kBatch) {
    const size_t size = std::min(count - first, kBatch);
    ParallelRanges(size, kGrain, [&](size_t begin, size_t end) {
      for (size_t i = begin; i < end; ++i) values[i].emplace(compute(first + i));
    });
    for (size_t i = 0; i < size; ++i) take(first + i, *std::move(values[i]));
  }
}

}  // namespace tailors::internal

#endif  // TAILORS_BASE_PARALLEL_H_
