#ifndef TAILORS_DATAFLOW_INNER_TIME_TIMELINE_H_
#define TAILORS_DATAFLOW_INNER_TIME_TIMELINE_H_

#include <cstddef>
#include <vector>

namespace tailors::internal::inner {

// What a gang asks of the GLB's port and of DRAM over some time, in cycles of each.
struct Demand {
  double glb = 0;
  double reads = 0;    // DRAM's time for bumped nonzeros.
  double outputs = 0;  // DRAM's time for outputs and spills.
  // Each operand's part of `reads`, plus its waits for room in its FIFO region in the GLB.
  double paced_a = 0;
  double paced_b = 0;
};

// Collects a gang's demands over time, and lengthens the gang wherever they are more than the GLB's
// port or DRAM can carry.
class Timeline {
 public:
  void Reserve(size_t spans) { spans_.reserve(spans); }

  // `demand` is spread evenly from `start` to `end`.
  void Add(double start, double end, const Demand& demand) {
    if (demand.glb + demand.reads + demand.outputs > 0) spans_.push_back({start, end, demand});
  }

  // When the gang's last output has been written, given that it would end at `end` if nothing
  // competed. DRAM may fall up to `slack` cycles behind the outputs before the PEs have to wait.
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
