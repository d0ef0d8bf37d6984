#ifndef TAILORS_SWEEP_FIND_MATRICES_H_
#define TAILORS_SWEEP_FIND_MATRICES_H_

#include <string>
#include <vector>

#include "tailors/base/numbers.h"
#include "tailors/base/status.h"
#include "tailors/sweep/pass_over.h"

namespace tailors::internal {

struct MatrixPath {
  std::string path;
  std::string name;  // Distinct: where file names clash, it has as much of the path as it needs.
  Count bytes = 0;
  std::string layer{};  // Which layer, if the file is a checkpoint of many.
  bool named = false;   // Its own path was given, and not its folder.
};

struct FoundFiles {
  std::vector<MatrixPath> matrices;
  std::vector<std::pair<std::string, PassedOver>> passed_over;
  // Files that look like companions of another matrix, but are in `matrices` since the user named
  // them.
  std::vector<std::string> named_companions;
};

// The files among `paths`, and the matrices below the folders among them, each once. Hidden files
// and `excluded_folder` are not looked at. A path that does not exist is listed, to fail when it is
// read.
absl::StatusOr<FoundFiles> SearchForMatrices(const std::vector<std::string>& paths,
                                             const std::string& excluded_folder,
                                             const ReadOptions& options);

// The same with the usual options. `skipped` gets what was passed over.
absl::StatusOr<std::vector<MatrixPath>> FindMatrices(const std::vector<std::string>& paths,
                                                     const std::string& excluded_folder,
                                                     std::vector<std::string>& skipped);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_FIND_MATRICES_H_
