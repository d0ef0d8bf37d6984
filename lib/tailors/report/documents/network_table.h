#ifndef TAILORS_REPORT_DOCUMENTS_NETWORK_TABLE_H_
#define TAILORS_REPORT_DOCUMENTS_NETWORK_TABLE_H_

#include <string>

#include "tailors/report/network/network.h"

namespace tailors::internal {

// A network for people: its layers, their totals, and what qualifies them.
std::string TableOf(const Network& network);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_NETWORK_TABLE_H_
