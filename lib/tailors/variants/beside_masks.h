#ifndef TAILORS_VARIANTS_BESIDE_MASKS_H_
#define TAILORS_VARIANTS_BESIDE_MASKS_H_

#include "absl/functional/function_ref.h"
#include "tailors/variants/shared_work.h"

namespace tailors::internal {

// For the variants that fill each tile up to a number of nonzeros, whatever its shape.
// layout_on(machine) gives the tiles that fill a machine's capacities. Under a bitmap those must
// leave room for a mask, which is taken to be that of the tiles' mean extents. So the capacities
// are lowered until the tiles and that mask fit together, or can shrink no further.
absl::StatusOr<Layout> LayoutBesideMasks(SharedWork& work, const Architecture& machine,
                                         absl::FunctionRef<Layout(const Architecture&)> layout_on);

}  // namespace tailors::internal

#endif  // TAILORS_VARIANTS_BESIDE_MASKS_H_
