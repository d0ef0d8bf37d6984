// The files that describe a network: a list of layers, and a table of each layer's N.
#ifndef TAILORS_STUDY_NETWORK_LAYER_LIST_H_
#define TAILORS_STUDY_NETWORK_LAYER_LIST_H_

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "tailors/base/json.h"
#include "tailors/study/network/outline.h"

namespace tailors::internal {

// Whether the JSON or YAML file has the key "layers". One that cannot be parsed counts as a list
// too, so that reading it gives the error.
bool IsLayerList(const std::string& path);

// Adds the file's layers to `network`. Its paths are relative to its own folder.
absl::Status ReadLayerList(const std::string& path, NetworkOutline& network,
                           std::vector<std::string>& warnings);

// The same for a list that has been parsed.
absl::Status TakeLayerList(const std::string& path, const Json& list, NetworkOutline& network,
                           std::vector<std::string>& warnings);

// A list of layers that reads back as `network`. Its paths are absolute, so it can be stored in any
// folder.
Json LayerListOf(const NetworkOutline& network);

// Sets N, the columns of B, in each layer that has none yet. `text` has lines of "NAME,N", and
// `source` is the name of its file, for messages.
absl::Status ApplyWidthTable(const std::string& source, absl::string_view text,
                             NetworkOutline& network, std::vector<std::string>& warnings);

}  // namespace tailors::internal

#endif  // TAILORS_STUDY_NETWORK_LAYER_LIST_H_
