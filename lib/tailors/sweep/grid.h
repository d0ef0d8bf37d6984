#ifndef TAILORS_SWEEP_GRID_H_
#define TAILORS_SWEEP_GRID_H_

#include <string>
#include <vector>

#include "tailors/config/assignment.h"
#include "tailors/config/point_list.h"
#include "tailors/sweep/refusals.h"

namespace tailors::internal {

struct GridAxis {
  std::string key;
  std::vector<std::string> values;
};

// What to sweep: matrices × a grid of settings.
struct Study {
  static constexpr Count kMaxPoints = 1'000'000;

  // Adds an axis from "KEY=V1,V2,...", in place of any with that key. Values are set off by
  // semicolons instead if there is one, and always for `tiles`. "FIRST..LAST" is a range.
  absl::Status AddAxis(absl::string_view text);

  // Adds what a tailors.study/1 file says. Its paths are relative to its own folder.
  absl::Status ReadFile(const std::string& path);

  // The distinct points of the grid, with the last axis changing fastest. A more specific setting
  // in `given` wins over an axis: `glb.capacity.a` stays as it was given while `glb.capacity` is
  // swept. A point whose sizes contradict each other, or that `check` refuses, is left out and
  // added to `refusals`. `check` is called from several threads.
  absl::StatusOr<PointList> ListPoints(
      Refusals& refusals, absl::FunctionRef<absl::Status(const Settings&)> check) const;

  // The same points, all in memory. Here it is an error if one is refused.
  absl::StatusOr<std::vector<Settings>> Points() const;

  // `given`, and a value of each axis: all that the user will expect to have an effect.
  std::vector<Assignment> Expected() const;

  std::vector<std::string> paths;
  Settings base;
  std::vector<GridAxis> grid;
  std::vector<Assignment> given{};  // What the user set in `base`, or in an axis since replaced.
  std::vector<std::string> warnings{};  // From ReadFile() and AddAxis().
  std::string arch{};                   // The architecture that a study file named, if any.
};

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_GRID_H_
