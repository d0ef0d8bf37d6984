#include "tailors/dataflow/registry.h"

#include "absl/strings/str_join.h"
#include "tailors/dataflow/drt/published_drt.h"
#include "tailors/dataflow/inner/inner_product.h"
#include "tailors/dataflow/outer/outer.h"
#include "tailors/dataflow/row_wise/row_wise.h"

namespace tailors::internal {

Registry<Dataflow, LoopNest>& Dataflows() {
  static Registry<Dataflow, LoopNest> dataflows = {
      &inner::InnerProduct(),
      &row_wise::RowWise(),
      &outer::OuterProduct(),
  };
  return dataflows;
}

std::vector<std::string> DataflowNames(bool only_built_in) {
  return Dataflows().Names(only_built_in);
}

const DataflowTraits& TraitsOf(LoopNest dataflow) { return Dataflows()[dataflow].traits(); }

std::string DataflowsThat(bool DataflowTraits::*trait) {
  std::vector<std::string> found;
  for (size_t i = 0, count = DataflowNames().size(); i < count; ++i) {
    const DataflowTraits& traits = TraitsOf(static_cast<LoopNest>(i));
    if (traits.*trait) found.push_back(traits.name);
  }
  return absl::StrCat("dataflow=", absl::StrJoin(found, " or "));
}

const Dataflow& DataflowOf(const Architecture& architecture) {
  return Dataflows()[architecture.dataflow];
}

const Dataflow& DataflowOf(const Architecture& architecture, const TilingTrace& tiles) {
  const bool published = tiles.grown() != nullptr && tiles.grown()->growth.published;
  return published ? drt::PublishedDrt() : DataflowOf(architecture);
}

Growth GrowthOn(const Architecture& architecture) { return drt::GrowthOf(architecture); }

}  // namespace tailors::internal
