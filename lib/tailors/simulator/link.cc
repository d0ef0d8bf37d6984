#include "tailors/simulator/link.h"

#include <algorithm>

namespace tailors::internal {

void Link::Park(std::coroutine_handle<> process, Load load) {
  Queue& queue = queues_[static_cast<size_t>(load.priority)];
  queue.push_back({process, load.bytes / bytes_per_cycle_});
  if (serving_ != nullptr) {
    if (serving_ <= &queue) return;
    serving_->front().cycles_left -= clock_.now() - since_;
    ++interruptions_;
  }
  Serve();
}

Process Link::Serve() {
  const Count interruptions = interruptions_;
  while (true) {
    auto* const next = std::find_if(queues_.begin(), queues_.end(),
                                    [](const Queue& queue) { return !queue.empty(); });
    serving_ = next == queues_.end() ? nullptr : next;
    if (serving_ == nullptr) break;
    since_ = clock_.now();
    co_await clock_.After(serving_->front().cycles_left);
    if (interruptions != interruptions_) break;
    clock_.Park(serving_->front().process, 0);
    serving_->pop_front();
  }
}

}  // namespace tailors::internal
