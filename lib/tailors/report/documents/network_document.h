#ifndef TAILORS_REPORT_DOCUMENTS_NETWORK_DOCUMENT_H_
#define TAILORS_REPORT_DOCUMENTS_NETWORK_DOCUMENT_H_

#include <string>

#include "absl/status/statusor.h"
#include "tailors/base/json.h"
#include "tailors/report/network/network.h"

namespace tailors::internal {

inline constexpr const char* kNetworkSchema = "tailors.network/1";

// The document without its `layers`, which are run documents and may be too many to hold.
Json DocumentOf(const Network& network);
absl::StatusOr<Network> ReadNetwork(const Json& document);

// The whole document is written in three parts: its opening, each of its `layers`, and the rest.
std::string NetworkOpening();
std::string NetworkLayerText(absl::string_view run_document, bool is_first);
std::string NetworkClosing(const Network& network);

// The layers and then the totals, as a flat table with a column for each axis of the grid.
std::string CsvOf(const Network& network);

// An outline as a sweep's plan stores it, without the layers' names and paths, which the plan's
// inputs have. Reading throws as nlohmann::json does.
Json JsonOf(const NetworkOutline& outline);
NetworkOutline OutlineFromJson(const Json& json);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_NETWORK_DOCUMENT_H_
