#ifndef TAILORS_MODEL_WAITS_H_
#define TAILORS_MODEL_WAITS_H_

namespace tailors::internal {

// The cycles for which the average PE does no work, by cause. docs/schedule.md defines the causes.
struct Waits {
  double total() const { return dram + glb + other_pes + output_room; }

  Waits operator*(double factor) const {
    return {dram * factor, glb * factor, other_pes * factor, output_room * factor};
  }
  void operator+=(const Waits& more) {
    dram += more.dram;
    glb += more.glb;
    other_pes += more.other_pes;
    output_room += more.output_room;
  }

  double dram = 0;
  double glb = 0;
  double other_pes = 0;
  double output_room = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_WAITS_H_
