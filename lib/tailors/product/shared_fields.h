#ifndef TAILORS_PRODUCT_SHARED_FIELDS_H_
#define TAILORS_PRODUCT_SHARED_FIELDS_H_

#include <span>

#include "tailors/base/numbers.h"

namespace tailors::internal {

// How a word is cut into fields, each with a spare bit just above it.
struct FieldMasks {
  uint64_t fields = 0;
  uint64_t spares = 0;
};

// The fields in which two bitmaps have a bit in common. Of the first word, only `first_bits` count.
Count CountSharedFields(std::span<const uint64_t> x, const uint64_t* y, uint64_t first_bits,
                        FieldMasks masks);

}  // namespace tailors::internal

#endif  // TAILORS_PRODUCT_SHARED_FIELDS_H_
