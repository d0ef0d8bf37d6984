#ifndef TAILORS_DATAFLOW_INNER_CHECK_TIME_SIMULATOR_H_
#define TAILORS_DATAFLOW_INNER_CHECK_TIME_SIMULATOR_H_

#include "tailors/config/architecture.h"
#include "tailors/model/traffic.h"
#include "tailors/simulator/values.h"
#include "tailors/tiling/layout.h"
#include "tailors/trace/trace.h"

namespace tailors::internal::inner {

// The time simulator. It runs the schedule of gangs/rules.h by events, on coupled levels. Every
// transfer queues for DRAM or for the GLB's port and takes its latency, every fill waits for room,
// and each PE takes a cycle for each step. The result's counts are what those transfers carried.
absl::StatusOr<TimedRun> SimulateTime(const Operand& a, const Operand& b, Extents whole,
                                      const Layout& layout, const Architecture& architecture);

// Roughly how many events SimulateTime() would take.
double TimeSimulatorEvents(const TilingTrace& trace, const Traffic& traffic,
                           const Architecture& machine);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_CHECK_TIME_SIMULATOR_H_
