// The settings that size the buffers in bytes. They set the capacities, which are all that the
// model reads, and have a value only while some capacity still follows from them.

#ifndef TAILORS_CONFIG_BUFFER_SIZES_H_
#define TAILORS_CONFIG_BUFFER_SIZES_H_

#include "tailors/config/setting_types.h"
#include "tailors/config/storage.h"

namespace tailors::internal {

// glb.size. Each operand's capacity is its share of the bytes, over those of a nonzero.
SettingType GlbSizeType();

// glb.split: the shares of A, B and Z. Without a size, it divides the bytes that the GLB has.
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
