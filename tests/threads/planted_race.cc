// Two tasks write one number. ThreadSanitizer must report it, or base/parallel.cc orders tasks that
// oneTBB does not.
#include <atomic>
#include <chrono>
#include <thread>

#include "tailors/base/parallel.h"

int main() {
  size_t shared = 0;
  std::atomic<int> begun = 0;
  tailors::internal::RunOnThreads(2, [&] {
    tailors::internal::ParallelFor(2, [&](size_t task) {
      begun.fetch_add(1, std::memory_order_relaxed);
      while (begun.load(std::memory_order_relaxed) < 2) std::this_thread::yield();
      // One after the other in time, but with nothing that orders them.
      std::this_thread::sleep_for(std::chrono::milliseconds(50 * task));
      shared += task;
    });
  });
  return shared == 1 ? 0 : 1;
}
