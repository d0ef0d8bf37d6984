#ifndef TAILORS_REPORT_DASHBOARD_INTERNED_H_
#define TAILORS_REPORT_DASHBOARD_INTERNED_H_

#include <map>
#include <string>

#include "nlohmann/json.hpp"
#include "tailors/base/json.h"

namespace tailors::internal {

// A JSON list in which each value stands once.
class Interned {
 public:
  size_t PlaceOf(const Json& value) {
    const auto [place, fresh] = places_.try_emplace(DumpJson(value), list_.size());
    if (fresh) {
      list_.push_back(value);
      bytes_ += place->first.size();
    }
    return place->second;
  }

  size_t size() const { return list_.size(); }
  size_t bytes() const { return bytes_; }
  Json Take() { return std::move(list_); }

 private:
  Json list_ = Json::array();
  std::map<std::string, size_t> places_;
  size_t bytes_ = 0;
};

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DASHBOARD_INTERNED_H_
