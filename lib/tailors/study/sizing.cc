#include "tailors/study/sizing.h"

#include <numbers>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "tailors/base/job.h"
#include "tailors/base/parallel.h"

namespace tailors::internal {
namespace {

// From `least` up to, and not including, `most`.
std::vector<Count> Ladder(Count least, Count most, double factor) {
  std::vector<Count> ladder;
  for (Count capacity = least; capacity < most;) {
    ladder.push_back(capacity);
    capacity = static_cast<Count>(std::ceil(static_cast<double>(capacity) * factor));
  }
  return ladder;
}

absl::Status CheckRequest(const SizeRequest& request) {
  if (request.buffer != "glb" && request.buffer != "pe")
    return WrongCall("the buffer is glb or pe, not ", Quoted(request.buffer));
  if (!(request.within >= 0 && request.within <= 1000))
    return WrongCall("the share must be from 0 to 1000, such as 0.05 for 5%");
  if (request.min_capacity == 0 || request.min_capacity > kMaxIndex)
    return WrongCall("the least capacity must be from 1 to ", kMaxIndex);
  return absl::OkStatus();
}

// The curve's first point that is good enough, or a smaller one from a fine scan of the gap below.
absl::StatusOr<std::optional<CapacityPoint>> SmallestGood(
    CapacityProbe& probe, const std::vector<CapacityPoint>& curve, const std::vector<Count>& ladder,
    absl::FunctionRef<bool(const CapacityPoint&)> good, std::optional<double> far_cycles) {
  const auto first = std::find_if(curve.begin(), curve.end(), good);
  if (first == curve.end()) return std::nullopt;
  if (first->capacity == ladder[0]) return *first;
  const std::vector<Count> gap =
      Ladder(std::ranges::find(ladder, first->capacity)[-1], first->capacity, 1.02);
  for (const Count capacity : std::span(gap).subspan(1)) {
    TAILORS_ASSIGN_OR_RETURN(const auto point, probe.PointUnlessFar(capacity, far_cycles));
    if (point && good(*point)) return point;
  }
  return *first;
}

// The capacity that holds either operand as one tile, with its mask if it has one.
Count RoomForAWholeOperand(const Workload& workload, BufferLevel level,
                           const Architecture& machine) {
  const Room room = Room::Of(machine);
  const Count a = workload.a().nonzeros() +
                  MaskRoom(Count{workload.m()} * workload.k(), room.a_mask_bits_per_nonzero);
  const Count b = workload.b().nonzeros() +
                  MaskRoom(Count{workload.n()} * workload.k(), room.b_mask_bits_per_nonzero);
  const double a_per_b =
      ScalesInProportion(level, machine) ? ItemsPerNonzeroOfB(level, Role::kA, machine) : 1;
  const double for_a = std::min<double>(kMaxIndex, std::ceil(static_cast<double>(a) / a_per_b));
  return std::max(static_cast<Count>(for_a), b);
}

// The further capacities that are worth trying above `whole`, which holds either operand. There are
// some only if a far larger buffer is clearly quicker than `best_cycles`, as its room for outputs
// can make it.
absl::StatusOr<std::vector<Count>> LadderAbove(Count whole, Count best_cycles, SharedWork& work,
                                               const Settings& settings, BufferLevel level) {
  constexpr Count kFarLarger = 256;
  constexpr double kLeastGain = 1.1;
  const Count most = std::min<Count>(kMaxIndex, whole * kFarLarger);
  for (const std::string& variant : settings.VariantsToRun()) {
    CapacityProbe probe(work, settings, variant, level);
    TAILORS_ASSIGN_OR_RETURN(const auto point,
                             probe.PointUnlessFar(most, Ratio(best_cycles, kLeastGain)));
    if (!point || Ratio(best_cycles, point->cycles, 1) <= kLeastGain) continue;
    std::vector<Count> ladder = Ladder(whole, most, std::numbers::sqrt2);
    ladder.push_back(most);
    ladder.erase(ladder.begin());
    return ladder;
  }
  return std::vector<Count>();
}

bool TimesAllInFull(FarPoints far_points, const Workload& workload) {
  constexpr Count kLargeNonzeros = 1'000'000;
  return far_points == FarPoints::kInFull ||
         (far_points == FarPoints::kRoughIfLarge && workload.a().nonzeros() <= kLargeNonzeros);
}

}  // namespace

absl::StatusOr<Settings> ResolveForSizing(GivenSettings& given, SizeRequest& request,
                                          Settings defaults) {
  defaults.variants = {"prescient", "overbooked"};
  TAILORS_ASSIGN_OR_RETURN(Settings settings, given.Resolve(defaults));
  absl::AsciiStrToLower(&request.buffer);
  std::vector<Assignment> others;
  for (const Assignment& assignment : given.assignments()) {
    if ((absl::StartsWith(assignment.key, request.key()) && assignment.key != "glb.capacity.z") ||
        assignment.key == request.buffer + ".size") {
      given.messages().warn(absl::StrCat(assignment.key, "=", assignment.value,
                                         " has no effect: that is the capacity to be found"));
    } else {
      others.push_back(assignment);
    }
  }
  // The GLB's size is still to be found, so nothing is said of how it compares with the PEs'.
  Settings unsized = settings;
  GivenSizes& sizes = unsized.architecture.sizes;
  if (request.buffer == "glb" && sizes.sram_bytes == 0) sizes.glb_bytes = GivenSizes().glb_bytes;
  given.WarnOfUnused(others, {unsized}, kAllStages);
  return settings;
}

absl::StatusOr<SizeResult> SizeBuffer(SharedWork& work, const Settings& settings,
                                      const SizeRequest& request) {
  TAILORS_RETURN_IF_ERROR(CheckRequest(request));
  const Count whole = std::clamp<Count>(
      RoomForAWholeOperand(work.workload(), request.level(), settings.architecture),
      request.min_capacity, kMaxIndex);
  std::vector<Count> ladder = Ladder(request.min_capacity, whole, std::numbers::sqrt2);
  ladder.push_back(whole);

  SizeResult sizes{{}, settings, request, ~Count{0}, {}};
  // The fine scan counts as much as half of the ladder.
  const size_t fine_scan = ladder.size() / 2;
  JobStage stage("trying capacities",
                 settings.VariantsToRun().size() * (ladder.size() + fine_scan));
  const auto far_cycles = [&]() -> std::optional<double> {
    if (TimesAllInFull(request.far_points, work.workload()) || sizes.best_cycles == ~Count{0})
      return std::nullopt;
    return (1 + request.within) * static_cast<double>(sizes.best_cycles);
  };
  for (const std::string& variant : settings.VariantsToRun())
    sizes.results.emplace_back().variant = variant;
  const auto for_each_variant = [&](auto visit) {
    return TryParallelFor(sizes.results.size(), [&](size_t i) -> absl::Status {
      CapacityProbe probe(work, settings, sizes.results[i].variant, request.level());
      return visit(sizes.results[i], probe);
    });
  };
  // From the largest down, so that a good time is known early.
  const auto scan = [&](const std::vector<Count>& capacities) -> absl::Status {
    for (auto capacity = capacities.rbegin(); capacity != capacities.rend(); ++capacity) {
      TAILORS_RETURN_IF_ERROR(for_each_variant([&](VariantSize& size, CapacityProbe& probe) {
        std::optional<CapacityPoint> point;
        if (request.far_points == FarPoints::kLeftOut) {
          TAILORS_ASSIGN_OR_RETURN(point, probe.PointUnlessFar(*capacity, far_cycles()));
        } else {
          TAILORS_ASSIGN_OR_RETURN(point, probe.PointAt(*capacity, far_cycles()));
        }
        if (point)
          size.curve.insert(
              std::ranges::lower_bound(size.curve, *capacity, {}, &CapacityPoint::capacity),
              *point);
        if (*capacity <= whole) stage.Advance();
        return absl::OkStatus();
      }));
      for (const VariantSize& size : sizes.results) {
        for (const CapacityPoint& point : size.curve) {
          if (!point.rough) sizes.best_cycles = std::min(sizes.best_cycles, point.cycles);
        }
      }
    }
    return absl::OkStatus();
  };
  // A variant that is good nowhere shows its run at the largest capacity. Making that run first
  // lets the scan reuse it.
  TAILORS_RETURN_IF_ERROR(for_each_variant([&](VariantSize& size, CapacityProbe& probe) {
    TAILORS_ASSIGN_OR_RETURN(size.run, probe.RunAt(whole));
    return absl::OkStatus();
  }));
  TAILORS_RETURN_IF_ERROR(scan(ladder));
  TAILORS_ASSIGN_OR_RETURN(const std::vector<Count> above,
                           LadderAbove(whole, sizes.best_cycles, work, settings, request.level()));
  TAILORS_RETURN_IF_ERROR(scan(above));
  ladder.insert(ladder.end(), above.begin(), above.end());

  const auto good = [&](const CapacityPoint& point) {
    return !point.rough && Ratio(point.cycles, sizes.best_cycles, 1) <= 1 + request.within;
  };
  TAILORS_RETURN_IF_ERROR(for_each_variant([&](VariantSize& size, CapacityProbe& probe) {
    TAILORS_ASSIGN_OR_RETURN(size.smallest,
                             SmallestGood(probe, size.curve, ladder, good, far_cycles()));
    if (size.smallest || ladder.back() != whole) {
      TAILORS_ASSIGN_OR_RETURN(
          size.run, probe.RunAt(size.smallest ? size.smallest->capacity : ladder.back()));
    }
    stage.Advance(fine_scan);
    return absl::OkStatus();
  }));
  sizes.workload =
      sizes.results.empty() ? work.Facts(settings.counting()) : sizes.results[0].run.workload;
  return sizes;
}

}  // namespace tailors::internal
