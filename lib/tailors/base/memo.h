#ifndef TAILORS_BASE_MEMO_H_
#define TAILORS_BASE_MEMO_H_

#include <map>
#include <memory>
#include <mutex>

#include "tailors/base/parallel.h"

namespace tailors::internal {

// Values by key, each made once, by whichever thread asks first.
template <typename Key, typename Value>
class Memo {
 public:
  Value Get(const Key& key, absl::FunctionRef<Value()> make) {
    std::unique_lock lock(mutex_);
    Slot& slot = slots_[key];
    slot.used = true;
    const std::shared_ptr<Lazy<Value>> value = slot.value;
    lock.unlock();
    return value->Get(make);
  }

  // Forgets what has not been asked for since the last call.
  void DropUnused() {
    const std::lock_guard lock(mutex_);
    std::erase_if(slots_, [](const auto& item) { return !item.second.used; });
    for (auto& [key, slot] : slots_) slot.used = false;
  }

 private:
  struct Slot {
    std::shared_ptr<Lazy<Value>> value = std::make_shared<Lazy<Value>>();
    bool used = false;
  };

  std::mutex mutex_;
  std::map<Key, Slot> slots_;
};

}  // namespace tailors::internal

#endif  // TAILORS_BASE_MEMO_H_
