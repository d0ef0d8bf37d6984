#ifndef TAILORS_SWEEP_FIND_LAYERS_H_
#define TAILORS_SWEEP_FIND_LAYERS_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "tailors/base/messages.h"
#include "tailors/study/network/outline.h"
#include "tailors/sweep/find_matrices.h"

namespace tailors::internal {

// Whether a path that was given to `network` is a study file, which has settings and no layers.
bool IsStudyOfANetwork(const std::string& path);

// The layers of `paths`, in order and with distinct names. Each path is a list of layers, a
// checkpoint, a matrix, a folder or an archive of those, or a table of each layer's N. Of a folder
// that has a layers.json, only that list is read. The caller fills in the outline's `machines`.
absl::StatusOr<NetworkOutline> FindLayers(const std::vector<std::string>& paths,
                                          const std::string& excluded_folder,
                                          const ReadOptions& options, const Messages& messages);

// The layers as the inputs of a sweep.
std::vector<MatrixPath> InputsOf(const NetworkOutline& network);

}  // namespace tailors::internal

#endif  // TAILORS_SWEEP_FIND_LAYERS_H_
