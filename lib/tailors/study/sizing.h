#ifndef TAILORS_STUDY_SIZING_H_
#define TAILORS_STUDY_SIZING_H_

#include <optional>
#include <string>
#include <vector>

#include "tailors/engine/given_settings.h"
#include "tailors/engine/result.h"
#include "tailors/study/capacity_probe.h"
#include "tailors/variants/shared_work.h"

namespace tailors::internal {

// What a curve has at the capacities whose traffic alone shows that they are not good enough. The
// capacities that are found do not depend on it.
enum class FarPoints {
  kInFull,
  kRoughIfLarge,  // Above a million nonzeros.
  kRough,
  kLeftOut,
};

struct SizeRequest {
  // The setting that is scanned.
  std::string key() const { return buffer + ".capacity"; }
  BufferLevel level() const { return buffer == "glb" ? BufferLevel::kGlb : BufferLevel::kPe; }

  std::string buffer = "glb";  // Or "pe".
  double within = 0.05;        // How far above the best time, as a share.
  Count min_capacity = 256;
  FarPoints far_points = FarPoints::kRoughIfLarge;
};

struct VariantSize {
  std::string variant;
  std::vector<CapacityPoint> curve;
  std::optional<CapacityPoint> smallest;  // Nothing if no capacity is good enough.
  RunResult run;                          // At the smallest capacity, or else at the largest tried.
};

struct SizeResult {
  WorkloadFacts workload;
  Settings settings;
  SizeRequest request;
  Count best_cycles = 0;
  std::vector<VariantSize> results;
};

// The settings of a scan, in which prescient and overbooked run unless others are given. It also
// puts the request's buffer in lower case.
absl::StatusOr<Settings> ResolveForSizing(GivenSettings& given, SizeRequest& request,
                                          Settings defaults = {});

// For each variant of `settings`, the smallest capacity that comes near the best time that any of
// them reaches at any capacity.
//
// Time is not monotone in the capacity, so capacities are scanned and not bisected: two to an
// octave, then in steps of 2% below the first that is good enough.
absl::StatusOr<SizeResult> SizeBuffer(SharedWork& work, const Settings& settings,
                                      const SizeRequest& request);

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_SIZING_H_
