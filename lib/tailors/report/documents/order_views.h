#ifndef TAILORS_REPORT_DOCUMENTS_ORDER_VIEWS_H_
#define TAILORS_REPORT_DOCUMENTS_ORDER_VIEWS_H_

#include <string>

#include "tailors/base/json.h"
#include "tailors/reorder/order.h"

namespace tailors::internal {

// A line for each row of the reordered A: its new number and its old one, both from 0.
std::string CsvOf(const RowOrder& order);

// A tailors.order/1 document.
Json DocumentOf(const RowOrder& order);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_ORDER_VIEWS_H_
