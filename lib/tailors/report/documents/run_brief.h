#ifndef TAILORS_REPORT_DOCUMENTS_RUN_BRIEF_H_
#define TAILORS_REPORT_DOCUMENTS_RUN_BRIEF_H_

#include <string>

#include "tailors/engine/result.h"
#include "tailors/study/demo.h"

namespace tailors::internal {

// A result on one screen: the machine, the answer, what qualifies it, the variants and why.
// TableOf() has the rest.
std::string BriefOf(const RunResult& run);
std::string BriefOf(const DemoResult& demo);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_RUN_BRIEF_H_
