// Finds the grouped convolutions of a checkpoint, which does not record them.
#ifndef TAILORS_IO_CHECKPOINT_CHANNEL_GROUPS_H_
#define TAILORS_IO_CHECKPOINT_CHANNEL_GROUPS_H_

#include <span>
#include <vector>

#include "tailors/base/numbers.h"

namespace tailors::internal {

struct Channels {
  Count outputs = 0;
  Count inputs = 0;  // Of one group, as the weights' shape gives them.
};

// The number of groups that each convolution most likely has. They should be in the model's order.
std::vector<Count> LikelyGroups(std::span<const Channels> convolutions);

}  // namespace tailors::internal

#endif  // TAILORS_IO_CHECKPOINT_CHANNEL_GROUPS_H_
