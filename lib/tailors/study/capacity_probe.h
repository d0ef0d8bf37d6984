#ifndef TAILORS_STUDY_CAPACITY_PROBE_H_
#define TAILORS_STUDY_CAPACITY_PROBE_H_

#include <optional>
#include <string>

#include "tailors/config/buffer_sizes.h"
#include "tailors/engine/result.h"
#include "tailors/variants/shared_work.h"

namespace tailors::internal {

struct CapacityPoint {
  Count capacity = 0;
  Count cycles = 0;
  bool rough = false;  // Its spills are from a small sample, so a run may differ by a few percent.
  Count cycles_low = 0;  // The 95% interval, where the schedule was sampled.
  Count cycles_high = 0;
};

// Whether the buffer is scanned by its size, in the proportions of its split. A capacity is then
// B's. If the machine gives the buffer in nonzeros, both operands get each capacity.
bool ScalesInProportion(BufferLevel level, const Architecture& machine);

// Times one variant at any capacity of one buffer.
class CapacityProbe {
 public:
  CapacityProbe(SharedWork& work, Settings settings, const std::string& variant, BufferLevel level);

  absl::StatusOr<RunResult> RunAt(Count capacity);

  // The cycles of that run; or rough ones, if it is quickly seen to take more than `far_cycles`.
  absl::StatusOr<CapacityPoint> PointAt(Count capacity, std::optional<double> far_cycles);

  // The same, with nothing in place of rough cycles.
  absl::StatusOr<std::optional<CapacityPoint>> PointUnlessFar(Count capacity,
                                                              std::optional<double> far_cycles);

 private:
  struct Choice {
    Layout layout;
    Settings settings;
  };

  absl::Status MoveTo(Count capacity);
  absl::StatusOr<Choice> ChooseAt(Count capacity);
  absl::StatusOr<CapacityPoint> InFull(Count capacity, const Choice& choice);

  // The tiles, if even their traffic takes more than `far_cycles`.
  std::optional<TilingTrace> IfFar(const Choice& choice, std::optional<double> far_cycles);

  SharedWork& original_;
  // In the order for the last choice of tiles. The affinity order depends on the capacity.
  std::shared_ptr<SharedWork> work_;
  Settings settings_;
  BufferLevel level_;
};

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_CAPACITY_PROBE_H_
