#ifndef TAILORS_REPORT_DOCUMENTS_FORECAST_VIEWS_H_
#define TAILORS_REPORT_DOCUMENTS_FORECAST_VIEWS_H_

#include <string>

#include "tailors/base/json.h"
#include "tailors/engine/forecast.h"

namespace tailors::internal {

// The `estimate` of a document.
Json JsonOf(const Forecast& forecast);

// "45 s", "12 min" or "3.5 h".
std::string ShortTime(double seconds);

// "about 12 min (48 min at the slowest rate) and 2.1 GiB of memory".
std::string PhraseOf(const Forecast& forecast);

// The sentence on what the rates were fitted on, which must go with every forecast.
std::string BasisOfForecasts();

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_FORECAST_VIEWS_H_
