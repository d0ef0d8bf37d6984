#include "apps/tailors/job_watch.h"

#include <chrono>
#include <optional>

#include "absl/strings/str_cat.h"
#include "apps/tailors/progress.h"

namespace tailors::internal::app {
namespace {

constexpr std::chrono::milliseconds kTick(100);
// How long a job, or a step within one of its stages, runs before it is shown.
constexpr int kQuietTicks = 10;
// A stage of fewer steps gets no estimate of the time left, since its steps differ too much.
constexpr double kLeastSteps = 16;

std::mutex screen_mutex;  // Guards the screen, the bar and each watch's `done_`.
std::optional<Progress> stage_bar;

}  // namespace

JobWatch::JobWatch() : thread_([this] { Watch(); }) {}

JobWatch::~JobWatch() {
  {
    const std::lock_guard lock(screen_mutex);
    done_ = true;
    stage_bar.reset();
  }
  ended_.notify_one();
  thread_.join();
}

std::unique_lock<std::mutex> JobWatch::Hide() {
  std::unique_lock lock(screen_mutex);
  if (stage_bar) stage_bar->Clear();
  return lock;
}

void JobWatch::Watch() {
  std::unique_lock lock(screen_mutex);
  std::string shown;
  double done_before = 0;  // When the bar began.
  Job::Progress last_detail;
  int detail_ticks = 0;
  for (int ticks = 1; !ended_.wait_for(lock, kTick, [this] { return done_; }); ++ticks) {
    Job::Progress now = job_.progress();
    const Job::Progress detail = job_.detail().value_or(Job::Progress());
    detail_ticks =
        !detail.stage.empty() && detail.stage == last_detail.stage ? detail_ticks + 1 : 0;
    last_detail = detail;
    if (detail_ticks >= kQuietTicks && now.total < kLeastSteps)
      now = {absl::StrCat(now.stage, ": ", detail.stage), detail.done, detail.total};
    if (ticks < kQuietTicks || now.stage.empty()) continue;
    if (!stage_bar || shown != now.stage) {
      shown = now.stage;
      stage_bar.emplace();
      done_before = now.done;
    }
    stage_bar->Show(now.stage, now.done, now.total,
                    now.total < kLeastSteps ? now.done : done_before);
  }
}

}  // namespace tailors::internal::app
