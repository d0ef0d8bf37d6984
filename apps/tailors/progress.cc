#include "apps/tailors/progress.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "absl/strings/str_format.h"
#include "tailors/report/table.h"

namespace tailors::internal::app {

Progress::Progress() : terminal_(isatty(STDERR_FILENO) != 0) {}

void Progress::Show(const std::string& label, double done, double total, double skipped) {
  const double now = stopwatch_.Seconds();
  if (shown_seconds_ && now - *shown_seconds_ < (terminal_ ? 0.1 : 5)) return;
  shown_seconds_ = now;
  const double share = total > 0 ? std::min(1.0, done / total) : 0;
  std::string text = absl::StrFormat("%3.0f%%  %s", std::floor(100 * share), Printable(label));
  if (done > skipped && total >= done) {
    const auto left = std::llround(now * (total - done) / (done - skipped));
    absl::StrAppendFormat(&text, ", %d:%02d:%02d left", left / 3600, left / 60 % 60, left % 60);
  }
  if (!terminal_) {
    absl::FPrintF(stderr, "%s\n", text);
    return;
  }
  constexpr size_t kBarWidth = 20;
  const auto filled = static_cast<size_t>(share * kBarWidth);
  text = absl::StrFormat("[%s%s] %s", std::string(filled, '#'),
                         std::string(kBarWidth - filled, '.'), text);
  // A line that wraps could not be redrawn.
  winsize window{};
  if (ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 1)
    text = text.substr(0, window.ws_col - 1U);
  absl::FPrintF(stderr, "\r%s\x1b[K", text);
  drawn_ = true;
}

void Progress::Clear() {
  if (drawn_) std::fputs("\r\x1b[K", stderr);
  drawn_ = false;
}

}  // namespace tailors::internal::app
