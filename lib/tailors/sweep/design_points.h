#ifndef TAILORS_SWEEP_DESIGN_POINTS_H_
#define TAILORS_SWEEP_DESIGN_POINTS_H_

#include <string>
#include <vector>

#include "tailors/base/messages.h"
#include "tailors/study/designs/lineup.h"
#include "tailors/sweep/grid.h"

namespace tailors::internal {

// The designs and the baseline as the user named them. Either may be empty, for the default.
struct ComparedDesigns {
  std::vector<std::string> designs;
  std::string baseline;
};

struct DesignPoints {
  std::vector<Settings> points;
  Lineup lineup;
};

// The values that the axes of the study's grid have on one of its machines.
std::vector<Lineup::Value> ValuesOf(const Study& study, const Settings& machine);

// The runs of each design on each machine of the study's grid. A machine on which some design
// cannot run is left out, and the reason is added to `refusals`.
absl::StatusOr<DesignPoints> PointsOfDesigns(const Study& study, const ComparedDesigns& words,
                                             Refusals& refusals, const Messages& messages);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_DESIGN_POINTS_H_
