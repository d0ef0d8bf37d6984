// The types of the settings for the clock and for DRAM's bandwidth, which tie cycles to seconds.
#ifndef TAILORS_CONFIG_RATE_SETTINGS_H_
#define TAILORS_CONFIG_RATE_SETTINGS_H_

#include "tailors/config/setting_types.h"

namespace tailors::internal {

inline constexpr double kLeastRate = 1e-6;

SettingType ClockType();

// dram.bandwidth, in bytes a second. It has a value only while dram.bytes_per_cycle follows it.
SettingType BandwidthType();
SettingType DramBytesPerCycleType();

// Derives dram.bytes_per_cycle, if it follows dram.bandwidth.
absl::Status UpdateBandwidth(Architecture& machine);

}  // namespace tailors::internal

#endif  // TAILORS_CONFIG_RATE_SETTINGS_H_
