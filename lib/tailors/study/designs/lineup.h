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

  // One of the points that each machine has.
  struct Slot {
    size_t design = 0;
    bool is_free = false;  // It is the design's run under free intersection.
  };

  // The points of one machine, in order.
  std::vector<Slot> Slots() const {
    std::vector<Slot> slots;
    for (size_t i = 0; i < designs.size(); ++i) {
      slots.push_back({i, false});
      if (designs[i].also_free) slots.push_back({i, true});
    }
    return slots;
  }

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
