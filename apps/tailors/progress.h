#ifndef TAILORS_APPS_TAILORS_PROGRESS_H_
#define TAILORS_APPS_TAILORS_PROGRESS_H_

#include <optional>
#include <string>

#include "tailors/base/stopwatch.h"

namespace tailors::internal::app {

// Progress on standard error: a bar that redraws itself on a terminal, plain lines elsewhere.
class Progress {
 public:
  Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { Clear(); }

  // `done` of `total` work is behind us, of which `skipped` took no time. Calls that come too soon
  // after the last are dropped.
  void Show(const std::string& label, double done, double total, double skipped = 0);

  // Takes the bar off the screen, so that a message can be written.
  void Clear();

 private:
  bool terminal_;
  bool drawn_ = false;
  Stopwatch stopwatch_;
  std::optional<double> shown_seconds_;
};

}  // namespace tailors::internal::app

#endif  // TAILORS_APPS_TAILORS_PROGRESS_H_
