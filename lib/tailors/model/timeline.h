#ifndef TAILORS_MODEL_TIMELINE_H_
#define TAILORS_MODEL_TIMELINE_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "tailors/model/waits.h"
#include "tailors/product/output_shares.h"

namespace tailors::internal {

// What a gang or a stay asks of the GLB's port, of DRAM and of the PEs over some time, in cycles of
// each.
struct Demand {
  void Add(const Demand& more, double share) {
    glb += more.glb * share;
    reads += more.reads * share;
    outputs += more.outputs * share;
    output_noise += more.output_noise * share;
    paced_a += more.paced_a * share;
    paced_b += more.paced_b * share;
    working += more.working * share;
    awaiting_dram += more.awaiting_dram * share;
    awaiting_glb += more.awaiting_glb * share;
    awaiting_room += more.awaiting_room * share;
  }

  double glb = 0;
  double reads = 0;         // DRAM's time for bumped nonzeros.
  double outputs = 0;       // DRAM's time for outputs and spills.
  double output_noise = 0;  // See OutputShare::noise.
  // Each operand's part of `reads`, plus its waits for room in its FIFO region in the GLB.
  double paced_a = 0;
  double paced_b = 0;
  // The time of the PEs that have a job, summed over them.
  double working = 0;
  double awaiting_dram = 0;
  double awaiting_glb = 0;
  double awaiting_room = 0;  // For outputs.
};

// Collects the demands of one gang or stay over time, and lengthens it wherever they are more than
// the GLB's port or DRAM can carry.
class Timeline {
 public:
  // `least` is a time that it is sure to last.
  explicit Timeline(double least) : slices_per_cycle_(kSlices / (least + 1)) {}

  // `demand` is spread evenly from `start` to `end`. A caller may name the only members that are
  // not 0, which is quicker.
  template <double Demand::*... kOnly>
  void Add(double start, double end, const Demand& demand) {
    while (end * slices_per_cycle_ >= kSlices) Coarsen();
    const double from = start * slices_per_cycle_;
    const double to = end * slices_per_cycle_;
    const auto first = static_cast<uint32_t>(from);
    const auto last = static_cast<uint32_t>(to);
    const auto add = [&](Demand& sum, double share) {
      if constexpr (sizeof...(kOnly) == 0) sum.Add(demand, share);
      ((sum.*kOnly += demand.*kOnly * share), ...);
    };
    if (first == last) return add(within_[first], 1);
    const double rate = 1 / (to - from);
    add(within_[first], rate * (first + 1 - from));
    add(within_[last], rate * (to - last));
    if (last == first + 1) return;
    add(rate_change_[first + 1], rate);
    add(rate_change_[last], -rate);
  }

  struct Stretched {
    double cycles = 0;  // Until the last output has been written.
    Demand total;
    Waits waits;  // Not worked out for half of a sample.
    // When DRAM has been idle for long enough to `prefetch`. It may be after the end.
    double prefetched = 0;
  };

  // Call this after the last Add(). The work would end at `end` if nothing competed.
  void End(double end);

  // DRAM may fall up to `slack` cycles behind the outputs before the PEs have to wait. The outputs
  // are those of one `half` of their sample, or of both.
  Stretched Stretch(double slack, double pes, Half half, double prefetch) const;

 private:
  static constexpr size_t kSlices = 128;

  void SumRates();
  void Coarsen();

  double slices_per_cycle_;
  double end_ = 0;
  // A demand on its first and last slices goes in `within_`. For the whole slices between them,
  // `rate_change_` records only where its rate begins and ends.
  std::array<Demand, kSlices> within_{};
  std::array<Demand, kSlices> rate_change_{};
};

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_TIMELINE_H_
