#ifndef TAILORS_BASE_BUFFER_H_
#define TAILORS_BASE_BUFFER_H_

#include <cstddef>
#include <new>
#include <utility>
#include <vector>

namespace tailors::internal {

// Large blocks come straight from the kernel, on huge pages where it has them: first-touch
// page faults otherwise cost more than the passes that fill the block.
void* AllocateBulk(size_t bytes);
void FreeBulk(void* block, size_t bytes) noexcept;

template <typename T>
struct BulkAllocator {
  using value_type = T;

  BulkAllocator() = default;
  template <typename U>
  explicit BulkAllocator(const BulkAllocator<U>& /*other*/) {}

  T* allocate(size_t count) { return static_cast<T*>(AllocateBulk(count * sizeof(T))); }
  void deallocate(T* block, size_t count) noexcept { FreeBulk(block, count * sizeof(T)); }

  template <typename U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }

  friend bool operator==(const BulkAllocator&, const BulkAllocator&) = default;
};

// A vector for bulk data. Resizing it without a value leaves the new elements uninitialised,
// and capacity that is never written costs no memory.
template <typename T>
using Buffer = std::vector<T, BulkAllocator<T>>;

}  // namespace tailors::internal

#endif  // TAILORS_BASE_BUFFER_H_
