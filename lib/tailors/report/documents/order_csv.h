#ifndef TAILORS_REPORT_DOCUMENTS_ORDER_CSV_H_
#define TAILORS_REPORT_DOCUMENTS_ORDER_CSV_H_

#include <string>

#include "tailors/reorder/order.h"

namespace tailors::internal {

// A line for each row of the reordered A: its new number and its old one, both from 0.
std::string CsvOf(const RowOrder& order);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_ORDER_CSV_H_
