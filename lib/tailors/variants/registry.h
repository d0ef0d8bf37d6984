#ifndef TAILORS_VARIANTS_REGISTRY_H_
#define TAILORS_VARIANTS_REGISTRY_H_

#include <memory>

#include "tailors/config/setting_types.h"
#include "tailors/variants/variant.h"

namespace tailors::internal {

// A built-in variant, or that of a registered tiler. VariantNames() lists them.
absl::StatusOr<std::shared_ptr<const Variant>> FindVariant(const std::string& name);

// A variant that this program does not know is taken for a user's tiler.
Basis BasisOfVariant(const std::string& name);

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_REGISTRY_H_
