#ifndef TAILORS_DATAFLOW_INNER_TIME_TIMELINE_H_
#define TAILORS_DATAFLOW_INNER_TIME_TIMELINE_H_

#include <cstddef>
#include <vector>

namespace tailors::internal::inner {

// What a gang asks of the GLB's port and of DRAM as it goes, in cycles of each.
struct Demand {
  double glb = 0;
  double reads = 0;  // Of DRAM, as is the next.
  double outputs = 0;
  // Each operand's reads, with their waits for its FIFO region in the GLB.
  double paced_a = 0;
  double paced_b = 0;
};

// Stretches a gang's time wherever it asks more of those two than they can give.
class Timeline {
 public:
  void Reserve(size_t spans) { spans_.reserve(spans); }

  // `demand` is spread evenly from `start` to `end`.
  void Add(double start, double end, const Demand& demand) {
    if (demand.glb + demand.reads + demand.outputs > 0) spans_.push_back({start, end, demand});
  }

  // When a gang that would end at `end` has written its last output. DRAM may be up to `slack`
  // behind the outputs before the PEs wait for it.
  double Stretched(double end, double slack) const;

  Demand Total() const;

 private:
  struct Spread {
    double start = 0;
    double end = 0;
    Demand demand;
  };

  std::vector<Spread> spans_;
};

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_TIME_TIMELINE_H_
