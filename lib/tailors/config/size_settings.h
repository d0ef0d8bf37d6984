// The types of the settings that size the buffers, in bytes or in nonzeros. config/buffer_sizes.h
// says how nonzeros follow from bytes. A size has a value only while some capacity still follows
// it.
#ifndef TAILORS_CONFIG_SIZE_SETTINGS_H_
#define TAILORS_CONFIG_SIZE_SETTINGS_H_

#include "tailors/config/buffer_sizes.h"
#include "tailors/config/setting_types.h"

namespace tailors::internal {

SettingType SramSizeType();
SettingType SramSplitType();
SettingType GlbSizeType();
SettingType PeSizeType();

// If a capacity of the level was given, these divide the bytes that its capacities add up to.
SettingType GlbSplitType();
SettingType PeSplitType();

// The capacity of one buffer for one operand, or for both if there is no `operand`.
SettingType CapacityType(BufferLevel level, std::optional<Role> operand);

// glb.capacity.z.
SettingType OutputCapacityType();

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_SIZE_SETTINGS_H_
