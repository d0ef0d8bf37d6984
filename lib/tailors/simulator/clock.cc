#include "tailors/simulator/clock.h"

#include <utility>

#include "tailors/base/job.h"

namespace tailors::internal {
namespace {

thread_local Process::promise_type* newest_process = nullptr;

void FreeAllProcesses() {
  while (newest_process != nullptr)
    std::coroutine_handle<Process::promise_type>::from_promise(*newest_process).destroy();
}

}  // namespace

Process::promise_type::promise_type() : older(std::exchange(newest_process, this)) {
  if (older != nullptr) older->newer = this;
}

Process::promise_type::~promise_type() {
  (newer != nullptr ? newer->older : newest_process) = older;
  if (older != nullptr) older->newer = newer;
}

void Clock::Park(std::coroutine_handle<> process, double cycles) {
  if (cycles > 0) {
    later_.push({now_ + cycles, events_++, process});
  } else {
    due_.push_back(process);
  }
}

void Clock::Run() try {
  while (!due_.empty() || !later_.empty()) {
    StopIfAsked();
    if (due_.empty()) now_ = later_.top().time;
    for (; !later_.empty() && later_.top().time <= now_; later_.pop())
      due_.push_back(later_.top().process);
    const std::coroutine_handle<> process = due_.front();
    due_.pop_front();
    process.resume();
  }
} catch (...) {
  FreeAllProcesses();
  throw;
}

Wait<Credits, Count> Credits::Take(Count amount) {
  const bool ready = waiting_.empty() && amount <= room_;
  if (ready) room_ -= amount;
  return {this, amount, ready};
}

void Credits::Give(Count amount) {
  room_ += amount;
  for (; !waiting_.empty() && waiting_.front().second <= room_; waiting_.pop_front()) {
    room_ -= waiting_.front().second;
    clock_.Park(waiting_.front().first, 0);
  }
}

void Latch::Done() {
  if (--expected_ > 0) return;
  for (const std::coroutine_handle<> process : waiting_) clock_->Park(process, 0);
  waiting_.clear();
}

}  // namespace tailors::internal
