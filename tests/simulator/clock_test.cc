#include "tailors/simulator/link.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

Process Send(Clock& clock, Link& link, double at, Link::Load load, double& ended) {
  co_await clock.After(at);
  co_await link.Carry(load.bytes, load.priority);
  ended = clock.now();
}

TEST(Link, TransfersTakeTurnsAndAnUrgentOneInterrupts) {
  Clock clock;
  Link link(clock, 2);
  std::array<double, 4> ended{};
  Send(clock, link, 0, {20, Link::Priority::kWhenIdle}, ended[0]);
  Send(clock, link, 4, {6, Link::Priority::kUsual}, ended[1]);
  Send(clock, link, 5, {2, Link::Priority::kUsual}, ended[2]);
  Send(clock, link, 6, {10, Link::Priority::kUrgent}, ended[3]);
  clock.Run();
  EXPECT_THAT(ended, testing::ElementsAre(19, 12, 13, 11));
}

Process Occupy(Clock& clock, Credits& room, Count amount, Latch& done, double& began) {
  done.Expect();
  co_await room.Take(amount);
  began = clock.now();
  co_await clock.After(10);
  room.Give(amount);
  done.Done();
}

Process Await(Clock& clock, Latch& done, double& opened) {
  co_await done.Opened();
  opened = clock.now();
}

TEST(Credits, AFillWaitsForRoomAndNoneJumpsTheQueue) {
  Clock clock;
  Credits room(clock, 4);
  Latch done(clock);
  std::array<double, 4> times{};
  Occupy(clock, room, 3, done, times[0]);
  Occupy(clock, room, 4, done, times[1]);
  Occupy(clock, room, 1, done, times[2]);
  Await(clock, done, times[3]);
  clock.Run();
  EXPECT_THAT(times, testing::ElementsAre(0, 10, 20, 30));
}

}  // namespace
}  // namespace tailors::internal::test
