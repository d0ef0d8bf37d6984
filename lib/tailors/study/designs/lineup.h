#ifndef TAILORS_STUDY_DESIGNS_LINEUP_H_
#define TAILORS_STUDY_DESIGNS_LINEUP_H_

#include <string>
#include <vector>

#include "tailors/base/numbers.h"

namespace tailors::internal {

// What makes a sweep a comparison of designs. The sweep's points go through the machines in order,
// and on each machine through the designs.
struct Lineup {
  struct Entry {
    std::string name;
    std::string description;
    bool also_free = false;  // Its point is followed by the same under free intersection.
  };

  // One value of an axis of the grid.
  struct Value {
    std::string key;
    std::string text;   // As --set takes it.
    std::string label;  // For people.
  };

  std::string baseline;
  std::vector<Entry> designs;
  std::vector<std::vector<Value>> machines;  // Without a grid there is one, which has no values.
  std::vector<std::string>
      given{};  // What else the user set for all the designs, each as "KEY=VALUE".
  std::vector<std::string>
      refused{};  // A sentence for each reason that machines of the grid are left out.
};

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_DESIGNS_LINEUP_H_
