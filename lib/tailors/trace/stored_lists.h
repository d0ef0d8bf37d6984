// Lists of records, and weights, as a trace file holds them.

#ifndef TAILORS_TRACE_STORED_LISTS_H_
#define TAILORS_TRACE_STORED_LISTS_H_

#include <array>
#include <bit>
#include <span>
#include <utility>
#include <vector>

#include "tailors/trace/leb128.h"

namespace tailors::internal {

template <typename Item, size_t kFields>
void PutList(const std::vector<Item>& items, const std::array<Count Item::*, kFields>& fields,
             std::string& out) {
  PutNumber(items.size(), out);
  for (const Item& item : items) {
    for (const auto field : fields) PutNumber(item.*field, out);
  }
}

template <typename Item, size_t kFields>
std::vector<Item> GetList(const std::array<Count Item::*, kFields>& fields, NumberReader& in) {
  std::vector<Item> items(in.GetLength(kFields));
  for (Item& item : items) {
    for (const auto field : fields) item.*field = in.Get();
  }
  return items;
}

// A sample's weight is stored as the bits of its double. Positive doubles sort as their bits do, so
// the reader checks that a weight is from 1 to 2⁶⁴ by comparing integers.
inline void PutWeight(double weight, std::string& out) {
  PutNumber(std::bit_cast<Count>(weight), out);
}
inline double GetWeight(NumberReader& in) {
  return std::bit_cast<double>(in.Get(std::bit_cast<Count>(1.0), std::bit_cast<Count>(0x1p64)));
}

// A signed number is stored as twice its magnitude, less 1 if it is negative (zigzag encoding).
inline void PutSigned(int64_t number, std::string& out) {
  PutNumber(static_cast<Count>(number) << 1 ^ static_cast<Count>(number >> 63), out);
}
inline int64_t GetSigned(NumberReader& in) {
  const Count stored = in.Get();
  return static_cast<int64_t>(stored >> 1 ^ (~(stored & 1) + 1));
}

// A list of indices is stored as its length, and then each one's difference from the one before.
inline void PutIndices(std::span<const Index> indices, std::string& out) {
  PutNumber(indices.size(), out);
  int64_t before = 0;
  for (const int64_t index : indices) PutSigned(index - std::exchange(before, index), out);
}
// Reads what PutIndices() wrote. An index that is not below `limit` is a fault of `in`.
inline std::vector<Index> GetIndices(NumberReader& in, Count limit) {
  std::vector<Index> indices(in.GetLength(1));
  Count before = 0;
  for (Index& index : indices) {
    before += static_cast<Count>(GetSigned(in));
    in.Require(before < limit);
    index = static_cast<Index>(before);
  }
  if (!in.ok()) indices.clear();
  return indices;
}

// A real number is stored as the bits of its double, as a weight is. It must be from 0 to `most`.
inline void PutReal(double value, std::string& out) { PutNumber(std::bit_cast<Count>(value), out); }
inline double GetReal(NumberReader& in, double most = 0x1p128) {
  return std::bit_cast<double>(in.Get(0, std::bit_cast<Count>(most)));
}

}  // namespace tailors::internal

#endif  // TAILORS_TRACE_STORED_LISTS_H_
