#include "tailors/base/out_of_memory.h"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <fstream>
#include <new>

#include "absl/strings/str_cat.h"

namespace tailors::internal {
namespace {

constexpr size_t kReserveBytes = size_t{16} << 20;  // Never touched, so it takes no real memory.

std::atomic<void*> unwinding_reserve = nullptr;

void ReplaceReserve(void* block) {
  if (void* held = unwinding_reserve.exchange(block)) munmap(held, kReserveBytes);
}

void GiveBackReserveAndThrow() {
  ReplaceReserve(nullptr);
  throw std::bad_alloc();
}

// What `ulimit -v` still leaves; nothing if there is no such limit.
std::optional<size_t> AddressSpaceLeft() {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return std::nullopt;
  size_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  return limit.rlim_cur -
         std::min<size_t>(limit.rlim_cur, pages * static_cast<size_t>(sysconf(_SC_PAGESIZE)));
}

}  // namespace

std::optional<size_t> ThreadsThatFit() {
  // A thread's stack of 4 MB, and room for its work.
  constexpr size_t kBytesForEachThread = size_t{32} << 20;
  const std::optional<size_t> left = AddressSpaceLeft();
  if (!left) return std::nullopt;
  return std::max<size_t>(1, *left / kBytesForEachThread);
}

std::optional<std::string> WarningOfFewerThreads(size_t asked) {
  const size_t most = ThreadsThatFit().value_or(asked);
  if (most >= asked) return std::nullopt;
  return absl::StrCat("'ulimit -v' leaves room for about ", most, " of the ", asked, " threads");
}

void AllocateThreadData() {
  [[maybe_unused]] const volatile int in_flight = std::uncaught_exceptions();
}

void KeepFreedMemory() {
  mallopt(M_MMAP_THRESHOLD, 8 << 20);
  mallopt(M_TRIM_THRESHOLD, 24 << 20);
}

void PrepareForLackOfMemory() {
  AllocateThreadData();
  constexpr size_t kBytesForEachHeap = size_t{512} << 20;
  if (const std::optional<size_t> left = AddressSpaceLeft())
    mallopt(M_ARENA_MAX, static_cast<int>(std::clamp<size_t>(*left / kBytesForEachHeap, 1, 1024)));
  if (std::get_new_handler() == nullptr) std::set_new_handler(GiveBackReserveAndThrow);
  if (std::get_new_handler() != GiveBackReserveAndThrow || unwinding_reserve != nullptr) return;
  void* block =
      mmap(nullptr, kReserveBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (block != MAP_FAILED) ReplaceReserve(block);  // NOLINT(performance-no-int-to-ptr)
}

}  // namespace tailors::internal
