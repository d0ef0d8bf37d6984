#include "tailors/io/checkpoint/channel_groups.h"

#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

std::vector<Count> GroupsOf(const std::vector<Channels>& convolutions) {
  return LikelyGroups(convolutions);
}

TEST(ChannelGroups, AChainOfFullConvolutionsHasNone) {
  EXPECT_EQ(GroupsOf({{64, 3}, {64, 64}, {256, 64}, {64, 256}}), std::vector<Count>(4, 1));
  EXPECT_EQ(GroupsOf({{32, 1}, {32, 32}, {64, 32}}), std::vector<Count>(3, 1));
  EXPECT_EQ(GroupsOf({{320, 320}, {320, 4}}), std::vector<Count>(2, 1));
}

TEST(ChannelGroups, ABottleneckShowsGroupsThatAreAsWideAsAnotherLayer) {
  EXPECT_EQ(GroupsOf({{48, 32, false, true}, {48, 8}, {8, 48, false, true}, {32, 3}}),
            (std::vector<Count>{1, 6, 1, 1}));
  // A shortcut, beside the convolution that widens the same input.
  EXPECT_EQ(GroupsOf({{64, 3}, {128, 64, false, true}, {128, 64}}), std::vector<Count>(3, 1));
}

TEST(ChannelGroups, JoinedOutputsAreNoGroups) {
  EXPECT_EQ(GroupsOf({{96, 3}, {192, 96}, {48, 192}, {192, 528}, {1056, 2112}}),
            std::vector<Count>(5, 1));
}

TEST(ChannelGroups, DepthwiseAndGroupedOnesAreFoundInAnyOrder) {
  EXPECT_EQ(GroupsOf({{32, 1}, {16, 32}, {96, 16}, {96, 1}, {32, 3}}),
            (std::vector<Count>{32, 1, 1, 96, 1}));
  EXPECT_EQ(GroupsOf({{64, 3}, {128, 64}, {128, 4}, {256, 128}}),
            (std::vector<Count>{1, 1, 32, 1}));
  EXPECT_EQ(GroupsOf({{96, 3}, {256, 48}, {384, 256}}), (std::vector<Count>{1, 2, 1}));
}

}  // namespace
}  // namespace tailors::internal::test
