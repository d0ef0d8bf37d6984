// Finds the grouped convolutions of a checkpoint, which does not record them.
#ifndef TAILORS_IO_CHECKPOINT_CHANNEL_GROUPS_H_
#define TAILORS_IO_CHECKPOINT_CHANNEL_GROUPS_H_

#include <span>
#include <vector>

#include "tailors/base/numbers.h"

namespace tailors::internal {

struct Channels {
  enum class Named { kOtherwise, kFirst, kDepthwise };  // What its name suggests.

  Count outputs = 0;
  Count inputs = 0;  // Of one group, as the weights' shape gives them.
  // A 1 x 1 convolution is seldom grouped, and often reads the joined outputs of several layers.
  bool may_be_grouped = true;
  bool is_pointwise = false;  // Its kernel is 1 x 1.
  Named named = Named::kOtherwise;
};

// The number of groups that each convolution most likely has. `convolutions` should be sorted by
// name.
std::vector<Count> LikelyGroups(std::span<const Channels> convolutions);

}  // namespace tailors::internal

#endif  // TAILORS_IO_CHECKPOINT_CHANNEL_GROUPS_H_
