// The types of the values, the widths of the indices and the storage formats, as the settings give
// them. config/storage.h has the bytes that follow.
#ifndef TAILORS_CONFIG_WIDTHS_H_
#define TAILORS_CONFIG_WIDTHS_H_

#include <algorithm>
#include <array>
#include <compare>
#include <optional>

#include "tailors/base/numbers.h"

namespace tailors::internal {

enum class NumberType { kFp64, kFp32, kFp16, kBf16, kInt32, kInt16, kInt8, kInt4 };
inline constexpr std::array kNumberTypeNames = {"fp64",  "fp32",  "fp16", "bf16",
                                                "int32", "int16", "int8", "int4"};

constexpr const char* NameOf(NumberType type) {
  return kNumberTypeNames[static_cast<size_t>(type)];
}

constexpr Count BitsOf(NumberType type) {
  constexpr std::array<Count, kNumberTypeNames.size()> kBits = {64, 32, 16, 16, 32, 16, 8, 4};
  return kBits[static_cast<size_t>(type)];
}

constexpr bool IsFloat(NumberType type) { return type < NumberType::kInt32; }

// The type in which values of these two types are multiplied. It is as wide as the wider, and a
// float if either is one.
constexpr NumberType CommonType(NumberType a, NumberType b) {
  if (IsFloat(a) == IsFloat(b)) return std::min(a, b);
  const NumberType the_float = std::min(a, b);
  return BitsOf(the_float) >= BitsOf(std::max(a, b)) ? the_float : NumberType::kFp32;
}

// How a matrix says where its nonzeros are.
enum class RowStorage {
  kFibers,  // Only nonempty rows are listed, and each output carries both its coordinates.
  kCsr,     // Every row has a pointer, and each nonzero carries its column.
  kCoo,     // Each nonzero carries both its coordinates.
  kBitmap,  // A mask has one bit for each position.
  kDense,   // Every position has a value.
};
inline constexpr std::array kStorageNames = {"fibers", "csr", "coo", "bitmap", "dense"};

constexpr const char* NameOf(RowStorage format) {
  return kStorageNames[static_cast<size_t>(format)];
}

// The three matrices of Z = A·B.
enum class Role { kA, kB, kZ };

// What was set for one matrix alone, in place of the setting for all three.
template <typename T>
struct OwnValues {
  std::optional<T>& operator[](Role role) { return values[static_cast<size_t>(role)]; }
  const std::optional<T>& operator[](Role role) const { return values[static_cast<size_t>(role)]; }

  friend auto operator<=>(const OwnValues&, const OwnValues&) = default;

  std::array<std::optional<T>, 3> values{};
};

struct Widths {
  NumberType PrecisionOf(Role role) const { return own_precision[role].value_or(precision); }
  Count IndexBitsOf(Role role) const { return own_index_bits[role].value_or(index_bits); }

  // What the multipliers work in.
  NumberType ProductType() const {
    return CommonType(PrecisionOf(Role::kA), PrecisionOf(Role::kB));
  }

  // What the adders work in, and partial outputs are kept in.
  NumberType AccumulatorType() const {
    return accumulator.value_or(IsFloat(ProductType()) ? std::min(ProductType(), NumberType::kFp32)
                                                       : NumberType::kInt32);
  }

  NumberType precision = NumberType::kFp64;
  Count index_bits = 32;
  OwnValues<NumberType> own_precision;
  OwnValues<Count> own_index_bits;
  OwnValues<RowStorage> own_storage;
  std::optional<NumberType> accumulator;
  // Whether the setting `b` asks for a dense B. B and Z are then stored as dense by default.
  bool dense_b = false;

  friend auto operator<=>(const Widths&, const Widths&) = default;
};

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_WIDTHS_H_
