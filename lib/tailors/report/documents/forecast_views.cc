#include "tailors/report/documents/forecast_views.h"

#include "absl/strings/str_format.h"
#include "tailors/base/json_object.h"
#include "tailors/base/memory.h"

namespace tailors::internal {

Json JsonOf(const Forecast& forecast) {
  return Object("seconds", forecast.seconds, "most_seconds", forecast.most_seconds, "memory_bytes",
                forecast.memory_bytes, "basis", Forecast::kBasis);
}

std::string ShortTime(double seconds) {
  const auto in = [](double amount, const char* unit) {
    return amount < 10 ? absl::StrFormat("%.2g %s", amount, unit)
                       : absl::StrFormat("%.0f %s", amount, unit);
  };
  if (seconds < 100) return in(seconds, "s");
  return seconds < 6000 ? in(seconds / 60, "min") : in(seconds / 3600, "h");
}

std::string PhraseOf(const Forecast& forecast) {
  return absl::StrCat("about ", ShortTime(forecast.seconds), " (", ShortTime(forecast.most_seconds),
                      " at the slowest rate) and ",
                      FormatBytes(static_cast<double>(forecast.memory_bytes)), " of memory");
}

std::string BasisOfForecasts() {
  return absl::StrCat("Times are estimates, ", Forecast::kBasis, ".");
}

}  // namespace tailors::internal
