#ifndef TAILORS_SWEEP_FIND_MATRICES_H_
#define TAILORS_SWEEP_FIND_MATRICES_H_

#include <string>
#include <vector>

#include "tailors/base/numbers.h"
#include "tailors/base/status.h"

namespace tailors::internal {

struct MatrixPath {
  std::string path;
  std::string name;  // Distinct: where file names clash, it has as much of the path as it needs.
  Count bytes = 0;
};

// The files among `paths`, and those below the folders among them, each once. Within a folder,
// `excluded_folder`, hidden files, documents and tables of words are passed over; `skipped` gets
// the last two. A path that does not exist is listed, to fail when it is read.
absl::StatusOr<std::vector<MatrixPath>> FindMatrices(const std::vector<std::string>& paths,
                                                     const std::string& excluded_folder,
                                                     std::vector<std::string>& skipped);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_FIND_MATRICES_H_
