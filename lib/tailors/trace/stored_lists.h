// Lists of records, and weights, as a trace file holds them.

#ifndef TAILORS_TRACE_STORED_LISTS_H_
#define TAILORS_TRACE_STORED_LISTS_H_

#include <array>
#include <bit>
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

}  // namespace tailors::internal

#endif  // TAILORS_TRACE_STORED_LISTS_H_
