#include "tailors/report/documents/order_views.h"

#include "absl/strings/str_cat.h"
#include "nlohmann/json.hpp"
#include "tailors/base/json_object.h"
#include "tailors/report/documents/document.h"
#include "tailors/trace/facts_json.h"

namespace tailors::internal {

std::string CsvOf(const RowOrder& order) {
  std::string text = "new,old\n";
  for (size_t place = 0; place < order.rows.size(); ++place)
    absl::StrAppend(&text, place, ",", order.rows[place], "\n");
  return text;
}

Json DocumentOf(const RowOrder& order) {
  Json document = NewDocument("tailors.order/1");
  Extend(document, "reorder", ToJson(order.facts), "rows", order.rows);
  return document;
}

}  // namespace tailors::internal
