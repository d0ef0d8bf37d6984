// A convolution reads the output channels of another. So if no other has as many outputs as its
// weights have inputs, but one has a multiple of that, it is probably grouped. The exception is the
// model's first convolution, which reads the image. A grouped convolution whose groups happen to be
// as wide as another layer cannot be found in this way.
#include "tailors/io/checkpoint/channel_groups.h"

#include <algorithm>
#include <map>

namespace tailors::internal {

std::vector<Count> LikelyGroups(std::span<const Channels> convolutions) {
  constexpr Count kColours = 3;
  constexpr Count kMostImageChannels = 4;
  std::map<Count, Count> producers;  // By their output channels.
  for (const Channels& each : convolutions) ++producers[each.outputs];
  const auto another_produces = [&](Count channels, const Channels& own) {
    const auto found = producers.find(channels);
    return found != producers.end() && found->second > (own.outputs == channels ? 1U : 0U);
  };
  const auto has_no_producer = [&](const Channels& each) {
    return each.inputs == 1 || !another_produces(each.inputs, each);
  };
  auto first = std::ranges::find(convolutions, kColours, &Channels::inputs);
  if (first == convolutions.end()) {
    first = std::ranges::find_if(convolutions, [&](const Channels& each) {
      return has_no_producer(each) &&
             (each.inputs <= kMostImageChannels || &each == convolutions.data());
    });
  }

  std::vector<Count> groups(convolutions.size(), 1);
  for (size_t i = 0; i < groups.size(); ++i) {
    const Channels& own = convolutions[i];
    if (own.inputs == 0 || !has_no_producer(own) ||
        convolutions.begin() + static_cast<ptrdiff_t>(i) == first)
      continue;
    for (const auto& [channels, count] : producers) {
      const Count quotient = channels / own.inputs;
      const bool fits = quotient > 1 && channels % own.inputs == 0 && own.outputs % quotient == 0 &&
                        another_produces(channels, own);
      // Most grouped convolutions have as many inputs as outputs. Wide inputs that no layer
      // produces are more often several layers' outputs joined together.
      if (fits && own.inputs < own.outputs && (groups[i] == 1 || channels == own.outputs))
        groups[i] = quotient;
    }
  }
  return groups;
}

}  // namespace tailors::internal
