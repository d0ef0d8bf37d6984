#ifndef TAILORS_SWEEP_FIND_LAYERS_H_
#define TAILORS_SWEEP_FIND_LAYERS_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "tailors/base/messages.h"
#include "tailors/study/network/outline.h"
#include "tailors/sweep/find_matrices.h"

namespace tailors::internal {

// Whether a path among a network's is a study file, and so has settings and no layers.
bool IsStudyOfANetwork(const std::string& path);

// The layers of `paths`, in order and with distinct names. Each path is a list of layers, a
// checkpoint, a matrix, a folder or an archive of those, or a table of each layer's N. A folder
// that has a layers.json stands for that list. The outline lacks its machines.
absl::StatusOr<NetworkOutline> FindLayers(const std::vector<std::string>& paths,
                                          const std::string& excluded_folder,
                                          const ReadOptions& options, const Messages& messages);

// The layers as the inputs of a sweep.
std::vector<MatrixPath> InputsOf(const NetworkOutline& network);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_FIND_LAYERS_H_
