#ifndef TAILORS_DATAFLOW_REGISTRY_H_
#define TAILORS_DATAFLOW_REGISTRY_H_

#include "tailors/base/registry.h"
#include "tailors/dataflow/dataflow.h"

namespace tailors::internal {

// The dataflows that the setting `dataflow` can name. A built-in dataflow has a line in
// registry.cc; a test or a program adds its own with Dataflows().Add().
Registry<Dataflow, LoopNest>& Dataflows();

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_REGISTRY_H_
