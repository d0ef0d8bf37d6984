// The settings that size the buffers in bytes. Setting one sets the capacities in nonzeros, which
// are what the model works with. A capacity may be changed afterwards, so a size reads back a value
// only while at least one operand's capacity still agrees with it.

#ifndef TAILORS_CONFIG_BUFFER_SIZES_H_
#define TAILORS_CONFIG_BUFFER_SIZES_H_

#include "tailors/config/setting_types.h"
#include "tailors/config/storage.h"

namespace tailors::internal {

// glb.size. An operand's capacity is its share of the bytes, divided by the bytes of a nonzero.
SettingType GlbSizeType();

// glb.split: the shares of A, B and Z. If no glb.size is in force, it divides the bytes that the
// present capacities add up to.
SettingType GlbSplitType();

// pe.size: the bytes of one PE's buffer, half for each operand.
SettingType PeSizeType();

// The bytes that the GLB has for A, for B and for partial outputs.
std::array<Count, 3> GlbShares(const Architecture& machine);

// The bytes of one PE's buffer.
inline Count PeBytes(const Architecture& machine) {
  return StorageOf(machine).BufferBytes(machine.capacities.pe_a, machine.capacities.pe_b);
}

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_BUFFER_SIZES_H_
