#ifndef TAILORS_STUDY_DESIGNS_LINEUP_H_
#define TAILORS_STUDY_DESIGNS_LINEUP_H_

#include <string>
#include <vector>

#include "tailors/base/numbers.h"

namespace tailors::internal {

// The designs and machines of a sweep that compares designs. The sweep's points go through the
// machines in order, and on each machine through the designs.
struct Lineup {
  struct Entry {
    std::string name;
    std::string description;
    bool also_free = false;  // It has a second run, under free intersection.
  };

  // One value of an axis of the grid.
  struct Value {
    std::string key;
    std::string text;   // As --set takes it.
    std::string label;  // For people.
  };

  // One of the runs that are made on each machine. Each is a point of the sweep.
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
  // Each machine's values on the grid's axes. Without a grid there is one machine, with no values.
  std::vector<std::vector<Value>> machines;
  // The other settings that the user gave for all the designs, each as "KEY=VALUE".
  std::vector<std::string> given{};
  // A sentence for each reason that machines of the grid are left out.
  std::vector<std::string> refused{};
};

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_DESIGNS_LINEUP_H_
