#ifndef TAILORS_REPORT_DASHBOARD_PACKED_LIST_H_
#define TAILORS_REPORT_DASHBOARD_PACKED_LIST_H_

#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "nlohmann/json.hpp"
#include "tailors/base/json.h"

namespace tailors::internal {

// A long JSON list whose items are kept as text, in about a tenth of the memory that they would
// take as values.
class PackedList {
 public:
  void Add(const Json& item) { texts_.push_back(Pack(item)); }
  void Edit(size_t place, absl::FunctionRef<void(Json&)> edit) {
    Json item = Json::parse(texts_[place]);
    edit(item);
    texts_[place] = Pack(item);
  }

  size_t size() const { return texts_.size(); }
  const std::vector<std::string>& texts() const { return texts_; }
  Json Unpacked() const {
    Json list = Json::array();
    for (const std::string& text : texts_) list.push_back(Json::parse(text));
    return list;
  }

 private:
  static std::string Pack(const Json& item) {
    std::string text = DumpJson(item);
    text.shrink_to_fit();
    return text;
  }

  std::vector<std::string> texts_;
};

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DASHBOARD_PACKED_LIST_H_
