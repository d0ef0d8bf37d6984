// Infers each convolution's groups from the channel counts of the others. A convolution reads the
// output channels of another, and its weights' shape gives the inputs of only one group. So it is
// probably grouped in either of two cases:
//
// - No other convolution has that many outputs, but one has a multiple of that number.
// - It follows a 1 x 1 convolution with as many outputs as its own, as in a bottleneck block,
//   and its weights have fewer inputs than that.
//
// The model's first convolution reads the image, and is never taken to be grouped.
#include "tailors/io/checkpoint/channel_groups.h"

#include <algorithm>
#include <map>

namespace tailors::internal {
namespace {

class GroupFinder {
 public:
  explicit GroupFinder(std::span<const Channels> convolutions) : convolutions_(convolutions) {
    for (const Channels& each : convolutions) ++producers_[each.outputs];
    first_ = FindFirst();
  }

  Count GroupsOf(size_t place) const {
    const Channels& own = convolutions_[place];
    // Wide inputs that no layer produces are most often several layers' outputs joined together.
    if (!own.may_be_grouped || own.inputs == 0 || own.inputs >= own.outputs || &own == first_)
      return 1;
    const Channels& before = convolutions_[place > 0 ? place - 1 : place];
    const bool is_in_bottleneck =
        before.is_pointwise && before.outputs == own.outputs && before.inputs != own.inputs;
    if (own.outputs % own.inputs == 0 && is_in_bottleneck) return own.outputs / own.inputs;
    if (HasProducer(own)) return 1;
    Count groups = own.inputs == 1 && own.named == Channels::Named::kDepthwise ? own.outputs : 1;
    for (const auto& [channels, count] : producers_) {
      const Count quotient = channels / own.inputs;
      const bool fits = quotient > 1 && channels % own.inputs == 0 && own.outputs % quotient == 0 &&
                        AnotherProduces(channels, own);
      // Most grouped convolutions have as many inputs as outputs.
      if (fits && (groups == 1 || channels == own.outputs)) groups = quotient;
    }
    return groups;
  }

 private:
  bool AnotherProduces(Count channels, const Channels& own) const {
    const auto found = producers_.find(channels);
    return found != producers_.end() && found->second > (own.outputs == channels ? 1U : 0U);
  }

  bool HasProducer(const Channels& own) const {
    return own.inputs != 1 && AnotherProduces(own.inputs, own);
  }

  // The convolution that reads the image, or null if none could.
  const Channels* FindFirst() const {
    constexpr Count kColours = 3;
    constexpr Count kMostImageChannels = 4;
    const Channels* first = nullptr;
    for (const Channels& each : convolutions_) {
      if (each.inputs == kColours) return &each;
      const bool may_be_first =
          !HasProducer(each) && each.named != Channels::Named::kDepthwise &&
          (each.inputs <= kMostImageChannels || &each == convolutions_.data());
      if (may_be_first && (first == nullptr ||
                           (each.named == Channels::Named::kFirst && first->named != each.named)))
        first = &each;
    }
    return first;
  }

  std::span<const Channels> convolutions_;
  std::map<Count, Count> producers_;  // How many convolutions have each number of outputs.
  const Channels* first_ = nullptr;
};

}  // namespace

std::vector<Count> LikelyGroups(std::span<const Channels> convolutions) {
  const GroupFinder finder(convolutions);
  std::vector<Count> groups(convolutions.size());
  for (size_t i = 0; i < groups.size(); ++i) groups[i] = finder.GroupsOf(i);
  return groups;
}

}  // namespace tailors::internal
