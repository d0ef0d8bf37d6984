#ifndef TAILORS_APPS_PYTHON_NATIVE_POLICY_ANSWERS_H_
#define TAILORS_APPS_PYTHON_NATIVE_POLICY_ANSWERS_H_

#include <algorithm>
#include <map>
#include <span>
#include <string>
#include <vector>

namespace tailors::internal::python {

// The priorities that Python's policies have returned during one call, by request. It holds at most
// 512 MiB of them, and an answer that no longer fits is not remembered.
class PolicyAnswers {
 public:
  // Fills in `priorities` if the request is known.
  bool Recall(const std::string& request, std::span<double> priorities) const {
    const auto known = answers_.find(request);
    if (known != answers_.end()) std::ranges::copy(known->second, priorities.begin());
    return known != answers_.end();
  }

  void Remember(const std::string& request, std::span<const double> priorities) {
    if (priorities.size() > room_) return;
    room_ -= priorities.size();
    answers_[request].assign(priorities.begin(), priorities.end());
  }

 private:
  std::map<std::string, std::vector<double>> answers_;
  size_t room_ = size_t{1} << 26;  // In priorities.
};

}  // namespace tailors::internal::python

#endif  // TAILORS_APPS_PYTHON_NATIVE_POLICY_ANSWERS_H_
