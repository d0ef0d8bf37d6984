#ifndef TAILORS_DATAFLOW_INNER_GANGS_COLUMN_SAMPLE_H_
#define TAILORS_DATAFLOW_INNER_GANGS_COLUMN_SAMPLE_H_

#include <vector>

#include "tailors/dataflow/inner/gangs/meeting.h"

namespace tailors::internal::inner {

struct DrawnColumn {
  Index column = 0;  // Its place in Meeting::columns().
  double weight = 1;
  Half half = Half::kBoth;
};

// Draws the columns of a meeting that are to be measured, and lists them in the order in which they
// are sent. The sample has about `blocks` blocks with any steps. If it would not be much smaller
// than the meeting, all columns are listed.
std::vector<DrawnColumn> DrawColumns(const Meeting& meeting, std::span<const ColumnKey> keys,
                                     double blocks, Random& random);

}  // namespace tailors::internal::inner

#endif  // TAILORS_DATAFLOW_INNER_GANGS_COLUMN_SAMPLE_H_
