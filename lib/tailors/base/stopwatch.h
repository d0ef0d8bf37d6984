#ifndef TAILORS_BASE_STOPWATCH_H_
#define TAILORS_BASE_STOPWATCH_H_

#include <chrono>

namespace tailors::internal {

class Stopwatch {
 public:
  double Seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

}  // namespace tailors::internal

#endif  // TAILORS_BASE_STOPWATCH_H_
