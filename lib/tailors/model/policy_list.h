// The policies that a setting chooses among by name: the built-in ones, and then users' own.
#ifndef TAILORS_MODEL_POLICY_LIST_H_
#define TAILORS_MODEL_POLICY_LIST_H_

#include <cmath>
#include <deque>
#include <functional>
#include <limits>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "tailors/base/job.h"
#include "tailors/base/numbers.h"
#include "tailors/base/status.h"
#include "tailors/base/typed_text.h"

namespace tailors::internal {

// A policy of one's own is a function that is shown arrays, and writes a priority for each of their
// places. The priorities are all 0 when it is called. It may be called from several threads, and
// more than once with the same request, to which it must give the same answer.
template <typename Request>
using PolicyFunction = std::function<void(const Request&, std::span<double> priorities)>;

template <typename Request>
struct Policy {
  // Answers that were made under another revision are not reused.
  uint64_t Revision() const {
    return may_change && Job::Current() != nullptr ? Job::Current()->serial() : 0;
  }

  // The function's answer, with NaN as the lowest priority.
  std::vector<double> Priorities(const Request& request, size_t count) const {
    std::vector<double> priorities(count);
    function(request, priorities);
    for (double& priority : priorities) {
      if (std::isnan(priority)) priority = -std::numeric_limits<double>::infinity();
    }
    return priorities;
  }

  std::string name;
  PolicyFunction<Request> function{};  // Null for a built-in policy, and for one that is absent.
  bool may_change = false;  // From one job to the next, as when a user edits it in a notebook.
  bool is_absent = false;   // Only its name is known, from a file.
};

// `Id` is the enumeration that holds the choice; its value is a place in the list. Methods may be
// called from several threads.
template <typename Request, typename Id>
class PolicyList {
 public:
  PolicyList(std::initializer_list<const char*> built_in) : built_in_(built_in.size()) {
    for (const char* name : built_in) Add({name});
  }

  // False if the name is taken, in any letter case, by a policy that is not absent.
  bool Add(Policy<Request> policy) {
    const std::lock_guard lock(mutex_);
    const std::optional<size_t> place = FindWord(policy.name, names_);
    if (place && (!current_[*place]->is_absent || policy.is_absent)) return false;
    if (!place) names_.push_back(policy.name);
    current_.resize(names_.size());
    current_[place.value_or(names_.size() - 1)] = &all_.emplace_back(std::move(policy));
    return true;
  }

  const Policy<Request>& operator[](Id id) const {
    const std::lock_guard lock(mutex_);
    return *current_.at(static_cast<size_t>(id));
  }

  std::vector<std::string> Names(bool only_built_in) const {
    const std::lock_guard lock(mutex_);
    std::vector<std::string> names = names_;
    if (only_built_in) names.resize(built_in_);
    return names;
  }

  // Fails if the policy is absent. `key` is the setting that chose it.
  absl::Status CheckPresent(Id id, const char* key) const {
    const Policy<Request>& policy = (*this)[id];
    if (!policy.is_absent) return absl::OkStatus();
    return WrongCall(
        key, ": ", Quoted(policy.name),
        " is a policy of the program that made this file; give that policy again, or set ", key,
        " to another");
  }

 private:
  mutable std::mutex mutex_;
  size_t built_in_;
  std::vector<std::string> names_;
  std::vector<const Policy<Request>*> current_;
  std::deque<Policy<Request>> all_;  // None is ever removed, so references stay valid.
};

}  // namespace tailors::internal

#endif  // TAILORS_MODEL_POLICY_LIST_H_
