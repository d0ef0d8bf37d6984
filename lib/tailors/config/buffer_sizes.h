// How the capacities in nonzeros, which the model works with, follow from sizes in bytes.
//
// - `sram.size` is divided between the GLB and the PEs by `sram.split`. If `glb.size` or `pe.size`
//   is given beside it, the other level has the rest.
// - Each level's size is divided among its matrices by `glb.split` or `pe.split`.
// - A capacity is its share of the bits, divided by the bits of a nonzero, which in a cache
//   include its share of the tags. It "follows" its size: it is derived anew after any change of
//   the settings, until it is given a value of its own.
#ifndef TAILORS_CONFIG_BUFFER_SIZES_H_
#define TAILORS_CONFIG_BUFFER_SIZES_H_

#include "tailors/base/status.h"
#include "tailors/config/storage.h"

namespace tailors::internal {

enum class BufferLevel { kGlb, kPe };

// Which of the capacities follow a size.
struct Following {
  static Following In(const Architecture& machine);

  bool glb() const { return glb_a || glb_b; }
  bool pe() const { return pe_a || pe_b; }

  bool glb_a = false;
  bool glb_b = false;
  bool glb_outputs = false;
  bool pe_a = false;
  bool pe_b = false;
};

// Makes the capacities of one level follow its size again.
void FollowGlbSize(Architecture& machine);
void FollowPeSize(Architecture& machine);

// The bytes that the sizes give to the GLB, and to one PE. Either may be 0.
struct LevelBytes {
  Count glb = 0;
  Count pe = 0;
};
LevelBytes LevelBytesOf(const Architecture& machine);

// Keeps both levels at their present sizes, but no longer as parts of `sram.size`.
void DropSramSize(Architecture& machine);

// Whether none of a level's capacities was given a number of its own.
bool GlbFollowsItsSize(const Architecture& machine);
bool PesFollowTheirSize(const Architecture& machine);

// How many nonzeros of `role` a level's split has room for, for each one of B.
double ItemsPerNonzeroOfB(BufferLevel level, Role role, const Architecture& machine);

// Gives one level the size at which its split leaves B about `capacity_of_b`, and keeps the other
// level's size. The capacities follow once they are derived.
void ResizeFor(BufferLevel level, Count capacity_of_b, Architecture& machine);

// Whether `sram.size` was given, and every capacity follows from it.
bool FillsSramSize(const Architecture& machine);

// Derives the capacities that follow a size. Fails, and changes nothing, if the sizes contradict
// each other or leave some matrix no room.
absl::Status UpdateCapacities(Architecture& machine);

// The bytes that the GLB has for A, for B and for partial outputs.
std::array<Count, 3> GlbShares(const Architecture& machine);

// The bytes of the GLB, and of one PE's buffer. They are what the capacities add up to. Under
// `sram.size` they include what rounding leaves over, so that they add up to it exactly.
Count GlbBytes(const Architecture& machine);
Count PeBytes(const Architecture& machine);

// One PE's buffer, as a message gives it: the size that its capacities were rounded down from.
Count PeBytesAsGiven(const Architecture& machine);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_BUFFER_SIZES_H_
