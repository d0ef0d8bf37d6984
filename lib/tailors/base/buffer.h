#ifndef TAILORS_BASE_BUFFER_H_
#define TAILORS_BASE_BUFFER_H_

#include <cstddef>
#include <memory>
#include <new>
#include <span>
#include <type_traits>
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

// Makes a block that has just come from AllocateBulk() all zeros.
void ClearNewBulk(void* block, size_t bytes);

// A Buffer of zeros that will only be read. A large one then takes no memory. For a table that is
// written here and there, use a ZeroedTable, whose pages are smaller.
template <typename T>
Buffer<T> Zeros(size_t size) {
  Buffer<T> zeros(size);
  if (size > 0) ClearNewBulk(zeros.data(), size * sizeof(T));
  return zeros;
}

// Does nothing for a small block.
void AskForHugePages(void* block, size_t bytes);

// Like resize(), for a std::vector that may be large: see AllocateBulk().
template <typename T>
void ResizeOnHugePages(std::vector<T>& items, size_t size) {
  if (size > items.capacity()) {
    items.reserve(size);
    AskForHugePages(items.data(), size * sizeof(T));
  }
  items.resize(size);
}

// A block of zeros. A large one takes time and memory only for the pages that are written.
void* AllocateZeros(size_t bytes);
void FreeZeros(void* block, size_t bytes) noexcept;

// A table with an entry for each slab, say, of which very few may be used. Every entry begins with
// all its bytes 0.
template <typename T>
class ZeroedTable {
 public:
  explicit ZeroedTable(size_t size)
      : entries_(static_cast<T*>(AllocateZeros(size * sizeof(T))), {size}) {}

  size_t size() const { return entries_.get_deleter().size; }
  T& operator[](size_t i) { return entries_.get()[i]; }
  const T& operator[](size_t i) const { return entries_.get()[i]; }
  std::span<const T> All() const { return {entries_.get(), size()}; }

 private:
  static_assert(std::is_trivially_copyable_v<T>);
  struct Free {
    void operator()(T* entries) const { FreeZeros(entries, size * sizeof(T)); }
    size_t size;
  };
  std::unique_ptr<T, Free> entries_;
};

}  // namespace tailors::internal

#endif  // TAILORS_BASE_BUFFER_H_
