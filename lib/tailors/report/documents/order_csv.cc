#include "tailors/report/documents/order_csv.h"

#include "absl/strings/str_cat.h"

namespace tailors::internal {

std::string CsvOf(const RowOrder& order) {
  std::string text = "new,old\n";
  for (size_t place = 0; place < order.rows.size(); ++place)
    absl::StrAppend(&text, place, ",", order.rows[place], "\n");
  return text;
}

}  // namespace tailors::internal
