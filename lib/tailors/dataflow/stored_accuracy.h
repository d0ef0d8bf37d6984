// An Accuracy and a SampleLevel, as the counts of a trace file hold them.
#ifndef TAILORS_DATAFLOW_STORED_ACCURACY_H_
#define TAILORS_DATAFLOW_STORED_ACCURACY_H_

#include "tailors/model/accuracy.h"
#include "tailors/model/sample_level.h"
#include "tailors/trace/stored_lists.h"

namespace tailors::internal {

inline void PutAccuracy(const Accuracy& accuracy, std::string& out) {
  PutReal(std::abs(accuracy.tolerance), out);  // Not -0.
  PutNumber(accuracy.work_limit, out);
}

inline Accuracy GetAccuracy(NumberReader& in) { return {GetReal(in, 1), in.Get()}; }

inline void PutLevel(SampleLevel level, std::string& out) {
  PutNumber(level.units, out);
  PutNumber(level.within, out);
  PutNumber(level.may_glance ? 1 : 0, out);
}

inline SampleLevel GetLevel(NumberReader& in) {
  return {in.Get(0, SampleLevel::kWhole), in.Get(0, SampleLevel::kWhole), in.Get(0, 1) != 0};
}

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_STORED_ACCURACY_H_
