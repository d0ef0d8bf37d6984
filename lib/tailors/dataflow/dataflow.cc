#include "tailors/dataflow/dataflow.h"

#include "tailors/dataflow/drt/published_drt.h"
#include "tailors/dataflow/inner/inner_product.h"
#include "tailors/dataflow/row_wise/row_wise.h"

namespace tailors::internal {

const Dataflow& DataflowOf(const Architecture& architecture) {
  return architecture.dataflow == LoopNest::kRowWise ? row_wise::RowWise() : inner::InnerProduct();
}

const Dataflow& DataflowOf(const Architecture& architecture, const TilingTrace& tiles) {
  const bool published = tiles.grown() != nullptr && tiles.grown()->growth.published;
  return published ? drt::PublishedDrt() : DataflowOf(architecture);
}

Growth GrowthOn(const Architecture& architecture) { return drt::GrowthOf(architecture); }

}  // namespace tailors::internal
