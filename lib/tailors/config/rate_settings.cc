#include "tailors/config/rate_settings.h"

#include "tailors/base/units.h"

namespace tailors::internal {
namespace {

constexpr double kLeastBytesPerSecond = 1e6;

bool FollowsBandwidth(const Architecture& machine) {
  return machine.dram_bandwidth.derived == machine.dram_bytes_per_cycle;
}

}  // namespace

SettingType ClockType() {
  return QuantityType(
      Field<double>([](auto& settings) -> auto& { return settings.architecture.clock_ghz; }),
      kInGigahertz, kLeastRate);
}

SettingType BandwidthType() {
  constexpr double kMost = 1e18;
  SettingType type = QuantityType(Field<double>([](auto& settings) -> auto& {
                                    return settings.architecture.dram_bandwidth.bytes_per_second;
                                  }),
                                  kInBytesPerSecond, kLeastBytesPerSecond, kMost);
  type.set = [set_number = type.set](absl::string_view text, Settings& settings) {
    TAILORS_RETURN_IF_ERROR(set_number(text, settings));
    settings.architecture.dram_bandwidth.derived = settings.architecture.dram_bytes_per_cycle;
    return absl::OkStatus();
  };
  type.get = [](const Settings& settings) -> std::optional<SettingValue> {
    if (!FollowsBandwidth(settings.architecture)) return std::nullopt;
    return settings.architecture.dram_bandwidth.bytes_per_second;
  };
  type.turn = Turn::kSizes;
  return type;
}

SettingType DramBytesPerCycleType() {
  SettingType type = QuantityType(Field<double>([](auto& settings) -> auto& {
                                    return settings.architecture.dram_bytes_per_cycle;
                                  }),
                                  kInBytesPerCycle, kLeastRate);
  type.set = [set_number = type.set](absl::string_view text, Settings& settings) {
    absl::Status status = set_number(text, settings);
    if (!status.ok() && ParseQuantity(text, kInBytesPerSecond).value_or(0) >= kLeastBytesPerSecond)
      return WrongCall(Quoted(text), " is not in bytes per cycle; give it as dram.bandwidth");
    if (status.ok()) settings.architecture.dram_bandwidth = {};
    return status;
  };
  type.derived = [](const Settings& settings) { return FollowsBandwidth(settings.architecture); };
  type.derived_from = {"dram.bandwidth"};
  type.turn = Turn::kCapacities;
  return type;
}

absl::Status UpdateBandwidth(Architecture& machine) {
  constexpr double kMostBytesPerCycle = 1e12;
  if (!FollowsBandwidth(machine)) return absl::OkStatus();
  const double per_cycle = machine.dram_bandwidth.bytes_per_second / (machine.clock_ghz * 1e9);
  if (per_cycle < kLeastRate || per_cycle > kMostBytesPerCycle) {
    return WrongCall("dram.bandwidth: at a clock of ", machine.clock_ghz, " GHz it is ", per_cycle,
                     " bytes per cycle, which must be from ", kLeastRate, " to ",
                     kMostBytesPerCycle);
  }
  machine.dram_bandwidth.derived = machine.dram_bytes_per_cycle = per_cycle;
  return absl::OkStatus();
}

}  // namespace tailors::internal
