#include "tailors/io/copy_fibers.h"

#include <algorithm>
#include <atomic>
#include <cstring>

#include "tailors/base/parallel.h"

namespace tailors::internal {
namespace {

constexpr size_t kCopyGrain = size_t{1} << 16;

// Copies the integers in `bytes`, and returns whether all are at most `most`. Each is read once, so
// another thread that changes them meanwhile cannot get a bad one past the check.
template <typename Stored, typename Kept>
bool CopyChecked(absl::string_view bytes, Count most, Buffer<Kept>& copy) {
  copy.resize(bytes.size() / sizeof(Stored));
  std::atomic<bool> good = true;
  ParallelRanges(copy.size(), kCopyGrain, [&](size_t begin, size_t end) {
    bool beyond = false;
    for (size_t i = begin; i < end; ++i) {
      Stored value = 0;
      std::memcpy(&value, bytes.data() + i * sizeof(Stored), sizeof(Stored));
      beyond |= static_cast<Count>(value) > most;
      copy[i] = static_cast<Kept>(value);
    }
    if (beyond) good = false;
  });
  return good;
}

template <typename Kept>
bool CopyIntegers(const NpyArray& array, Count most, Buffer<Kept>& copy) {
  if (const auto bytes = array.NativeIntegers(4)) return CopyChecked<int32_t>(*bytes, most, copy);
  const auto bytes = array.NativeIntegers(8);
  return bytes && CopyChecked<int64_t>(*bytes, most, copy);
}

}  // namespace

std::optional<Pattern> CopyFibers(const NpyArray& pointers, const NpyArray& indices, Count rows,
                                  Count cols) {
  Buffer<Count> offsets;
  Buffer<Index> columns;
  if (cols == 0 || pointers.size() != rows + 1 ||
      !CopyIntegers(pointers, indices.size(), offsets) || offsets.front() != 0 ||
      offsets.back() != indices.size() || !std::is_sorted(offsets.begin(), offsets.end()) ||
      !CopyIntegers(indices, cols - 1, columns))
    return std::nullopt;
  std::atomic<bool> repeats = false;
  ParallelRanges(rows, kCopyGrain / 16, [&](size_t begin, size_t end) {
    for (size_t row = begin; row < end; ++row) {
      Index* const first = columns.data() + offsets[row];
      Index* const last = columns.data() + offsets[row + 1];
      if (std::adjacent_find(first, last, std::greater_equal<>()) == last) continue;
      std::sort(first, last);
      if (std::adjacent_find(first, last) != last) repeats = true;
    }
  });
  if (repeats) return std::nullopt;
  return Pattern(static_cast<Index>(cols), std::move(offsets), std::move(columns));
}

}  // namespace tailors::internal
