#ifndef TAILORS_APPS_TAILORS_FOUND_FILES_H_
#define TAILORS_APPS_TAILORS_FOUND_FILES_H_

#include "tailors/sweep/find_matrices.h"

namespace tailors::internal::app {

// Says how many files a search passed over, why, and the first few of each kind.
void TellWhatWasPassedOver(const FoundFiles& found);

}  // namespace tailors::internal::app

#endif  // TAILORS_APPS_TAILORS_FOUND_FILES_H_
