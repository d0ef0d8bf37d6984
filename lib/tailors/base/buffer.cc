#include "tailors/base/buffer.h"

#include <sys/mman.h>

#include <cstdint>
#include <cstring>

namespace tailors::internal {
namespace {

constexpr size_t kHugePageBytes = size_t{2} << 20;

bool IsMapped([[maybe_unused]] size_t bytes) {
#ifdef TAILORS_SANITIZE
  return false;  // AddressSanitizer guards heap blocks only.
#else
  return bytes >= kHugePageBytes / 4;
#endif
}

size_t RoundUp(size_t bytes) { return (bytes + kHugePageBytes - 1) & ~(kHugePageBytes - 1); }

}  // namespace

void* AllocateBulk(size_t bytes) {
  if (!IsMapped(bytes)) return ::operator new(bytes);
  const size_t length = RoundUp(bytes);
  void* mapped = mmap(nullptr, length + kHugePageBytes, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  const auto address = reinterpret_cast<uintptr_t>(mapped);
  const size_t lead = RoundUp(address) - address;
  char* block = static_cast<char*>(mapped) + lead;
  if (lead > 0) munmap(mapped, lead);
  munmap(block + length, kHugePageBytes - lead);
#ifdef MADV_HUGEPAGE
  madvise(block, length, MADV_HUGEPAGE);
#endif
  return block;
}

void FreeBulk(void* block, size_t bytes) noexcept {
  if (IsMapped(bytes)) {
    munmap(block, RoundUp(bytes));
  } else {
    ::operator delete(block);
  }
}

void ClearNewBulk(void* block, size_t bytes) {
  if (!IsMapped(bytes)) std::memset(block, 0, bytes);  // The kernel's pages come as zeros.
}

void AskForHugePages(void* block, size_t bytes) {
  const auto address = reinterpret_cast<uintptr_t>(block);
  const size_t lead = RoundUp(address) - address;
  if (bytes >= lead + 4 * kHugePageBytes)
    madvise(static_cast<char*>(block) + lead, (bytes - lead) & ~(kHugePageBytes - 1),
            MADV_HUGEPAGE);
}

void* AllocateZeros(size_t bytes) {
  if (!IsMapped(bytes)) return std::memset(::operator new(bytes), 0, bytes);
  void* block = mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (block == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  madvise(block, bytes, MADV_NOHUGEPAGE);
  return block;
}

void FreeZeros(void* block, size_t bytes) noexcept {
  if (IsMapped(bytes)) {
    munmap(block, bytes);
  } else {
    ::operator delete(block);
  }
}

}  // namespace tailors::internal
