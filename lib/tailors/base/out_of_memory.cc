#include "tailors/base/out_of_memory.h"

#include <sys/mman.h>

#include <atomic>
#include <new>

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

}  // namespace

void KeepMemoryForUnwinding() {
  if (std::get_new_handler() == nullptr) std::set_new_handler(GiveBackReserveAndThrow);
  if (std::get_new_handler() != GiveBackReserveAndThrow || unwinding_reserve != nullptr) return;
  void* block =
      mmap(nullptr, kReserveBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (block != MAP_FAILED) ReplaceReserve(block);  // NOLINT(performance-no-int-to-ptr)
}

}  // namespace tailors::internal
