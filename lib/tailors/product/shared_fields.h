#ifndef TAILORS_PRODUCT_SHARED_FIELDS_H_
#define TAILORS_PRODUCT_SHARED_FIELDS_H_

#include <span>

#include "tailors/base/numbers.h"

namespace tailors::internal {

// How a 64-bit word is cut into fields of several bits. Each field has a spare bit just above it,
// which takes the carry when the field is added to.
struct FieldMasks {
  uint64_t fields = 0;  // The bits of all the fields.
  uint64_t spares = 0;  // The spare bits.
};

// Counts the fields in which bitmaps `x` and `y` have a set bit in common. `y` is as long as `x`,
// which must not be empty. In the first word, only the bits in `first_bits` are looked at.
Count CountSharedFields(std::span<const uint64_t> x, const uint64_t* y, uint64_t first_bits,
                        FieldMasks masks);

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_SHARED_FIELDS_H_
