#ifndef TAILORS_SWEEP_TELL_PASSED_OVER_H_
#define TAILORS_SWEEP_TELL_PASSED_OVER_H_

#include "tailors/base/messages.h"
#include "tailors/sweep/find_matrices.h"

namespace tailors::internal {

// Says how many files a search passed over, and why.
void TellWhatWasPassedOver(const FoundFiles& found, const Messages& messages);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_TELL_PASSED_OVER_H_
