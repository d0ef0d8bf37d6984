#include "tailors/dataflow/dataflow.h"

#include "tailors/dataflow/inner/inner_product.h"

namespace tailors::internal {

const Dataflow& DataflowOf(const Architecture& /*architecture*/) { return inner::InnerProduct(); }

}  // namespace tailors::internal
