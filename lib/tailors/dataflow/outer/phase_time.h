#ifndef TAILORS_DATAFLOW_OUTER_PHASE_TIME_H_
#define TAILORS_DATAFLOW_OUTER_PHASE_TIME_H_

#include "tailors/dataflow/outer/chunk_timer.h"
#include "tailors/dataflow/outer/counts.h"
#include "tailors/model/refine.h"

namespace tailors::internal::outer {

// Times a run: the time that DRAM is busy, which follows from the traffic, plus the time that its
// phases leave DRAM idle.
class PhaseTimer {
 public:
  // It times all phases but the last, which alone depends on a sample. The arguments must outlive
  // this object.
  PhaseTimer(const WorkloadFacts& workload, const Counts& counts, const Traffic& traffic,
             const Architecture& machine);

  TimedLevel Time(const OutputSample& sample) const;

 private:
  // For each half of the sample of the outputs, and for the whole.
  using ByHalf = std::array<UnitTime, 3>;

  struct Outputs {
    double count = 0;
    double cycles = 0;  // DRAM's time to write them.
    double noise = 0;   // In cycles too: see OutputShare::noise.
  };

  std::vector<Outputs> OutputsOf(const OutputSample& sample) const;
  ByHalf TimePhase(size_t place, std::span<const Outputs> outputs) const;
  std::vector<ChunkedBatch> ChunkedLoad(size_t place, std::span<const Outputs> outputs) const;
  RowLoad LoadOfMerging(std::span<const Outputs> outputs, double room_cycles) const;

  const WorkloadFacts& workload_;
  const Phases& phases_;
  const Traffic& traffic_;
  const Architecture& machine_;
  OutputStorage z_;
  std::shared_ptr<const GatheredB> b_;
  Count most_chunks_followed_;
  UnitTime before_the_last_;
};

// The run's time from the trace's samples, refined as far as they go. Nothing if it has none.
std::optional<ScheduledCycles> SumOverPhases(const WorkloadFacts& workload,
                                             const TilingTrace& trace, const Traffic& traffic,
                                             const Architecture& machine);

}  // namespace tailors::internal::outer

#endif  // TAILORS_DATAFLOW_OUTER_PHASE_TIME_H_
